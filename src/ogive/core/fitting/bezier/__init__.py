"""Fitting Bézier distributions in both coordinates."""
