"""Samples: how they were recorded, their empirical CDF, and checks on them."""
