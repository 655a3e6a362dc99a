"""A project's process."""
