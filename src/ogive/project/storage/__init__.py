"""The project’s file."""
