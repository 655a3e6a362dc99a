"""A project’s fits."""
