"""Posteriors that assume no family."""
