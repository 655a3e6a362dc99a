"""Making an input depend on its own past (ARTA)."""
