"""One file for each program that Ogive exports to."""
