"""What a project holds, how it is stored, and how it changes. No Qt."""
