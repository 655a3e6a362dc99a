"""Posteriors of inputs, their families and their dependence."""
