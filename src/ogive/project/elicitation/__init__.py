"""A project’s meetings of experts."""
