"""A project’s groups of correlated inputs, and its series."""
