"""The rows that are left out of a data set, and why."""

from collections.abc import Mapping
from typing import NamedTuple

from ogive.core.wording import counted, listed, listed_rows
from ogive.project.data.lineage import existing_dataset, parent_of
from ogive.project.state import Dataset, Project

_MOST_NAMED = 4


class LeftOut(NamedTuple):
    reason: str
    rows: tuple[int, ...]
    """Their numbers in the file."""


def left_out_rows(project: Project, dataset: Dataset) -> list[LeftOut]:
    """One for each of its own exclusions, in their order. A parent's are listed with the parent.

    A rule may match no row, and a row may have several reasons.
    """
    table = dataset.all_rows
    return [
        LeftOut(each.reason(table), tuple(table.rows[each.matches(table)].tolist()))
        for each in dataset.exclusions
    ]


def left_out_line(entry: LeftOut) -> str:
    if not entry.rows:
        return f"{entry.reason}: no row at present"
    if len(entry.rows) == 1:
        return f"{entry.reason}: {listed_rows(entry.rows)}"
    numbers = listed_rows(entry.rows).removeprefix("rows ")
    return f"{entry.reason}: {counted(len(entry.rows), 'row')} ({numbers})"


def left_out_heading(project: Project, dataset: Dataset) -> str:
    """How many are left out here and in the data that these come from, or how to do it."""
    parts = []
    if dataset.exclusions:
        parts.append(f"{counted(len(dataset.all_rows) - len(dataset.table), 'row')} left out.")
    while parent := parent_of(project, dataset):
        dataset = parent
        if count := len(parent.all_rows) - len(parent.table):
            parts.append(f"Not shown: {counted(count, 'row')} left out of “{parent.name}”.")
    return " ".join(parts) or "To leave rows out, untick them or click a bar of the plot."


def consequences(before: Project, after: Project, key: str, curves: Mapping[str, str]) -> str:
    """What a change of exclusions did, given what became of the curves, by id."""
    old, new = (len(existing_dataset(each, key).table) for each in (before, after))
    text = f"{'Left out' if new <= old else 'Put back'} {counted(abs(old - new), 'row')}."
    items = [(item.name, curves.get(item.id, "")) for item in after.inputs]
    items += [(item.name, curves.get(item.id, "")) for item in after.arrivals]
    if refitted := [f"“{name}”" for name, fate in items if fate.endswith("refitted")]:
        names = listed(refitted) if len(refitted) <= _MOST_NAMED else f"{len(refitted)} inputs"
        text += f" Refitted {names}."
    if kept := [f"“{name}”" for name, fate in items if "kept" in fate]:
        text += f" Kept the curve of {listed(kept)}."
    if new < old and any(item.id in curves for item in after.arrivals):
        text += " Rows that are left out no longer count as arrivals."
    return text
