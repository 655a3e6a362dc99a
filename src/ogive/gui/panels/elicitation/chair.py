"""The facilitator's commands, shared by the parts of the Elicit tab."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Signal

from ogive.core.elicitation.judgements import name_of
from ogive.core.elicitation.opinion import Opinion
from ogive.core.elicitation.questions import next_question
from ogive.gui.workspace import Workspace
from ogive.project.edits import Edit
from ogive.project.elicitation import adopting, edits, panel
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.views.elicitation.advice import Cure
from ogive.views.elicitation.interview import typed_value
from ogive.views.elicitation.people import seated

OVERVIEW = "overview"


def now() -> datetime:
    return datetime.now().astimezone()


class Chair(QObject):
    asked = Signal()
    """The question has changed, though the project has not."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.workspace = workspace
        self.is_presenting = False
        self._revisited: tuple[object, str] | None = None

    @property
    def meeting(self) -> Meeting:
        """As it is drawn: in the panel's colours and, before the group, by letter if need be."""
        item = self.workspace.input
        meeting = item.meeting if item and item.meeting else Meeting()
        is_public = self.is_presenting or self.workspace.place.part == OVERVIEW
        return seated(self.workspace.project, meeting, is_public and bool(item and item.meeting))

    @property
    def keeps_secrets(self) -> bool:
        """Whether an expert's own page would show the room what is hidden from it."""
        meeting = self.meeting
        return self.is_presenting and len(meeting.experts) > 1 and not meeting.revealed

    @property
    def expert(self) -> Expert | None:
        """Whose turn it is; None while the overview is shown."""
        part, meeting = self.workspace.place.part, self.meeting
        if part == OVERVIEW or self.keeps_secrets:
            return None
        return meeting.find(part) or meeting.experts[0]

    @property
    def opinion(self) -> Opinion:
        return self.expert.opinion if self.expert else Opinion()

    @property
    def question(self) -> str | None:
        """The one turned back to, or else the first that is unanswered."""
        if (
            self._revisited
            and self._revisited[0] == self.workspace.place
            and self._revisited[1] in (*self.opinion.shown, "chips")
        ):
            return self._revisited[1]
        return next_question(self.opinion)

    def ask(self, key: str | None) -> None:
        self._revisited = (self.workspace.place, key) if key else None
        self.asked.emit()

    def turn_to(self, part: str) -> None:
        self.workspace.go(self.workspace.place._replace(part=part))

    @property
    def next_turn(self) -> str | None:
        """The next expert's page, and after the last of several the group's."""
        keys, expert = [each.id for each in self.meeting.experts], self.expert
        if not expert or expert.id not in keys or len(keys) < 2:
            return None
        return [*keys, OVERVIEW][keys.index(expert.id) + 1]

    def change(self, step: str, change: Callable[[Meeting], Meeting], run: object = None) -> bool:
        edit = partial(edits.in_meeting, key=self.workspace.place.key, change=change)
        return self.workspace.edit(step, edit, run=run)

    def revise(
        self, step: str, expert: Expert | None = None, run: object = None, **changes: Any
    ) -> bool:
        return self.workspace.edit(step, self.revision(expert, **changes), run=run)

    def revision(self, expert: Expert | None = None, **changes: Any) -> Edit:
        expert = expert or self.expert
        if expert and "name" in changes and expert.name in self.workspace.project.workshop.panel:
            return partial(panel.rename, name=expert.name, new_name=changes["name"], when=now())
        revise = partial(edits.revise, key=expert.id if expert else "", when=now(), **changes)
        return partial(edits.in_meeting, key=self.workspace.place.key, change=revise)

    def answer(self, key: str, text: str) -> bool:
        """What is typed is kept even if it conflicts; the sentence then says so."""
        item = self.workspace.input
        value = typed_value(self.opinion, key, text, item.unit if item else "")
        return self.revise(f"set the {name_of(key)}", opinion=self.opinion.answered(key, value))

    def take(self, cure: Cure) -> None:
        self.revise(cure.step, opinion=cure.opinion)
        if cure.moves_on:
            self.ask(None)

    def adopt(self, source: str) -> bool:
        adopt = partial(adopting.adopt, key=self.workspace.place.key, source=source, when=now())
        return self.workspace.edit("use the elicited curve", adopt)
