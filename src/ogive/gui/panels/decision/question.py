"""What the three questions share: a form beside the results, and a way to change the answers."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtWidgets import QPushButton

from ogive.core.decision.records import Questions
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import Form
from ogive.gui.workspace import Workspace
from ogive.project.decision.edits import with_questions
from ogive.project.simulation.binding import Bound
from ogive.views.message import Message
from ogive.views.view import View

Answer = View | Message
"""A message says why there is no view."""


class Question(Form):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace

    @property
    def questions(self) -> Questions:
        return self.workspace.project.questions

    def answer(self, bound: Bound) -> Answer:
        """Show the form as the project now is, and work out the answer or start to."""
        raise NotImplementedError

    def primary_button(self) -> QPushButton | None:
        """For the page's header, while the question has runs to make."""
        return None

    def change(self, step: str, **changes: Any) -> bool:
        return self.workspace.edit(step, partial(with_questions, **changes))

    def number_field(self, title: str, name: str, tip: str, parse: Callable[[str], float]) -> Field:
        def commit(text: str) -> bool:
            return self.change(f"set the {title.lower()}", **{name: parse(text)})

        return Field(self.workspace, title, commit, tip)
