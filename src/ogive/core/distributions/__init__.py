"""Immutable probability distributions behind one interface."""
