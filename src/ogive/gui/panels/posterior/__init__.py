"""How unsure each input, its family and its correlations are."""
