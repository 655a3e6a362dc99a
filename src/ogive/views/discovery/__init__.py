"""What is shown of an event log, and of the inputs that it gives."""
