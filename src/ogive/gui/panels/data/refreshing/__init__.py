"""Giving a data set a new file."""
