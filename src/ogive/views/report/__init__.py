"""A project’s report: what it says, and that as one HTML file."""
