"""The built-in model of a process: cases that pass through stations, and wait for servers."""
