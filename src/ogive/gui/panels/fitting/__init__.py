"""Fitting families to an input’s data."""
