"""Numbers with either decimal mark and any thousands separator.

A cell that can be read in only one way is read in that way. The column's decimal mark decides
the others, such as 1,234.
"""

import contextlib
import math
import re
import unicodedata
from collections.abc import Callable, Iterable

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.formats.tables.options import DecimalMark
from ogive.formats.tables.values.decimals import plain_decimals

EXACT = "\f"
"""Put before a number that a workbook stored as such: it is never in doubt and proves nothing.

A form feed is white space to `float`, and is removed from all text that is read.
"""

_OTHER: dict[DecimalMark, DecimalMark] = {".": ",", ",": "."}
_SPACERS = " '’\xa0\u202f\u2009"
_SYMBOLS = "$€£¥₹%"
_LONGEST = 400
_AS_ONES = str.maketrans("0123456789", "1" * 10)
_AS_ASCII = str.maketrans("−–‐‒’", "----'")
_DECORATED = re.compile(rf"([-+]?)(?:[{_SYMBOLS}] ?)?([-+]?)(.*?)(?: ?[{_SYMBOLS}])?(-?)")
_ACCOUNTING_ZERO = re.compile(r"[$€£¥₹] *[-—]{1,2}|[-—]{1,2} *[$€£¥₹]")
_INFINITIES = ("inf", "infinity", "∞")
_BEFORE = rf"\n[- \t\xa0+−–({_SYMBOLS}]*+"
_AFTER = rf"[- \t\xa0){_SYMBOLS}]*+(?=\n)"


def _unsigned(mark: DecimalMark) -> str:
    group = f"[{_OTHER[mark]}{_SPACERS}]"
    # Pairs before the last three digits are the Indian way: 12,34,567.
    indian = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if mark == "." else ""
    grouped = rf"[1-9]\d{{0,2}}(?:{group}\d{{3}})+{indian}"
    plain = rf"(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    return rf"(?:{plain}|(?:{grouped})(?:[{mark}]\d*)?)"


def _proof(mark: DecimalMark) -> re.Pattern[str]:
    """A cell that shows `mark` to be the decimal mark."""
    not_a_group = rf"[\d{_OTHER[mark]}{_SPACERS}]*+[{mark}](?:\d\d?|\d{{4,}})"
    grouped = rf"\d{{1,3}}(?:[{_OTHER[mark]}{_SPACERS}]\d{{3}})+"
    not_after_a_group = rf"(?:0?|\d{{4,}}|{grouped})[{mark}]\d{{3}}"
    return re.compile(rf"{_BEFORE}(?:{not_a_group}|{not_after_a_group}){_AFTER}", re.A)


_UNSIGNED = {mark: re.compile(_unsigned(mark), re.A) for mark in _OTHER}
_SIGNED = {mark: re.compile(rf" *[-+]?{_unsigned(mark)} *", re.A) for mark in _OTHER}
_PROOFS = {mark: _proof(mark) for mark in _OTHER}
_TWO_GROUPS = {mark: re.compile(rf"\{other}\d\d\d\{other}\d\d\d") for mark, other in _OTHER.items()}
_ZERO_GROUP = {mark: re.compile(rf"0(?<!\d0)[{o}{_SPACERS}]") for mark, o in _OTHER.items()}
_DOUBTFUL = re.compile(rf"{_BEFORE}[1-9]\d{{0,2}}[.,]\d{{3}}{_AFTER}", re.A)
_SPLIT_THOUSANDS = re.compile(r"(?:[$£€¥₹] ?[1-9]\d{0,2},\d|(?<![\d.])[1-9]\d{0,2},0)\d\d(?!\d)")


def parse_number(cell: str, decimal: DecimalMark) -> float | None:
    """The number in a cell, which may be infinite, or None if it holds something else."""
    if len(cell) > _LONGEST:
        return None
    if cell.startswith(EXACT):
        decimal = "."
    text = cell.strip()
    if not text.isascii():
        # Folding all compatibility forms would turn 5² into 52.
        text = "".join(c if c.isdigit() and not c.isdecimal() else _folded(c) for c in text)
    if _ACCOUNTING_ZERO.fullmatch(text):
        return 0.0
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    parts = _DECORATED.fullmatch(text)
    if not parts or len(sign := parts[1] + parts[2] + parts[4]) > 1:
        return None
    if parts[3].lower() in _INFINITIES:
        return math.inf
    for mark in (decimal, _OTHER[decimal]):
        if _UNSIGNED[mark].fullmatch(parts[3]):
            return float(sign + _ungrouped(parts[3], mark).replace(",", "."))
    return None


