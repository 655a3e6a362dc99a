"""What a caller may say about a file, and the question asked when the file does not say."""

import codecs
from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

from ogive.core.errors import OgiveError

DecimalMark = Literal[".", ","]
DateOrder = Literal["dmy", "mdy", "ymd"]
ReadAs = Literal["number", "timestamp", "clock", "duration", "minutes", "text"]
"""A column's kind. "minutes" are durations in which 12:34 is minutes and seconds."""
Guess = Literal["names", "tables", "summaries", "times"]
GUESSES: tuple[Guess, ...] = get_args(Guess)


@dataclass(frozen=True)
class ReadOptions:
    """How to read a file. Whatever is None is detected."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    """One character; " " stands for runs of blanks and "" for a single column."""
    decimal: DecimalMark | None = None
    dates: DateOrder | None = None
    header_row: int | None = None
    """The file row of the column names, counted from 1; 0 if there is none."""
    missing: tuple[str, ...] = ()
    """Further codes for "missing". A number matches however it is spelled."""
    columns: tuple[str, ...] | None = None
    """The only columns to read, in the order wanted."""
    kinds: tuple[tuple[str, ReadAs], ...] = ()
    """What some columns hold, by name."""
    plain: tuple[Guess, ...] = ()
    """The guesses not to make."""
    table: int | None = None
    """Which of several tables, one below another, counted from 1."""
    pool: Literal["sheets", "blocks"] | None = None
    pair: tuple[str, ...] | None = None
    """Pair start and complete rows that agree in these columns; with none, in the likeliest."""


@dataclass(frozen=True)
class Alternative:
    """Another way to read a file, which giving `option` this `value` brings about."""

    label: str
    option: Literal["plain", "table", "pool", "pair", "kinds"]
    value: str = ""
    columns: tuple[str, ...] = ()

    def applied(self, options: ReadOptions) -> ReadOptions:
        value: Any = self.value
        if self.option == "plain":
            table = None if value == "tables" else options.table
            return replace(options, plain=(*options.plain, value), table=table)
        if self.option == "kinds":
            return replace(
                options, kinds=(*options.kinds, *((name, value) for name in self.columns))
            )
        if self.option == "table":
            return replace(options, table=int(value))
        if self.option == "pair":
            return replace(options, pair=self.columns)
        return replace(options, pool=value)


class Ambiguous(OgiveError):
    """The file can be read in several ways. Setting `option` to one of `choices` settles it."""

    def __init__(self, message: str, option: str, choices: tuple[tuple[str, str], ...]) -> None:
        super().__init__(message)
        self.option = option
        self.choices = choices

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.option, self.choices)


def check_options(options: ReadOptions) -> None:
    """Refuse options that no file could satisfy."""
    if not isinstance(options.sheet, str | None):
        raise OgiveError(f"The sheet must be given by its name, not as {options.sheet!r}.")
    if options.encoding is not None and not _is_text_encoding(options.encoding):
        raise OgiveError(f"“{options.encoding}” is not a known encoding. Try utf-8 or cp1252.")
    if options.delimiter is not None and not _is_delimiter(options.delimiter):
        raise OgiveError(
            "The delimiter must be one character other than a letter, digit, quote or line end, "
            f"not {options.delimiter!r}."
        )
    if options.decimal not in (None, ".", ","):
        raise OgiveError(f"The decimal mark must be “.” or “,”, not {options.decimal!r}.")
    if options.dates not in (None, "dmy", "mdy", "ymd"):
        raise OgiveError(f"The order of dates must be dmy, mdy or ymd, not {options.dates!r}.")
    row = options.header_row
    if row is not None and (type(row) is not int or row < 0):
        raise OgiveError(f"The header row must be a row number, or 0 for none, not {row!r}.")
    if options.table is not None and options.table < 1:
        raise OgiveError(f"Tables are counted from 1, so there is no table {options.table}.")
    names = options.columns
    if names is not None and not (names and all(isinstance(name, str) for name in names)):
        raise OgiveError(f"The columns must be one or more names, not {names!r}.")


def _is_text_encoding(name: str) -> bool:
    try:
        codecs.getincrementaldecoder(name)
        " ".encode(name)
    except (LookupError, TypeError, ValueError):
        return False
    return True


def _is_delimiter(value: object) -> bool:
    if not isinstance(value, str) or len(value) > 1:
        return False
    return not value.isalnum() and value not in ('"', "\r", "\n", "\0")
