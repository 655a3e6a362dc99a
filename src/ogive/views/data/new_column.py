"""The ways to work out a new column from a chosen one."""

from dataclasses import replace

from ogive.formats.tables.gaps import BREAKS, NEW_DAY, SORTED, shares_moments
from ogive.formats.tables.hints import date_and_time, lacks_time_of_day
from ogive.formats.tables.recipe import NewColumn, batch_step, difference_step, gaps_step
from ogive.formats.tables.table import Column, Table

GAPS, BATCHES, NOTHING = "gaps", "batches", "nothing"
_MINUS, _PLUS = "column ", "plus "  # keep a column's name apart from those above


def operations(table: Table, name: str) -> tuple[list[tuple[str, str]], str]:
    """Each operation with its label, and the likeliest of them."""
    source = table.column(name)
    others = [column.name for column in table.columns if _subtractable(column, source)]
    options = [(_MINUS + other, f"subtract {other}") for other in others]
    options.append((GAPS, "subtract the one before it (gaps)"))
    if source.kind in ("timestamp", "clock"):
        options.append((BATCHES, "count the rows that share a moment (batch size)"))
    if lacks_time_of_day(source):
        times = [column.name for column in table.columns if column.kind in ("clock", "duration")]
        options += [(_PLUS + time, f"add the time of day in {time}") for time in times]
    if source.kind in ("duration", "clock"):
        options.append((NOTHING, "only change the unit"))
    return options, _likeliest(table, source, others)


def described(table: Table, source: str, operation: str, unit: str) -> NewColumn:
    if operation.startswith(_PLUS):
        return NewColumn("", source, plus=operation.removeprefix(_PLUS)).named_for(table)
    if table.column(source).kind == "number":
        unit = ""
    if operation.startswith(_MINUS):
        return difference_step(source, operation.removeprefix(_MINUS), unit).named_for(table)
    if operation == GAPS:
        return gaps_step(table, source, unit).named_for(table)
    if operation == BATCHES:
        return batch_step(table, source).named_for(table)
    return NewColumn("", source, unit=unit).named_for(table)


def other_ways(table: Table, step: NewColumn) -> dict[str, NewColumn]:
    """The readings of an added column that were not chosen, by the label of their button."""
    column, ways = table.column(step.name), dict[str, NewColumn]()
    if step.minus and column.note:
        ways["Take them as the next day"] = replace(step, backward="day")
    if not step.gaps:
        return ways
    if BREAKS in column.note:
        label = "Leave the breaks out" if step.keep_breaks else "Keep the breaks"
        ways[label] = replace(step, keep_breaks=not step.keep_breaks)
    if SORTED in column.note:
        ways["Take each as a new day"] = replace(step, backward="day", within=None)
    elif step.within or NEW_DAY in column.note:
        ways["Sort as one day"] = replace(step, backward="sort", within=None)
    if not step.batches and shares_moments(table.column(step.source)):
        ways["Take equal times as batches"] = replace(step, batches=True)
    return ways


def _likeliest(table: Table, source: Column, others: list[str]) -> str:
    if source.kind == "duration":
        return NOTHING
    if (pair := date_and_time(table, source.name)) and pair[0] == source.name:
        return _PLUS + pair[1]
    before = table.names[: table.names.index(source.name)]
    earlier = [name for name in others if name in before]
    return _MINUS + earlier[-1] if earlier else GAPS


def _subtractable(column: Column, source: Column) -> bool:
    kinds = {column.kind, source.kind}
    return column is not source and (len(kinds) == 1 or kinds == {"clock", "duration"})
