"""What a single cell looks like: a number, a time, a mark for "missing", or text."""

import unicodedata
from typing import Literal

from ogive.formats.tables.files.grid import is_blank
from ogive.formats.tables.values.numerals import parse_number
from ogive.formats.tables.values.time_spellings import looks_like_time

CellKind = Literal["missing", "number", "time", "text"]

_MARKS = ("na", "n/a", "n.a.", "#n/a", "#na", "#nv", "<na>", "nan", "nat", "null", "(null)", "\\n")
# Among words these may be categories of their own.
_MARKS_AMONG_VALUES = ("none", "nil", "missing", "-nan", "-", "--", "---", "–", "—", ".", "?")


class MissingMarks:
    """The usual marks for a missing value, and the user's own codes."""

    def __init__(self, codes: tuple[str, ...] = ()) -> None:
        self._words = {*_MARKS, *(clean_text(code).casefold() for code in codes)}
        numbers = (parse_number(code, ".") for code in codes)
        self.numbers = [number for number in numbers if number is not None]
        self.has_time_codes = any(map(looks_like_time, codes))

    def among_text(self, cell: str) -> bool:
        if is_blank(cell) or clean_text(cell).casefold() in self._words:
            return True
        return bool(self.numbers) and parse_number(cell, ".") in self.numbers

    def among_values(self, cell: str) -> bool:
        return cell.strip().casefold() in _MARKS_AMONG_VALUES or self.among_text(cell)


USUAL_MARKS = MissingMarks()


def cell_kind(cell: str, marks: MissingMarks = USUAL_MARKS) -> CellKind:
    """Infinity counts as a number here: it is unreadable, but it is no word."""
    if parse_number(cell, ".") is not None:
        return "number"
    if marks.among_values(cell):
        return "missing"
    return "time" if looks_like_time(cell) else "text"


def is_value(cell: str) -> bool:
    return cell_kind(cell) in ("number", "time")


def clean_text(cell: str) -> str:
    """A name or label with single plain spaces and composed accents."""
    return unicodedata.normalize("NFC", " ".join(cell.split()))
