"""Averaging over families."""