def parse_numbers(
    chunk: str, decimal: DecimalMark, is_missing: Callable[[str], bool]
) -> FloatArray:
    """The number on each line: NaN where it is missing and infinity where it is unreadable."""
    plain = _in_python_spelling(chunk, decimal)
    if plain is not None:
        if (decimals := plain_decimals(plain)) is not None:
            return decimals
        with contextlib.suppress(ValueError):
            return _all_floats(plain)
        cells = [cell or "nan" for cell in plain.split("\n")]
    else:
        cells = [""] * (chunk.count("\n") + 1)
    values, others, originals = [], dict[str, float](), chunk.split("\n")
    for cell, original in zip(cells, originals, strict=True):
        value = others.get(original)
        if value is None:
            try:
                value = float(cell)
            except ValueError:
                value = others[original] = _unusual_cell(original, decimal, is_missing)
        values.append(value)
    return np.array(values)


def proven_marks(chunks: Iterable[str]) -> set[DecimalMark]:
    """The decimal marks that a column is seen to use."""
    marks: set[DecimalMark] = set()
    for chunk in chunks:
        for mark in _OTHER.keys() - marks:
            if mark in chunk and _PROOFS[mark].search(f"\n{chunk}\n"):
                marks.add(mark)
        if not marks:
            marks = {mark for mark, pattern in _TWO_GROUPS.items() if pattern.search(chunk)}
    return marks


def first_doubtful(chunk: str) -> int | None:
    """The first line, counted from 0, whose value depends on the decimal mark."""
    found = ("." in chunk or "," in chunk) and _DOUBTFUL.search(f"\n{chunk}\n")
    return chunk.count("\n", 0, found.start()) if found else None


def shows_thousands(line: str) -> bool:
    """Whether a comma plainly stands inside a number, as in $2,500 or 1,000."""
    return bool(_SPLIT_THOUSANDS.search(line))


def _all_floats(plain: str) -> FloatArray:
    """NumPy reads one long row twice as fast as `float` reads its cells."""
    row = f"0\n{plain}\n0"
    while "\n\n" in row:  # twice at most, for runs of empty cells
        row = row.replace("\n\n", "\nnan\n")
    return np.loadtxt([row.replace("\n", "\x1f")], delimiter="\x1f", comments=None)[1:-1]


def _folded(character: str) -> str:
    return unicodedata.normalize("NFKC", character).translate(_AS_ASCII)


def _ungrouped(text: str, decimal: DecimalMark) -> str:
    for separator in _OTHER[decimal] + _SPACERS:
        text = text.replace(separator, "")
    return text


def _in_python_spelling(chunk: str, decimal: DecimalMark) -> str | None:
    """The chunk respelled so that `float` reads each line rightly or not at all, if that can be."""
    if "_" in chunk:
        return None
    chunk = chunk.replace("−", "-")
    if any(s in chunk for s in _OTHER[decimal] + _SPACERS) and _groups_are_sound(chunk, decimal):
        chunk = _ungrouped(chunk, decimal)
    elif decimal == "," and "." in chunk:
        return None
    return chunk.replace(",", ".") if decimal == "," else chunk


def _groups_are_sound(chunk: str, decimal: DecimalMark) -> bool:
    """Whether all separators stand between thousands. Cells come in few shapes, so test those."""
    shapes = set(chunk.translate(_AS_ONES).split("\n"))
    sound = all("1" not in shape or _SIGNED[decimal].fullmatch(shape) for shape in shapes)
    return sound and not _ZERO_GROUP[decimal].search(chunk)


def _unusual_cell(cell: str, decimal: DecimalMark, is_missing: Callable[[str], bool]) -> float:
    number = parse_number(cell, decimal)
    if number is not None:
        return number
    return math.nan if is_missing(cell) else math.inf
