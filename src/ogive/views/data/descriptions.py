"""A data set in words."""

from collections.abc import Sequence

from ogive.core.wording import counted
from ogive.project.state import Dataset

_NOTES_SHOWN = 4


def size_and_source(dataset: Dataset) -> str:
    table = dataset.table
    if not table.columns:
        return "Not read yet: see the note below."
    size = f"{counted(len(table), 'row')}, {counted(len(table.columns), 'column')}"
    for added in dataset.appended:
        size += f". From row {added.first_row}: {added.name}"
    return f"{size}. Source: {dataset.credit}" if dataset.credit else size


def notes_text(notes: Sequence[str]) -> str:
    """The first few notes on how a file was read."""
    shown = list(notes[:_NOTES_SHOWN])
    if len(notes) > _NOTES_SHOWN:
        shown.append(f"And {len(notes) - _NOTES_SHOWN} more like these.")
    return " ".join(shown)
