"""From a link into a project's tables to the sample that fitting needs."""

import math
from dataclasses import replace
from weakref import WeakKeyDictionary, ref

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.categories import category_numbers, category_sample
from ogive.core.data.masses import FEWEST_CONSTANT
from ogive.core.data.nature import NO_LIMITS, Limits, Nature
from ogive.core.data.recording import as_recorded
from ogive.core.data.sample import Sample, make_sample
from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import as_flags, categories
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.kinds import MOST_SLIPS, holds_misread_values, likely_kind
from ogive.formats.tables.recipe import Subset
from ogive.formats.tables.table import Column, Table
from ogive.project.state import DataLink, Input, Project

# Sorting a large column is slow, and a drag asks for its sample at every step.
_SAMPLES: WeakKeyDictionary[Table, dict[DataLink, Sample]] = WeakKeyDictionary()
_CHOSEN: WeakKeyDictionary[Table, dict[tuple[Subset, ...], Table]] = WeakKeyDictionary()
_CHOSEN_BY: WeakKeyDictionary[Table, tuple[Subset, ...]] = WeakKeyDictionary()
_CHOSEN_FROM: WeakKeyDictionary[Table, ref[Table]] = WeakKeyDictionary()
_MOST_SLIPS_IN_A_GROUP = 0.25


def table_of(project: Project, link: DataLink) -> Table:
    if (dataset := project.find_dataset(link.dataset)) is None:
        raise OgiveError("These data are no longer in the project.")
    return linked_rows(dataset.table, link)


def linked_rows(table: Table, link: DataLink) -> Table:
    """The rows of the link's group. It is the same table each time, so caches find it."""
    if not link.where or _CHOSEN_BY.get(table) == link.where:
        return table
    known = _CHOSEN.setdefault(table, {})
    if link.where not in known:
        chosen = table
        for subset in link.where:
            chosen = _present(chosen, subset).apply(chosen)
        known[link.where], _CHOSEN_BY[chosen] = chosen, link.where
        _CHOSEN_FROM[chosen] = ref(table)
    return known[link.where]


def _present(table: Table, subset: Subset) -> Subset:
    """A pool of categories outlives the loss of some of them."""
    if len(subset.keep) == 1:
        return subset
    present = categories(table.column(subset.column))
    return replace(subset, keep=tuple(k for k in subset.keep if k in present) or subset.keep)


def linked_sample(table: Table, link: DataLink) -> Sample:
    table = linked_rows(table, link)
    known = _SAMPLES.setdefault(table, {})
    if link not in known:
        known[link] = _sample(table, link)
    return known[link]


def _sample(table: Table, link: DataLink) -> Sample:
    column = table.column(link.column)
    counts, upper = (None if name is None else table[name] for name in (link.counts, link.upper))
    flags = None if link.flag is None else as_flags(table.column(link.flag), table.rows)
    censored = 1 - flags if flags is not None and link.flag_means == "observed" else flags
    if column.kind == "text":
        _require_categories(column, link)
    try:
        if column.kind == "text":
            return category_sample(column.values, column.labels, counts, table.rows)
        sample = make_sample(column.values, censored, upper, counts, table.rows)
        return as_recorded(sample, link.rounding, _nature(table, link, sample))
    except OgiveError as error:
        raise OgiveError(f"Column “{link.column}”: {error}") from None


def _nature(table: Table, link: DataLink, sample: Sample) -> Nature:
    """What the user said, and the column's guess where that does not contradict it."""
    if link.nature.kind:
        return link.nature
    guess, most_slips = likely_kind(table.column(link.column)), MOST_SLIPS
    # A few slips can be a large share of a small group, so the whole column decides.
    whole = _CHOSEN_FROM[table]() if table in _CHOSEN_FROM else None
    if guess == "measure" and whole and likely_kind(whole.column(link.column)) == "duration":
        guess, most_slips = "duration", _MOST_SLIPS_IN_A_GROUP
    said_rounded = link.rounding not in (None, 1) or link.nature.rounded != "nearest"
    if guess == "count" and (said_rounded or not sample.whole):
        return link.nature
    # The column's rows do not show how much of a tallied sample is negative.
    negative = (sample.lower < 0) & (sample.upper <= 0)
    if guess == "duration" and sample.weights[negative].sum() > most_slips:
        guess = "measure"
    return replace(link.nature, kind=guess)


def _require_categories(column: Column, link: DataLink) -> None:
    example = f" (such as “{shortened(column.labels[0])}”)" if column.labels else ""
    holds = f"Column “{column.name}” holds text{example}"
    if holds_misread_values(column):
        raise OgiveError(f"{holds}, not numbers.")
    if link.upper or link.flag or link.rounding or link.nature not in (Nature(), Nature("count")):
        raise OgiveError(f"{holds}. Categories have no intervals, censoring, rounding or limits.")
    filled = column.values[~np.isnan(column.values)]
    if len(filled) and not link.counts and np.bincount(filled.astype(int)).max() == 1:
        raise OgiveError(f"{holds} that never repeats, so it is names or ids, not categories.")


def require_enough(sample: Sample) -> None:
    """Refuse what cannot become an input. One value can, if it is seen often enough."""
    if len(sample.values) == 1 and sample.size >= FEWEST_CONSTANT and not sample.censored.any():
        return
    if len(sample.labels) == 1:
        only = shortened(sample.labels[0])
        raise OgiveError(f"Every cell holds “{only}”. A constant has no distribution to fit.")
    sample.require(2, "a fit")


def limits_to_cut_at(sample: Sample) -> Limits:
    low, high = (end if math.isfinite(end) else None for end in sample.limits)
    if (low, high) == NO_LIMITS:
        raise OgiveError("These values have no limits to cut a curve at. State one first.")
    return low, high


def linked_values(table: Table, link: DataLink) -> FloatArray:
    """A value for each row as the sample has it: NaN if it is empty or outside the limits."""
    table = linked_rows(table, link)
    column, sample = table.column(link.column), linked_sample(table, link)
    if column.kind == "text":
        return category_numbers(column.values, column.labels)[0]
    low, high = sample.limits
    return np.where((column.values < low) | (column.values > high), np.nan, column.values)


def linked_series(table: Table, link: DataLink) -> tuple[FloatArray, IntArray] | None:
    """The values in the order observed, with their rows. Tallied and grouped data have none."""
    if link.counts or link.upper:
        return None
    values = linked_values(table, link)
    given = ~np.isnan(values)
    return values[given], linked_rows(table, link).rows[given]


def sample_of(project: Project, item: Input) -> Sample | None:
    return linked_sample(table_of(project, item.data), item.data) if item.data else None
