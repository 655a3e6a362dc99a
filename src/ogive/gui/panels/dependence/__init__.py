"""Correlated inputs."""
