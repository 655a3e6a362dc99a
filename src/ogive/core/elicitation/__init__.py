"""Turning experts’ judgements into distributions."""
