"""The rows that are left out of a data set, and why."""

from typing import NamedTuple

from ogive.project.state import Dataset, Project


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
