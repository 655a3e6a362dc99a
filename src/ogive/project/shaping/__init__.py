"""Curves that are changed by hand."""
