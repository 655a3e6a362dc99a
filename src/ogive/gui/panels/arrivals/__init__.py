"""Arrivals that vary with time."""
