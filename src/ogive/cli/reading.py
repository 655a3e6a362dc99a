"""The options of commands that read a data file."""

import argparse

from ogive.core.errors import OgiveError
from ogive.core.wording import listed
from ogive.formats.tables.options import Ambiguous, ReadOptions
from ogive.formats.tables.read import Reading, read_source
from ogive.formats.tables.source import Source
from ogive.formats.tables.table import Table

_DELIMITERS = {"tab": "\t", "space": " ", "none": ""}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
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


def read_file(options: argparse.Namespace, columns: list[str] | None) -> Reading:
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


def only_column(table: Table) -> str:
    """The column meant when none is named."""
    names = [column.name for column in table.columns if column.kind != "text"] or table.names
    if len(names) > 1:
        raise OgiveError(f"Choose a column with --column: {listed(names, 'or')}.")
    return names[0]
