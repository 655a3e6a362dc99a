"""Inputs that depend on each other, or on their own past."""
