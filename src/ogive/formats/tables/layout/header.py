"""Finding where the table starts, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

from ogive.core.errors import OgiveError
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.files.grid import Row, Sheet, first_rows, is_blank, rows_after
from ogive.formats.tables.values.cells import (
    CellKind,
    MissingMarks,
    cell_kind,
    clean_text,
    is_value,
)
from ogive.formats.tables.values.numerals import shows_thousands

_SAMPLE_ROWS = 200
_SAMPLE_CELLS = 10_000
_LONGEST_PREAMBLE = 40
_YEAR = re.compile(r"\s*(19|20)\d\d\s*")
_SPOILED_VALUE = re.compile(r"^#[A-Z/0]+[!?]$|^\W*(\w+\W+)?\d{1,3}([.,]\d+)?\W*\w{0,4}$")
_GROUPED = re.compile(r"\d,\d{3}(?!\d)")
_BRACKETED = re.compile(r"\s*(\[.*\]|\(.*\))\s*")
_UNIT = re.compile(
    r"\s*(in )?(units?|[mµ]?s|secs?|seconds|mins?|minutes|h|hrs?|hours|d|days|[kcmµ]?[mgl]|t|kwh?"
    r"|°[cf]|%|[$€£]|usd|eur|pcs|pp[mb]|mph|\w{1,3}/\w{1,3}|-)\s*",
    re.I,
)


@dataclass(frozen=True)
class Layout:
    header: Row | None
    last_skipped: int
    """The data start below this row of the file."""
    value_columns: frozenset[int]
    """The columns that hold numbers or times."""
    width: int
    """The number of cells that a row is expected to have."""
    notes: tuple[str, ...] = ()
    titles: tuple[int, ...] = ()
    """The rows above the table that were skipped."""
    first_values: Row | None = None
    """The cells of the header's row that are data."""
    groups: tuple[str, ...] = ()
    """What the upper of two rows of names says above each column."""
    single_header: Row | None = None
    """The one of those two rows that would pass for the header alone."""


class _Profile:
    """What the rows of data look like, judged from the first rows of the file."""

    def __init__(self, rows: Sequence[Row], marks: MissingMarks) -> None:
        self.rows = rows
        self._kinds = {row.number: [cell_kind(c, marks) for c in row.cells] for row in rows}
        body = [row for row in rows if {"number", "time"} & {*self._kinds[row.number]}] or rows
        extents = Counter(max(row.filled(), default=0) + 1 for row in body)
        self.width = max(extents, key=lambda extent: (extents[extent], extent))
        self.values: dict[int, CellKind] = {}
        self.used = set[int]()
        for index in range(max(extents)):
            kinds = Counter(self._kind(row, index) for row in body)
            del kinds["missing"]
            if kinds:
                self.used.add(index)
                if 2 * kinds["text"] <= kinds.total():
                    self.values[index] = "time" if kinds["time"] > kinds["number"] else "number"

    def _kind(self, row: Row, index: int) -> CellKind:
        kinds = self._kinds[row.number]
        return kinds[index] if index < len(kinds) else "missing"

    def matches(self, row: Row) -> int:
        return sum(self._kind(row, index) == kind for index, kind in self.values.items())

    def words(self, row: Row) -> int:
        """How many cells hold words where the data have values."""
        return sum(self._kind(row, index) == "text" for index in self.values)

    def is_data(self, row: Row) -> bool:
        if self._has_years_for_names(row):
            return False
        if self.matches(row):
            return self.matches(row) > self.words(row) and not self._is_setting(row)
        return all(kind == "missing" for kind in self._kinds[row.number])

    def name_count(self, row: Row) -> int:
        """How many of the columns the row could name."""
        return len(self.used.intersection(row.filled()))

    def _is_setting(self, row: Row) -> bool:
        """Such as "Samples:, 272" above the table."""
        return row.cell(min(row.filled(), default=0)).rstrip().endswith((":", "="))

    def _has_years_for_names(self, row: Row) -> bool:
        numeric = [index for index in self.values if self._kind(row, index) == "number"]
        if len(numeric) < 2 or not all(_YEAR.fullmatch(row.cell(index)) for index in numeric):
            return False
        years = [int(row.cell(index).strip()) for index in numeric]
        others = (other.cell(i) for other in self.rows if other is not row for i in numeric)
        return years == sorted(set(years)) and not any(map(_YEAR.fullmatch, others))


