"""Following a guided lab."""
