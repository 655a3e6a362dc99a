"""Fitting distributions to data."""
