"""How far a curve lies from its data, and tests of that."""
