"""How much of a simulation’s answer is owed to not knowing its inputs."""
