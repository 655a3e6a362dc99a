"""Turning an event log into all of a model's inputs."""
