"""Arrivals whose rate varies with time (Kuhl et al. 2006, §4)."""
