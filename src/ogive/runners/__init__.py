"""Running users’ models: scripts, commands, worker processes and clusters."""
