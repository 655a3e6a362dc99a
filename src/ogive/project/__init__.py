"""The immutable project, its edits, its file and its figures: no Qt."""
