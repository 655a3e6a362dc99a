"""Cutting a text file into rows and cells."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress
from ogive.core.wording import listed_rows
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.content import Content
from ogive.formats.tables.files.decoding import check_is_text, detect_encoding, text_chunks
from ogive.formats.tables.files.delimiters import detect_delimiter, split_line
from ogive.formats.tables.files.grid import BLANKS, Block, Row, Sheet, collected, is_blank
from ogive.formats.tables.files.regular_lines import regular_block
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.values.cells import cell_kind, is_value
from ogive.formats.tables.values.numerals import shows_thousands

_SAMPLE_LINES = 200
# Decoding removes this character, so it can stand for "no delimiter" and for "the end".
_UNUSED = "\x1f"
_HINT = re.compile(r'"?sep=([^\w"])"?[,;\s]*', re.I)
_NOT_ERROR_VALUES = r"(?!N/?[AV]\b|[A-Z/0]+[!?]|#{3,}(?:[,;\t|]|$))"
_COMMENTS = r"//|% |```|\"?sep=|(?=[-=+|: ]*+$).*?(?:----|====|--- ?\|)"
_RUNS_OF_BLANKS = re.compile("  +")
_OPEN_CELL = re.compile(r'(?:^|[,;\t|])"(?:[^"]|"")*$')
_LIST_LINE = 50_000


@dataclass
class _Splitter:
    """Turns lines into blocks, and remembers the comments that it left out."""

    delimiter: str
    comment: str
    header_row: int | None
    comments: list[Row] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._mark = self.delimiter or _UNUSED
        self._blanks = f'{BLANKS}"{self._mark}'
        blank = re.escape(self._blanks.replace("\n", ""))
        self._is_comment = re.compile(rf" *+(?:{self.comment})").match
        self._skippable = re.compile(
            rf"\n(?!\d)(?:[{blank}]*+\n| *+(?:{self.comment}))", re.M | re.A
        )

    def blocks(self, chunks: Iterable[str]) -> Iterator[Block]:
        first, unfinished = 1, ""
        for chunk in chunks:
            text = unfinished + (_single_spaced(chunk) if self.delimiter == " " else chunk)
            if block := regular_block(text, self._mark, first, self._skippable):
                first, unfinished = first + len(block.rows), ""
            else:
                block, unfinished = self._irregular_block(text, first)
                first += text.count("\n") - unfinished.count("\n")
            if block:
                yield block
        if unfinished:
            raise _open_quote(first)

    def _irregular_block(self, text: str, first: int) -> tuple[Block | None, str]:
        """The block, and the last lines if they end inside quotes."""
        if is_blank(text):
            return None, ""
        lines = text.split("\n")[:-1]
        starts, records, end = self._records(lines, first)
        if self._skippable.search("\n" + text):
            pairs = zip(starts, records, strict=True)
            kept = [(s, cells) for s, cells in pairs if self._keep(first + s, lines[s], cells)]
            starts, records = [start for start, _ in kept], [cells for _, cells in kept]
        block = Block.from_rows(np.add(starts, first), records) if records else None
        return block, "".join(f"{line}\n" for line in lines[end:])

    def _records(self, lines: list[str], first: int) -> tuple[Sequence[int], list[list[str]], int]:
        """The line where each complete record starts, its cells, and the line after the last."""
        if not any('"' in line for line in lines):
            return range(len(lines)), [line.split(self._mark) for line in lines], len(lines)
        reader = csv.reader([*lines, '""'], delimiter=self._mark, skipinitialspace=True)
        starts, records = [0], []
        try:
            for cells in reader:
                records.append(cells)
                starts.append(reader.line_num)
        except csv.Error:
            raise _open_quote(first + starts[-1]) from None
        # The added line is a record of its own unless an open quote has swallowed it.
        del starts[-1], records[-1]
        for index in np.flatnonzero(np.diff(starts) > 1).tolist():
            spanned = lines[starts[index] : starts[index + 1]]
            records[index] = self._multiline_record(spanned, first + starts[index])
        return starts[:-1], records, starts[-1]

    def _multiline_record(self, lines: list[str], row: int) -> list[str]:
        """Strictly read, lest two stray quotes swallow the rows between them."""
        spaced = (f"{line} " for line in lines[:-1])
        reader = csv.reader(
            [*spaced, lines[-1].rstrip()], delimiter=self._mark, skipinitialspace=True, strict=True
        )
        try:
            return next(reader)
        except csv.Error:
            raise _open_quote(row) from None

    def _keep(self, number: int, line: str, cells: list[str]) -> bool:
        if self._is_comment(line) and number != self.header_row:
            self.comments.append(Row(number, cells))
            return False
        return bool(line.strip(self._blanks))


def read_text(source: Source, options: ReadOptions, progress: Progress) -> Sheet:
    encoding = options.encoding or detect_encoding(source.content)
    check_is_text(next(text_chunks(source.content, encoding), "")[:10_000])
    comment = _comment_pattern(_first_lines(source.content, encoding, _COMMENTS))
    lines = _first_lines(source.content, encoding, comment)
    if not lines:
        raise _no_data()
    delimiter = options.delimiter
    if delimiter is None:
        delimiter = _delimiter(source, encoding, lines, options)
    splitter = _Splitter(delimiter, comment, options.header_row)
    chunks = text_chunks(source.content, encoding, progress)
    resolved = replace(options, sheet=None, encoding=encoding, delimiter=delimiter)
    if not options.header_row and _is_list(source, lines, delimiter):
        blocks = collected(_listed(chunks, delimiter, comment))
        return Sheet(blocks, resolved, notes=("The values were read as one list.",), is_list=True)
    blocks = collected(splitter.blocks(chunks))
    if not blocks:
        raise _no_data()
    notes = _notes(splitter.comments, encoding if options.encoding is None else "utf")
    return Sheet(blocks, resolved, notes=notes, comments=splitter.comments)


def _first_lines(content: Content, encoding: str, comment: str) -> list[tuple[int, str]]:
    is_skipped = re.compile(rf' *+(?:{comment})|[{BLANKS}"|]*$').match

    def numbered() -> Iterator[tuple[int, str]]:
        first = 1
        for chunk in text_chunks(content, encoding):
            if not is_blank(chunk):
                yield from enumerate(chunk.split("\n")[:-1], first)
            first += chunk.count("\n")
            limits.check_shape(first, 1)

    return list(islice((pair for pair in numbered() if not is_skipped(pair[1])), _SAMPLE_LINES))


def _comment_pattern(lines: Sequence[tuple[int, str]]) -> str:
    """A # starts a comment, unless it starts the rows themselves, as in #1042."""
    numbered = sum(bool(re.match(r"#\w+[,;\t|]", line)) for _, line in lines)
    if numbered > max(1, len(lines) / 2):
        return rf"# |{_COMMENTS}"
    return rf"#(?![,;\t|]){_NOT_ERROR_VALUES}|{_COMMENTS}"


