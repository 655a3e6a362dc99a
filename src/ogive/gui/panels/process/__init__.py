"""The Process page."""
