"""The ways to work out a new column from a chosen one."""

from ogive.formats.tables.hints import date_and_time, lacks_time_of_day
from ogive.formats.tables.recipe import NewColumn
from ogive.formats.tables.table import Column, Table

GAPS, NOTHING = "gaps", "nothing"
_MINUS, _PLUS = "column ", "plus "  # keep a column's name apart from the two above


def operations(table: Table, name: str) -> tuple[list[tuple[str, str]], str]:
    """Each operation with its label, and the likeliest of them."""
    source = table.column(name)
    others = [column.name for column in table.columns if _subtractable(column, source)]
    options = [(_MINUS + other, f"subtract {other}") for other in others]
    options.append((GAPS, "subtract the one before it (gaps)"))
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
    minus = operation.removeprefix(_MINUS) if operation.startswith(_MINUS) else None
    return NewColumn("", source, minus, operation == GAPS, unit).named_for(table)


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
