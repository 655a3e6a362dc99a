"""Reading tables and writing samples."""
