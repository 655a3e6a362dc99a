"""Reshaping distributions by hand."""
