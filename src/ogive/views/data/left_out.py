"""The rows that are left out of a data set, and why."""

from collections.abc import Mapping
from typing import NamedTuple

from ogive.core.wording import counted, listed, listed_rows
from ogive.formats.tables.exclusions import excluded_cells, takes_cells
from ogive.project.data.lineage import parent_of
from ogive.project.state import Dataset, Project

_MOST_NAMED = 4


class LeftOut(NamedTuple):
    reason: str
    rows: tuple[int, ...]
    """Their numbers in the file."""
    what: str = "row"
    """Or "value", if the rest of each row stays."""


def left_out_rows(project: Project, dataset: Dataset) -> list[LeftOut]:
    """One for each of its own exclusions, in their order. A parent's are listed with the parent.

    A rule may match no row, and a row may have several reasons.
    """
    table = dataset.all_rows
    return [
        LeftOut(
            each.reason(table),
            tuple(table.rows[each.matches(table)].tolist()),
            "value" if takes_cells(each) else "row",
        )
        for each in dataset.exclusions
    ]


def left_out_line(entry: LeftOut) -> str:
    if not entry.rows:
        return f"{entry.reason}: no row at present"
    if len(entry.rows) == 1:
        return f"{entry.reason}: {listed_rows(entry.rows)}"
    numbers = listed_rows(entry.rows).removeprefix(f"{entry.what}s ")
    return f"{entry.reason}: {counted(len(entry.rows), entry.what)} ({numbers})"


def amounts_left_out(dataset: Dataset) -> tuple[int, int]:
    """How many whole rows, and how many single values."""
    cells = excluded_cells(dataset.all_rows, dataset.exclusions)
    values = sum(int(mask.sum()) for mask in cells.values())
    return len(dataset.all_rows) - len(dataset.table), values


def left_out_heading(project: Project, dataset: Dataset) -> str:
    """How many are left out here and in the data that these come from, or how to do it."""
    parts = []
    if dataset.exclusions:
        parts.append(f"{_amounts(*amounts_left_out(dataset))} left out.")
    while parent := parent_of(project, dataset):
        dataset = parent
        if count := len(parent.all_rows) - len(parent.table):
            parts.append(f"Not shown: {counted(count, 'row')} left out of “{parent.name}”.")
    return " ".join(parts) or "To leave rows out, untick them or click a bar of the plot."


def consequences(before: Project, after: Project, curves: Mapping[str, str]) -> str:
    """What a change of exclusions did, given what became of the curves, by id."""
    rows = values = 0
    for old, new in zip(before.datasets, after.datasets, strict=True):
        if old.exclusions != new.exclusions:
            was, now = amounts_left_out(old), amounts_left_out(new)
            rows, values = rows + now[0] - was[0], values + now[1] - was[1]
    text = f"{'Left out' if rows + values >= 0 else 'Put back'} {_amounts(abs(rows), abs(values))}."
    if [d.respellings for d in before.datasets] != [d.respellings for d in after.datasets]:
        text = "Merged the spellings."
    items = [(item.name, curves.get(item.id, "")) for item in after.inputs]
    items += [(item.name, curves.get(item.id, "")) for item in after.arrivals]
    if refitted := [f"“{name}”" for name, fate in items if fate.endswith("refitted")]:
        names = listed(refitted) if len(refitted) <= _MOST_NAMED else f"{len(refitted)} inputs"
        text += f" Refitted {names}."
    if kept := [f"“{name}”" for name, fate in items if "kept" in fate]:
        text += f" Kept the curve of {listed(kept)}."
    if rows > 0 and any(item.id in curves for item in after.arrivals):
        text += " Rows that are left out no longer count as arrivals."
    return text


def _amounts(rows: int, values: int) -> str:
    if rows and values:
        return f"{counted(rows, 'row')} and {counted(values, 'value')}"
    return counted(values, "value") if values else counted(rows, "row")