def _delimiter(
    source: Source, encoding: str, lines: Sequence[tuple[int, str]], options: ReadOptions
) -> str:
    first_line = next(text_chunks(source.content, encoding)).partition("\n")[0]
    if hint := _HINT.fullmatch(first_line):
        return hint[1]
    if _is_arena(source) and _starts_with_values(lines, " "):
        return " " if any(len(line.split(None, 1)) > 1 for _, line in lines) else ""
    table = [pair for pair in lines if pair[0] >= (options.header_row or 0)]
    return detect_delimiter(_whole_records(table or lines), options)


def _whole_records(lines: Sequence[tuple[int, str]]) -> list[tuple[int, str]]:
    """The lines of a quoted cell as one, since its own lines show no delimiter."""
    records, index = [], 0
    while index < len(lines):
        (number, line), last = lines[index], index
        if line.count('"') % 2 and _OPEN_CELL.search(line):
            odd = (
                later for later in range(index + 1, len(lines)) if lines[later][1].count('"') % 2
            )
            last = next(odd, index)
        records.append((number, " ".join(text for _, text in lines[index : last + 1])))
        index = last + 1
    return records


def _is_list(source: Source, lines: Sequence[tuple[int, str]], delimiter: str) -> bool:
    """Arena's lists have any number of values on a line. So has a single row of numbers."""
    if _is_arena(source) and delimiter == " ":
        return _starts_with_values(lines, delimiter)
    cells = _first_cells(lines, delimiter)
    return len(lines) == 1 and len(cells) > 2 and all(cell_kind(c) == "number" for c in cells)


def _is_arena(source: Source) -> bool:
    return source.name.lower().endswith(".dst")


def _starts_with_values(lines: Sequence[tuple[int, str]], delimiter: str) -> bool:
    return all(map(is_value, _first_cells(lines, delimiter)))


def _first_cells(lines: Sequence[tuple[int, str]], delimiter: str) -> list[str]:
    return split_line(lines[0][1][:_LIST_LINE], delimiter)[:_SAMPLE_LINES]


def _listed(chunks: Iterable[str], delimiter: str, comment: str) -> Iterator[Block]:
    is_comment, first = re.compile(rf" *+(?:{comment})").match, 1
    for chunk in chunks:
        rows, cells = list[int](), list[str]()
        for number, line in enumerate(chunk.split("\n"), first):
            if not is_blank(line) and not is_comment(line):
                found = line.split() if delimiter == " " else _split_long_line(line, delimiter)
                rows += [number] * len(found)
                cells += found
        first += chunk.count("\n")
        for start in range(0, len(cells), _LIST_LINE):
            part = slice(start, start + _LIST_LINE)
            yield Block(np.array(rows[part], dtype=np.int64), ["\n".join(cells[part])])


def _split_long_line(line: str, delimiter: str) -> list[str]:
    if delimiter == "," and ", " in line and '"' not in line and shows_thousands(line):
        return line.split(", ")
    try:
        return split_line(line, delimiter)
    except csv.Error:
        return line.split(delimiter)


def _single_spaced(text: str) -> str:
    text = _RUNS_OF_BLANKS.sub(" ", text.replace("\t", " "))
    return text.replace(" \n", "\n").replace("\n ", "\n").removeprefix(" ")


def _notes(comments: Sequence[Row], encoding: str) -> tuple[str, ...]:
    notes = []
    if not encoding.startswith("utf"):
        notes.append(f"The text was read as {encoding}. If letters look wrong, set the encoding.")
    rows = [row.number for row in comments if not row.cell(0).lower().startswith("sep=")]
    if rows:
        notes.append(f"Comments were skipped: {listed_rows(rows)}.")
    return tuple(notes)


def _open_quote(row: int) -> OgiveError:
    return OgiveError(f"Row {row} opens a quotation mark that is not closed. Remove or close it.")


def _no_data() -> OgiveError:
    return OgiveError("The file holds no data, only blank lines or comments.")
