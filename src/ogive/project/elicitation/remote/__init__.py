"""Forms for experts who answer from afar, and the import of their answers."""
