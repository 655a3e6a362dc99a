"""A student's work on a lab, as a project keeps it. It holds no scores."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Entry:
    step: int
    """Counted from 0."""
    answer: str = ""
    skipped: bool = False


@dataclass(frozen=True)
class LabWork:
    name: str
    """Of the lab's file, without its suffix."""
    student: str = ""
    text: str = ""
    """The lab's Markdown, so that the project opens anywhere. Marking does not go by it."""
    entries: tuple[Entry, ...] = ()
    """In the order in which they were made."""
    late: tuple[int, ...] = ()
    """The predictions that were still to be made when their outcome was first on screen."""
    drafts: tuple[Entry, ...] = ()
    """Written answers that have been typed, but not yet given."""

    def draft(self, step: int) -> str:
        return next((each.answer for each in self.drafts if each.step == step), "")

    def entry(self, step: int) -> Entry | None:
        return next((each for each in self.entries if each.step == step), None)