def find_layout(sheet: Sheet, marks: MissingMarks) -> Layout:
    width = max(len(block.columns) for block in sheet.blocks)
    size = max(20, min(_SAMPLE_ROWS, _SAMPLE_CELLS // width))
    if sheet.options.header_row is not None:
        return _given_layout(sheet, sheet.options.header_row, size, marks)
    rows = first_rows(sheet.blocks, size)
    profile = _Profile(rows, marks)
    start = _start_of_data(profile)
    header = _header_among(rows[:start], profile)
    skipped = [row for row in rows[:start] if header is None or row.number <= header.number]
    titles = [row.number for row in skipped if row is not header]
    last_skipped = skipped[-1].number if skipped else 0
    if header is None:
        header = _commented_header(sheet.comments, rows[start].number, profile)
    return replace(_layout(sheet, header, last_skipped, profile), titles=tuple(titles))


def column_names(header: Row | None, indices: Sequence[int]) -> list[str]:
    """Distinct names for the columns at these positions."""
    given = [header.cell(index) if header else "" for index in indices]
    wanted = [
        f"Column {index - indices[0] + 1}" if is_blank(name) else clean_text(name)
        for index, name in zip(indices, given, strict=True)
    ]
    names, taken = dict[str, None](), set(wanted)
    for name in wanted:
        if name in names:
            name = next(new for n in count(2) if (new := f"{name} ({n})") not in taken)
            taken.add(name)
        names[name] = None
    return list(names)


def _given_layout(sheet: Sheet, number: int, size: int, marks: MissingMarks) -> Layout:
    header, is_spaced = None, sheet.options.delimiter == " "
    if number:
        holding = (block for block in sheet.blocks if number <= block.rows[-1])
        rows = next((block.to_rows() for block in holding), [])
        header = next((row for row in rows if row.number == number), None)
        if header is None:
            raise OgiveError(f"Row {number} is empty, so it cannot hold the column names.")
        if header.cell(0).startswith("#") and (header.cell(0) != "#" or is_spaced):
            header = _uncommented(header)
    body = first_rows(rows_after(sheet.blocks, number), size)
    if not body:
        raise no_data_below(number)
    profile = _Profile(body, marks)
    return _layout(sheet, header, number, profile)


def no_data_below(number: int) -> OgiveError:
    return OgiveError(f"The file has no rows of data below the column names in row {number}.")


def _layout(sheet: Sheet, header: Row | None, last_skipped: int, profile: _Profile) -> Layout:
    notes = []
    below = next((row for row in profile.rows if row.number > last_skipped), None)
    if header and below and not profile.matches(below) and _holds_units(below, profile):
        last_skipped = below.number
        notes.append(f"Row {below.number} holds units and was skipped.")
    named = max(header.filled(), default=0) + 1 if header else 0
    if header and sheet.options.delimiter == " " and named != profile.width:
        if named == profile.width - 1 and _starts_with_row_names(profile):
            header = Row(header.number, ["", *header.cells])
        elif named < profile.width or named > max(profile.used, default=0) + 1:
            notes.append(f"The words in row {header.number} do not match the columns one to one.")
            header, named = Row(header.number, []), 0
    if 0 < named < profile.width and sheet.options.delimiter == ",":
        _refuse_split_numbers(profile, named)
    width = max(profile.width, named)
    return Layout(header, last_skipped, frozenset(profile.values), width, tuple(notes))


def _refuse_split_numbers(profile: _Profile, named: int) -> None:
    """Unquoted thousands in most rows would pass for a further column that has no name."""
    longer = (row for row in profile.rows if max(row.filled(), default=0) >= named)
    lines = {row.number: ",".join(row.cells).rstrip(",") for row in longer}
    plain = [number for number, line in lines.items() if shows_thousands(line)]
    if plain and all(map(_GROUPED.search, lines.values())):
        raise OgiveError(
            f"Row {plain[0]} has “{shortened(lines[plain[0]])}”, which is more cells than there "
            "are names. Put numbers such as 1,000 in quotes, or remove their commas. If it is a "
            "further column, give it a name."
        )


def _starts_with_row_names(profile: _Profile) -> bool:
    """R writes row names, 1, 2, 3 unless they are words, without a name for their column."""
    cells = [row.cell(0) for row in profile.rows if profile.is_data(row)]
    return 0 not in profile.values or cells == [str(n + 1) for n in range(len(cells))]


def _start_of_data(profile: _Profile) -> int:
    """The position of the first row of data among the sampled rows."""
    rows = profile.rows
    if not profile.values:
        return 1 + max(
            range(len(rows[:_LONGEST_PREAMBLE])), key=lambda i: profile.name_count(rows[i])
        )
    data = [index for index, row in enumerate(rows) if profile.is_data(row)]
    if not data:
        return min(1, len(rows) - 1)
    # Details of an export, such as "Samples, 272", look like data but stand above a fuller header.
    best = max(map(profile.name_count, rows[: data[0]]), default=0)
    for index in range(data[0] + 1, min(_LONGEST_PREAMBLE, data[len(data) // 2])):
        row, above = rows[index], rows[:index]
        if profile.matches(row) or profile.words(row) < len(profile.values):
            continue
        is_apart = row.number > above[-1].number + 1 and profile.name_count(row) > max(1, best)
        if is_apart or profile.name_count(row) > max(map(profile.name_count, above)):
            return next(later for later in data if later > index)
    return data[0]


def _header_among(rows: Sequence[Row], profile: _Profile) -> Row | None:
    """The row that names most columns: of equals, the lowest that is not units or data."""
    if not rows:
        return None
    most = max(map(profile.name_count, rows))
    equals = [row for row in rows if profile.name_count(row) == most]
    if 2 * most < len(profile.used) and most < 2:
        return None
    # Above several columns, one cell alone is a title unless it names the only column of values.
    if most == 1 and len(profile.used) > 1 and equals[-1].filled() == [min(profile.used)]:
        return equals[-1] if set(profile.values) == {min(profile.used)} else None
    header = equals.pop()
    while equals and equals[-1].number == header.number - 1 and _is_below_header(header, profile):
        header = equals.pop()
    return header


def _is_below_header(row: Row, profile: _Profile) -> bool:
    if profile.matches(row) or _holds_units(row, profile):
        return True
    # Such as "#DIV/0!", "about 5" or "n/a" in the first row of data.
    if all(stands_for_value(row.cell(index)) for index in profile.values):
        return bool(profile.values)
    labels = ((index, row.cell(index)) for index in profile.used.difference(profile.values))
    later = [other for other in profile.rows if other.number > row.number]
    return any(cell and cell == other.cell(index) for index, cell in labels for other in later)


def stands_for_value(cell: str) -> bool:
    is_marked_missing = cell_kind(cell) == "missing" and not is_blank(cell)
    return is_marked_missing or bool(_SPOILED_VALUE.search(cell))


def _holds_units(row: Row, profile: _Profile) -> bool:
    cells = [row.cell(index) for index in row.filled()]
    if all(map(_BRACKETED.fullmatch, cells)):
        return not any(map(is_value, cells))
    # Under a title, a lone "seconds" is the name.
    is_unit = (_UNIT.fullmatch(cell) or _BRACKETED.fullmatch(cell) for cell in cells)
    return len(profile.used) > 1 and all(is_unit)


def _commented_header(comments: Sequence[Row], first_data: int, profile: _Profile) -> Row | None:
    """NumPy and gnuplot write the names as a comment just above the data."""
    row = next((_uncommented(c) for c in comments if c.number == first_data - 1), None)
    if row is None or len(row.filled()) != profile.width:
        return None
    cells = [row.cell(index) for index in row.filled()]
    is_names = all(cell_kind(c) == "text" and c.strip()[:1].isalpha() for c in cells)
    is_prose = any(len(cell.split()) > min(3, profile.width) or "=" in cell for cell in cells)
    return row if is_names and not is_prose else None


def _uncommented(row: Row) -> Row:
    first = row.cell(0).lstrip("#% ")
    return Row(row.number, [first, *row.cells[1:]] if first else row.cells[1:])
