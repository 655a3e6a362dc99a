"""Edits of what is believed about an input."""

from ogive.core.posterior.belief import Belief
from ogive.project import edits


def believing(key: str, belief: Belief) -> edits.Edit:
    return lambda project: edits.change_input(project, key, belief=belief)
