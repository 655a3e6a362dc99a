"""What is shown: figures, tables, sentences and the report, as plain data. No Qt."""
