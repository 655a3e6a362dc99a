"""Distributions and rates as text for other simulators."""
