"""The page that fits many columns, and groups of their rows, at once."""
