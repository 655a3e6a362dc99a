"""Guided labs."""
