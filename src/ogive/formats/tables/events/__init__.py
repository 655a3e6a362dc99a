"""Event logs: the roles of their columns, and the visits that they record."""
