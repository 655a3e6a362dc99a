"""The page of one input: its tabs and its inspector."""
