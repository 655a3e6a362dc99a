"""The posterior of a project’s inputs."""
