"""Weighing the experts, and writing the workshop’s record."""
