"""A project’s arrival processes."""
