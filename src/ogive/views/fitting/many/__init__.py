"""Fitting many columns, and groups of their rows, at once."""
