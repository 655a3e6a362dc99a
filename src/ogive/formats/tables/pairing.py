"""Event logs in which an activity starts in one row and is completed in another."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray, IntArray, frozen
from ogive.core.errors import OgiveError
from ogive.core.wording import counted, listed, listed_rows
from ogive.formats.tables.table import DAY, Column, Table

_START = re.compile(r"start(ed)?|begin|began|begun", re.I)
_COMPLETE = re.compile(r"completed?|end(ed)?|finish(ed)?|stop(ped)?|done", re.I)
_CASE = re.compile(r"case|trace|job|order|ticket|patient|customer|lot|part|entity|^id$", re.I)
_ACTIVITY = re.compile(r"activity|step|task|operation|station|process|^concept:name$", re.I)
_MOST_STAGES = 15


def lifecycle_column(table: Table) -> Column | None:
    """The column that says "start" and "complete", in a table that has times."""
    if not any(
        column.kind in ("timestamp", "clock") or _is_time(column) for column in table.columns
    ):
        return None
    for column in table.columns:
        # An activity may be called "Start" or "End" too.
        most = 2 if _ACTIVITY.fullmatch(column.name) else _MOST_STAGES
        labels = column.labels if len(column.labels) <= most else ()
        if any(map(_START.fullmatch, labels)) and any(map(_COMPLETE.fullmatch, labels)):
            return column
    return None


def paired(table: Table, keys: Sequence[str]) -> tuple[Table, list[str]]:
    """A row for each start and the first later completion that agrees with it in the `keys`."""
    if (stages := lifecycle_column(table)) is None:
        raise OgiveError(
            "Pairing takes a column of times, and one that says “start” and “complete”."
        )
    dated = (c for kind in ("timestamp", "clock") for c in table.columns if c.kind == kind)
    time = next(dated, None) or next(filter(_is_time, table.columns))
    starts, ends = starts_and_completions(stages, time)
    others = [column for column in table.columns if column is not stages and column is not time]
    by = [table.column(key) for key in keys] or _likely_keys(others, starts, ends)
    first, last = matched(by, time, starts, ends)
    if not len(first):
        raise OgiveError("No start has a later completion of the same case and activity.")
    lengths = time.values[last] - time.values[first]
    if time.kind != "number":
        lengths = (lengths % DAY if time.kind == "clock" else lengths).round(6)
    made = (
        Column("start", time.kind, frozen(time.values[first])),
        Column("complete", time.kind, frozen(time.values[last])),
        Column("duration", "number" if time.kind == "number" else "duration", frozen(lengths)),
    )
    names = {column.name for column in made}
    kept = [_of_pairs(column, first, last, names) for column in others]
    which = f" by {listed([f'“{column.name}”' for column in by])}" if by else " in their order"
    notes = [f"Start and complete rows were paired{which} into {counted(len(first), 'duration')}."]
    if lone := np.delete(table.rows, np.concatenate([first, last])).tolist():
        notes.append(
            f"Left out {counted(len(lone), 'row')} without a partner: {listed_rows(lone)}."
        )
    return Table((*kept, *made), frozen(table.rows[first], np.int64)), notes


def starts_and_completions(stages: Column, time: Column) -> tuple[BoolArray, BoolArray]:
    return _rows_saying(stages, _START, time), _rows_saying(stages, _COMPLETE, time)


def _is_time(column: Column) -> bool:
    return column.kind != "text" and "time" in column.name.casefold()


def _rows_saying(stages: Column, words: re.Pattern[str], time: Column) -> BoolArray:
    codes = [code for code, label in enumerate(stages.labels) if words.fullmatch(label)]
    return np.isin(stages.values, codes) & ~np.isnan(time.values)


def _likely_keys(columns: Sequence[Column], starts: BoolArray, ends: BoolArray) -> list[Column]:
    """The case and the activity by their names, or else all that starts and completions share."""
    case = next((c for c in columns if _CASE.search(c.name)), None)
    activity = next((c for c in columns if _ACTIVITY.search(c.name) and c is not case), None)
    if case and activity:
        return [case, activity]
    return [c for c in columns if c is case or c is activity or _is_shared(c, starts, ends)]


def _is_shared(column: Column, starts: BoolArray, ends: BoolArray) -> bool:
    return bool(ends.any() and np.isin(column.values[ends], column.values[starts]).mean() >= 0.9)


def matched(
    keys: Sequence[Column], time: Column, starts: BoolArray, ends: BoolArray
) -> tuple[IntArray, IntArray]:
    """Rows of starts, and of their completions. Each completes the earliest start still open."""
    rows = np.flatnonzero(starts | ends)
    if time.kind != "clock":  # which may pass midnight, so that only the file's order places it
        rows = rows[np.lexsort((ends[rows], time.values[rows]))]
    group = np.zeros(len(rows), np.int64)
    for key in keys:
        distinct, codes = np.unique(key.values[rows], return_inverse=True)
        group = np.unique(group * len(distinct) + codes, return_inverse=True)[1]
    order = np.argsort(group, kind="stable")
    rows, group = rows[order], group[order]
    opens = starts[rows]
    closes = ~opens & ~_finds_none_open(opens, group)
    closed_in_group = np.bincount(group[closes], minlength=len(rows))[group]
    first, last = rows[opens & (_running_sum(opens, group) <= closed_in_group)], rows[closes]
    order = np.argsort(first)
    return first[order], last[order]


def _running_sum(steps: BoolArray | IntArray, group: IntArray) -> IntArray:
    """Within each group. The groups are in order, and numbered from 0 without a gap."""
    total = np.cumsum(steps, dtype=np.int64)
    heads = np.flatnonzero(np.diff(group, prepend=-1))
    return np.asarray(total - (total - steps)[heads][group])


def _finds_none_open(opens: BoolArray, group: IntArray) -> BoolArray:
    """Where a group's starts less its completions fall to a new low below zero."""
    drop = group * (2 * len(group) + 1)  # so that no group's low reaches into the next
    balance = _running_sum(np.where(opens, 1, -1), group) - drop
    earlier_low = np.minimum.accumulate(np.concatenate([[0], balance]))[:-1]
    return np.asarray(balance < np.minimum(earlier_low, -drop))


def _of_pairs(column: Column, first: IntArray, last: IntArray, taken: set[str]) -> Column:
    """What the start says, or the completion where the start says nothing."""
    early: FloatArray = column.values[first]
    values = frozen(np.where(np.isnan(early), column.values[last], early))
    name = f"{column.name} (logged)" if column.name in taken else column.name
    return replace(column, name=name, values=values)
