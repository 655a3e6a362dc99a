"""Opening data, checking how they were read, and preparing a column for its fit."""
