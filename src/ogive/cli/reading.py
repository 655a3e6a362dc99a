"""The options of commands that read a data file."""

import argparse
from collections.abc import Collection
from typing import Literal

from ogive.core.errors import OgiveError
from ogive.core.wording import listed
from ogive.formats.tables import derive
from ogive.formats.tables.describe import skipped_cells
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import Ambiguous, ReadOptions
from ogive.formats.tables.read import Reading, read_source
from ogive.formats.tables.recipe import NewColumn, Step, Subset, followed
from ogive.formats.tables.table import Table
from ogive.project.state import DataLink

_DELIMITERS = {"tab": "\t", "space": " ", "none": ""}


def add_data_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="a data file")
    parser.add_argument("--column", help="needed if the file has several")
    roles = parser.add_argument_group("grouped and censored data")
    roles.add_argument(
        "--counts", metavar="COL", help="how often each row's value occurred, or its weight"
    )
    roles.add_argument("--upper", metavar="COL", help="upper ends of intervals from --column")
    flag = roles.add_mutually_exclusive_group()
    flag.add_argument("--censored", metavar="COL", help="1 where a value is right-censored")
    flag.add_argument("--event", metavar="COL", help="1 where a value was observed, else 0")
    shaping = parser.add_argument_group("preparing the values")
    change = shaping.add_mutually_exclusive_group()
    change.add_argument("--minus", metavar="COL", help="use --column minus this column")
    change.add_argument("--gaps", action="store_true", help="use the gaps between its moments")
    shaping.add_argument("--time-unit", choices=list(derive.SECONDS_IN), help="by default, s")
    shaping.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="COL=VALUE",
        help="keep only these rows; may be repeated",
    )
    _add_reading_options(parser)


def read_data(options: argparse.Namespace) -> tuple[Table, DataLink, str]:
    """The table, where the observations are in it, and sentences on what was left out."""
    subsets = _subsets(options.where)
    flag = options.censored or options.event
    named = [options.counts, options.upper, flag, options.minus, *(s.column for s in subsets)]
    others = [name for name in named if name]
    reading = _read_file(options, [options.column, *others] if options.column else None)
    column = options.column or _only_column(reading.table, others)
    steps: list[Step] = [*subsets]
    if options.minus or options.gaps or options.time_unit:
        if options.upper:
            raise OgiveError("--upper cannot be combined with --minus, --gaps or --time-unit.")
        new = NewColumn("", column, options.minus, options.gaps, options.time_unit or "")
        steps.append(new := new.named_for(reading.table))
        column = new.name
    table = followed(reading.table, steps)
    means: Literal["censored", "observed"] = "observed" if options.event else "censored"
    link = DataLink("1", column, options.counts, options.upper, flag, means)
    skipped = skipped_cells(table, column, [options.counts, flag], gaps=options.gaps)
    return table, link, " ".join([*reading.notes, skipped]).strip()


def _add_reading_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the file (each is detected unless given)")
    group.add_argument("--sheet", help="a workbook's sheet")
    group.add_argument("--encoding", help="such as utf-8 or cp1252")
    group.add_argument("--delimiter", help="a character, or tab, space or none")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="“.” or “,”")
    group.add_argument("--dates", choices=["dmy", "mdy", "ymd"], help="the order within dates")
    group.add_argument("--header-row", type=int, metavar="N", help="the row of names; 0 for none")
    group.add_argument(
        "--missing", action="append", default=[], metavar="CODE", help="a code for “no value”"
    )


def _read_file(options: argparse.Namespace, columns: list[str] | None) -> Reading:
    """An ambiguity is refused with the flags that would settle it."""
    settings = ReadOptions(
        sheet=options.sheet,
        encoding=options.encoding,
        delimiter=_DELIMITERS.get(options.delimiter, options.delimiter),
        decimal=options.decimal,
        dates=options.dates,
        header_row=options.header_row,
        missing=tuple(options.missing),
        columns=tuple(columns) if columns else None,
    )
    try:
        return read_source(Source.from_file(options.file), settings)
    except Ambiguous as doubt:
        words = {value: word for word, value in _DELIMITERS.items()}
        flag = doubt.option.replace("_", "-")
        cures = [
            f'--{flag} "{words.get(value, value)}" ({label})' for value, label in doubt.choices
        ]
        raise OgiveError(f"{doubt} Add {listed(cures, 'or')}.") from None


def _only_column(table: Table, taken: Collection[str] = ()) -> str:
    """The column meant when none is named."""
    free = [column for column in table.columns if column.name not in taken]
    names = [column.name for column in free if column.kind != "text"]
    names = names or [column.name for column in free] or table.names
    if len(names) > 1:
        raise OgiveError(f"Choose a column with --column: {listed(names, 'or')}.")
    return names[0]


def _subsets(conditions: list[str]) -> list[Subset]:
    """Values given for one column are alternatives; every column named must match."""
    kept: dict[str, list[str]] = {}
    for condition in conditions:
        column, equals, value = condition.partition("=")
        if not (equals and column.strip()):
            raise OgiveError(f"--where takes COLUMN=VALUE, not “{condition}”.")
        kept.setdefault(column.strip(), []).append(value.strip())
    return [Subset(column, tuple(values)) for column, values in kept.items()]
