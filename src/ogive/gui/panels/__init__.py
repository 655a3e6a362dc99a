"""One folder for each panel."""
