"""Comparing fits, and saying which to use."""
