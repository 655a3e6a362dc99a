"""Measuring an xlsx or ods file before it is unpacked.

The workbook library sets aside memory for the whole rectangle that a sheet's cells span, and ends
the process if there is not enough. A file of two kilobytes can ask for terabytes.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from xml.parsers import expat

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.formats.tables.files import limits

_CHUNK_BYTES = 1 << 18
# Cells that close at once have only a style.
_CELL = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)??r\s*=\s*["']([A-Za-z]+)(\d+)[^<>]*+(?<!/)>""")
_UNPLACED_CELL = re.compile(rb"<(?:\w+:)?c(?:\s(?![^<>]*\br\s*=)[^<>]*)?>")
_ROW = re.compile(rb"""<(?:\w+:)?row\b(?:[^<>]*?\sr\s*=\s*["'](\d+))?""")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["'](\d+)""")
_STRING_END = re.compile(rb"</(?:\w+:)?si>")
_STRING_USE = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d+)""")
_LONG_STRING = 200


def check_zip(content: bytes, progress: Progress) -> None:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = archive.infolist()
        limits.check_unpacked(sum(part.file_size for part in parts))
        names = {part.filename.lower().replace("\\", "/"): part for part in parts}
        if "content.xml" in names:
            _check_ods(archive, names["content.xml"], progress)
        if "xl/workbook.xml" in names and "xl/workbook.bin" not in names:
            strings = [part for name, part in names.items() if name.endswith("sharedstrings.xml")]
            long_strings = _long_strings(c for part in strings for c in _chunks(archive, part))
            for done, part in enumerate(parts):
                share = portion(progress, done / len(parts), (done + 1) / len(parts))
                if "media/" not in part.filename:
                    _check_worksheet(_chunks(archive, part, share), long_strings)
        elif "content.xml" not in names or "xl/workbook.bin" in names:
            raise OgiveError(
                "The file is an archive or document, not an xlsx, xls or ods workbook. "
                "Unpack it, or save the data as xlsx or CSV."
            )


def _chunks(
    archive: zipfile.ZipFile, part: zipfile.ZipInfo, progress: Progress = no_progress
) -> Iterator[bytes]:
    """A part's XML, never cut inside a tag. One that understates its size fails its checksum."""
    rest = b""
    with archive.open(part) as file:
        while piece := file.read(_CHUNK_BYTES):
            progress(file.tell() / part.file_size)
            text = rest + piece
            end = text.rfind(b"<") if text.rfind(b"<") > text.rfind(b">") else len(text)
            rest = text[end:]
            if len(rest) > limits.MAX_LINE_LENGTH:
                raise zipfile.BadZipFile("a tag has no end")
            yield text[:end]
    yield rest


def _long_strings(chunks: Iterable[bytes]) -> dict[int, int]:
    """The lengths of the long shared strings, which are copied for each cell that uses them."""
    lengths, index, length = {}, 0, 0
    for chunk in chunks:
        if any(int(count) > limits.MAX_WORKBOOK_CELLS for count in _STRING_COUNT.findall(chunk)):
            raise limits.too_large(f"{limits.MAX_WORKBOOK_CELLS:,} cells")
        *finished, rest = _STRING_END.split(chunk)
        for piece in finished:
            if length + len(piece) > _LONG_STRING:
                lengths[index] = length + len(piece)
            index, length = index + 1, 0
        length += len(rest)
    return lengths


def _check_worksheet(chunks: Iterable[bytes], long_strings: dict[int, int]) -> None:
    rows = columns = copied = row = unplaced = 0
    for chunk in chunks:
        if cells := _CELL.findall(chunk):
            columns = max(columns, *map(_column_number, {letters for letters, _ in cells}))
            rows = max(rows, *map(int, {digits for _, digits in cells}))
        # A cell without an address follows the one before it.
        pieces = _ROW.split(chunk)
        has_unplaced = _UNPLACED_CELL.search(chunk)
        for index in range(0, len(pieces), 2):
            if index:
                row, unplaced = int(pieces[index - 1] or row + 1), 0
            if has_unplaced and (found := len(_UNPLACED_CELL.findall(pieces[index]))):
                unplaced += found
                rows, columns = max(rows, row), max(columns, unplaced)
        if long_strings:
            copied += sum(long_strings.get(int(use), 0) for use in _STRING_USE.findall(chunk))
        limits.check_used_range(rows, columns)
        limits.check_unpacked(copied)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + letter - ord("A") + 1
    return number


class _OdsExtent:
    """Follows the rows and cells of an ods file, each of which may stand for many."""

    def __init__(self) -> None:
        self._row = self._column = self._width = self._area = self._earlier_area = 0
        self._row_repeats = self._copies = 1
        self._text_size = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._earlier_area += self._area
            self._row = self._width = self._area = 0
        elif tag == "table:table-row":
            self._row_repeats = max(1, int(attributes.get("table:number-rows-repeated", 1)))
            self._row, self._column = self._row + self._row_repeats, 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            repeats = max(1, int(attributes.get("table:number-columns-repeated", 1)))
            self._column, self._copies = self._column + repeats, repeats * self._row_repeats
            if any(name.startswith("office:") or name == "table:formula" for name in attributes):
                self._fill()
                self.text("".join(attributes.values()))
        elif tag == "text:s":
            self._add_text(max(1, int(attributes.get("text:c", 1))))

    def end(self, tag: str) -> None:
        if tag.endswith("table-cell"):
            self._copies = 1

    def text(self, text: str) -> None:
        self._add_text(len(text))

    def _add_text(self, length: int) -> None:
        self._text_size += length * self._copies
        limits.check_unpacked(self._text_size)

    def _fill(self) -> None:
        self._width = max(self._width, self._column)
        self._area = self._row * self._width
        limits.check_used_range(self._row, self._width)
        # All sheets are unpacked at once.
        if self._earlier_area + self._area > limits.MAX_WORKBOOK_CELLS:
            raise limits.too_large(f"{limits.MAX_WORKBOOK_CELLS:,} cells")


def _check_ods(archive: zipfile.ZipFile, part: zipfile.ZipInfo, progress: Progress) -> None:
    extent, parser = _OdsExtent(), expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = extent.start, extent.end
    parser.CharacterDataHandler = extent.text
    for chunk in _chunks(archive, part, progress):
        parser.Parse(chunk)
    parser.Parse(b"", True)
