"""Shaping an input’s curve by hand."""
