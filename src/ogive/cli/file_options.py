"""The options that say how a data file is read."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

from ogive.core.errors import OgiveError
from ogive.core.wording import listed
from ogive.formats.tables import pooling
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import GUESSES, Alternative, Ambiguous, ReadAs, ReadOptions
from ogive.formats.tables.read import Reading, read_source

_DELIMITERS = {"tab": "\t", "space": " ", "none": ""}


def add_layout_options(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    """How the file is written. `layout_of` reads them."""
    group = parser.add_argument_group("reading the file (each is detected unless given)")
    group.add_argument("--sheet", help="a workbook's sheet")
    group.add_argument("--encoding", help="such as utf-8 or cp1252")
    group.add_argument("--delimiter", help="a character, or tab, space or none")
    group.add_argument("--decimal", choices=[".", ","], metavar="MARK", help="“.” or “,”")
    group.add_argument("--dates", choices=["dmy", "mdy", "ymd"], help="the order within dates")
    group.add_argument("--header-row", type=int, metavar="N", help="the row of names; 0 for none")
    return group


def add_file_options(parser: argparse.ArgumentParser) -> None:
    """The layout, and what to make of the cells and tables. `read_file` reads them."""
    group = add_layout_options(parser)
    group.add_argument(
        "--missing", action="append", default=[], metavar="CODE", help="a code for “no value”"
    )
    group.add_argument(
        "--holds",
        action="append",
        default=[],
        metavar="COL=KIND",
        help=f"what a column holds: {listed(get_args(ReadAs), 'or')}",
    )
    group.add_argument(
        "--no-guess", action="append", default=[], choices=GUESSES, help="may be repeated"
    )
    group.add_argument("--table", type=int, metavar="N", help="of several, one below another")
    group.add_argument("--pool", choices=["sheets", "blocks"], help="those with the same columns")
    group.add_argument(
        "--also", action="append", default=[], metavar="FILE", help="a further file to pool"
    )
    group.add_argument(
        "--pair",
        nargs="*",
        metavar="COL",
        help="pair start and complete rows, which agree in these columns, into a column “duration”",
    )


def layout_of(options: argparse.Namespace) -> ReadOptions:
    return ReadOptions(
        sheet=options.sheet,
        encoding=options.encoding,
        delimiter=_DELIMITERS.get(options.delimiter, options.delimiter),
        decimal=options.decimal,
        dates=options.dates,
        header_row=options.header_row,
    )


def with_cures(problem: str, option: str, choices: Sequence[tuple[Any, str]]) -> OgiveError:
    """Names the flag for each of the option's values that would settle the problem."""
    words = {value: word for word, value in _DELIMITERS.items()}
    flag = option.replace("_", "-")
    cures = [f'--{flag} "{words.get(value, value)}" ({label})' for value, label in choices]
    return OgiveError(f"{problem} Add {listed(cures, 'or')}." if cures else problem)


def read_file(options: argparse.Namespace, columns: list[str] | None) -> Reading:
    """An ambiguity is refused with the flags that would settle it."""
    settings = replace(
        layout_of(options),
        missing=tuple(options.missing),
        columns=(*columns, *dict(_kinds(options.holds))) if columns else None,
        kinds=_kinds(options.holds),
        plain=tuple(options.no_guess),
        table=options.table,
        pool=options.pool,
        pair=None if options.pair is None else tuple(options.pair),
    )
    try:
        reading = _read_files([options.file, *options.also], settings)
    except Ambiguous as doubt:
        raise with_cures(str(doubt), doubt.option, doubt.choices) from None
    for name, _ in settings.kinds:
        reading.table.column(name)
    return reading


def offered(way: Alternative) -> str:
    if way.option == "kinds":
        flags = " ".join(f'--holds "{name}={way.value}"' for name in way.columns)
    else:
        flags = f"--{'no-guess' if way.option == 'plain' else way.option} {way.value}".strip()
    return f"({way.label}: {flags}.)"


def _read_files(paths: list[str], settings: ReadOptions) -> Reading:
    if len(paths) == 1:
        return read_source(Source.from_file(paths[0]), settings)
    whole = replace(settings, columns=None)
    parts = list[pooling.Part]()
    readings = list[Reading]()
    are_distinct = len({Path(path).name for path in paths}) == len(paths)
    for path in paths:
        readings.append(read_source(Source.from_file(path), whole))
        if not pooling.are_alike(readings[0].table, table := readings[-1].table):
            raise OgiveError(
                f"“{path}” has other columns than “{paths[0]}”: {listed(table.names)}."
            )
        parts.append(pooling.Part(Path(path).name if are_distinct else path, table))
    pairs = zip(parts, readings, strict=True)
    notes = [f"{part.label}: {note}" for part, reading in pairs for note in reading.notes]
    table = pooling.pooled(parts, "File")
    return replace(readings[0], table=table, notes=(f"Pooled {len(paths)} files.", *notes))


def _kinds(statements: list[str]) -> tuple[tuple[str, Any], ...]:
    pairs = [statement.rpartition("=") for statement in statements]
    for name, equals, kind in pairs:
        if not name or kind not in get_args(ReadAs):
            kinds = listed(get_args(ReadAs), "or")
            raise OgiveError(f"--holds takes COLUMN=KIND with {kinds}, not “{name}{equals}{kind}”.")
    return tuple((name.strip(), kind) for name, _, kind in pairs)
