"""Finding what separates the columns of a text file."""

import csv
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ogive.formats.tables.describe import shortened
from ogive.formats.tables.options import Ambiguous, DecimalMark, ReadOptions
from ogive.formats.tables.values.cells import cell_kind, is_value

_BY_PREFERENCE = "\t;|,"
_SAMPLE_CHARACTERS = 30_000
_DIGIT = re.compile(r"\d")
_PADDED_GROUP = re.compile(r"\d[, ]0\d")


@dataclass(frozen=True)
class Sample:
    """The first lines of a file, without blank lines and comments."""

    numbers: Sequence[int]
    lines: Sequence[str]
    header_row: int | None

    @cached_property
    def start_of_data(self) -> int:
        """The first line of data: judged by its characters, as its cells are not yet known."""
        if self.header_row is not None:
            return min(int(self.header_row > 0), len(self.lines) - 1)
        holds_numbers = (len(_DIGIT.findall(s)) > sum(map(str.isalpha, s)) for s in self.lines)
        start = next((index for index, found in enumerate(holds_numbers) if found), None)
        if start is None:
            return min(1, len(self.lines) - 1)
        ends = _values_at_ends(self.lines[start])
        while start > 1 and any(ends) and _values_at_ends(self.lines[start - 1]) == ends:
            start -= 1
        return start

    def header(self) -> str | None:
        start = self.start_of_data
        return self.lines[start - 1] if start else None

    def data(self) -> Sequence[str]:
        return self.lines[self.start_of_data :]


def detect_delimiter(numbered: Sequence[tuple[int, str]], options: ReadOptions) -> str:
    """The delimiter of a file that starts with these lines: " " for blanks, "" for none."""
    sample = _sample(numbered, options.header_row)
    plausible = [delimiter for delimiter in _BY_PREFERENCE if _is_plausible(delimiter, sample)]
    best = min(plausible, key=lambda delimiter: _misfit(delimiter, sample.lines), default="")
    if best not in (",", ""):
        return best
    if _lines_are_values(sample):
        return _inside_or_between_values(best or " ", sample, options.decimal)
    return " " if _blanks_fit_better(best, sample) else best


def split_line(line: str, delimiter: str) -> list[str]:
    if not delimiter:
        return [line.strip().strip('"')]
    if delimiter == " ":
        line = line.replace("\t", " ").strip()
    return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])


def _sample(numbered: Sequence[tuple[int, str]], header_row: int | None) -> Sample:
    numbers, lines, size = [], [], 0
    for number, line in numbered:
        if size < _SAMPLE_CHARACTERS:
            numbers.append(number)
            lines.append(line[: _SAMPLE_CHARACTERS // 4])
            size += len(lines[-1])
    return Sample(numbers, lines, header_row)


def _values_at_ends(line: str) -> tuple[bool, bool]:
    words = re.findall(r'[^\s,;|"]+', line) or [""]
    return is_value(words[0]), is_value(words[-1])


def _widths(lines: Sequence[str], delimiter: str) -> Counter[int]:
    return Counter(len(split_line(line, delimiter)) for line in lines)


def _is_plausible(delimiter: str, sample: Sample) -> bool:
    data = sample.data()
    split = len(data) - _widths(data, delimiter)[1]
    in_header = len(split_line(sample.header() or "", delimiter)) > 1
    return 2 * split >= len(data) or (in_header and split > 0)


def _misfit(delimiter: str, lines: Sequence[str]) -> tuple[int, int]:
    """How many digits end up in text, and how many lines have an unusual number of cells."""
    cells = (cell for line in lines for cell in split_line(line, delimiter))
    stranded = sum(len(_DIGIT.findall(cell)) for cell in cells if not is_value(cell))
    return stranded, len(lines) - max(_widths(lines, delimiter).values())


def _lines_are_values(sample: Sample) -> bool:
    """Whether the file can be read as one column of values, allowing for a few remarks."""
    cells = [split_line(line, "")[0] for line in sample.data()]
    text = [cell for cell in cells if cell_kind(cell) == "text"]
    if any("," in cell and all(cell_kind(c) != "text" for c in cell.split(",")) for cell in text):
        return False
    return len(text) <= len(cells) / 5


def _inside_or_between_values(mark: str, sample: Sample, decimal: DecimalMark | None) -> str:
    """Tell whether lines such as 3,6 or 1 234 hold one number or two."""
    header = sample.header()
    values = [line for line in sample.data() if is_value(line)]
    widths = _widths(values, mark)
    if max(widths, default=1) == 1:
        return mark if mark == "," and not values else ""
    header_width = None if header is None else len(split_line(header, mark))
    if cell_kind(values[0]) == "time":
        if mark == "," and header_width in widths and header_width != 1:
            return mark
        # In 07:00:00,111 the comma may start milliseconds; in "May 5, 2025" it is part of the date.
        if mark == " " or not re.search(r":\d\d,\d+$", values[0]):
            return ""
    if header_width == 1 or (mark == " " and len(widths) > 1):
        return ""
    if mark == "," and header_width in widths and len(widths) == 1:
        return mark
    if header is None and (len(widths) > 1 or any(map(_PADDED_GROUP.search, values))):
        return ""
    if mark == "," and decimal:
        return "" if decimal == "," else mark
    raise _one_number_or_two(mark, sample)


def _one_number_or_two(mark: str, sample: Sample) -> Ambiguous:
    lines = zip(sample.numbers, sample.lines, strict=True)
    row, line = next((n, s) for n, s in lines if is_value(s) and len(split_line(s, mark)) > 1)
    name = "comma" if mark == "," else "space"
    return Ambiguous(
        f"Row {row} has “{shortened(line)}”, which may be one value, or columns separated by a "
        f"{name}.",
        "delimiter",
        (("", "One column"), (mark, f"Columns separated by a {name}")),
    )


def _blanks_fit_better(other: str, sample: Sample) -> bool:
    data, header = sample.data(), sample.header()
    if other and header is not None and len(split_line(header, other)) > 1:
        return False
    stranded = _misfit(" ", data)[0]
    if stranded >= _misfit(other, data)[0]:
        return False
    width = _widths(data, " ").most_common(1)[0][0]
    if header is None or width == 1:
        return width > 1
    # A one-word header above "12 kg" or "Gate 3" names a single column; above numbers, a title.
    is_numeric = all(cell_kind(cell) != "text" for cell in split_line(data[0], " "))
    return len(split_line(header, " ")) > 1 or is_numeric or header.startswith('"')
