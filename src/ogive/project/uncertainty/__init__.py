"""A project’s study."""
