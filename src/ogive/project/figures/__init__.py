"""Plots as plain descriptions, which the window draws."""
