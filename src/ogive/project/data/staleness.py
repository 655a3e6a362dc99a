"""Which inputs' rows differ between two projects, and marking their fits as out of date."""

from dataclasses import replace
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.project import edits
from ogive.project.data.observations import linked_sample, require_enough, table_of
from ogive.project.state import DataLink, Input, Project

_OUTDATED = ", before the data were changed"


def columns_of(link: DataLink) -> list[str]:
    return [name for name in (link.column, link.counts, link.upper, link.flag) if name is not None]


def lack_in(project: Project, link: DataLink) -> str:
    """Why the link gives nothing to fit, or nothing."""
    try:
        require_enough(linked_sample(table_of(project, link), link))
    except OgiveError as error:
        return str(error)
    return ""


def changed_inputs(before: Project, after: Project) -> list[Input]:
    return [item for item in after.inputs if item.data and _differs(before, after, item.data)]


def is_fitted(item: Input) -> bool:
    return item.origin.startswith(("Fitted to", "Tabulated from"))


def marked_stale(project: Project, item: Input) -> Project:
    fits = item.comparison
    fits = fits and replace(fits, basis=replace(fits.basis, dataset=""))
    origin = item.origin.removesuffix(_OUTDATED) + _OUTDATED if is_fitted(item) else item.origin
    return edits.change_input(project, item.id, comparison=fits, origin=origin)


def is_outdated(item: Input) -> bool:
    """Whether its fits are of rows that have changed since."""
    return bool(item.data and item.comparison and not item.comparison.basis.dataset)


def _differs(before: Project, after: Project, link: DataLink) -> bool:
    old, new = before.find_dataset(link.dataset), after.find_dataset(link.dataset)
    if old and new and old.table is new.table:
        return False
    try:
        first, second = table_of(before, link), table_of(after, link)
        pairs = [(first.column(name), second.column(name)) for name in columns_of(link)]
    except OgiveError:
        return True
    return not all(
        a.labels == b.labels and np.array_equal(a.values, b.values, equal_nan=True)
        for a, b in pairs
    )


def with_results(project: Project, began: Project, results: Project) -> Project:
    """Take the `results` worked out from `began`, except for what has been changed since."""
    if project is began:
        return results
    changes: dict[str, Any] = {}
    for field in ("inputs", "vectors", "arrivals"):
        pairs = zip(getattr(began, field), getattr(results, field), strict=True)
        redone = {id(old): new for old, new in pairs}
        changes[field] = tuple(redone.get(id(item), item) for item in getattr(project, field))
    return replace(project, **changes)
