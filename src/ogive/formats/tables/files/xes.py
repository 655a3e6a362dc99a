"""An XES event log as cells: a row for each event, with the attributes of its trace."""

import re
from collections.abc import Iterator
from dataclasses import replace
from xml.parsers import expat

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.content import Content
from ogive.formats.tables.files.decoding import CHUNK_BYTES, without_invisibles
from ogive.formats.tables.files.grid import Block, Sheet, collected
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.values.numerals import EXACT

MOST_DEPTH = 50
_BLOCK_ROWS = 2000
# Python 3.11.2 mismatches possessive groups, so these are written to have one reading.
_START = re.compile(
    r"\s*(?:(?:<\?[^>]*>|<!--(?:(?!-->).)*-->)\s*)*(?:<!DOCTYPE\s+log\b|<(?:\w+:)?log[\s>])", re.S
)
_NAMES = {
    "case:concept:name": "case",
    "concept:name": "activity",
    "lifecycle:transition": "lifecycle",
    "time:timestamp": "time",
    "org:resource": "resource",
}


def is_xes(content: Content) -> bool:
    start = content[:16_384].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    return bool(_START.match(start.decode("latin-1")))


def read_xes(content: Content, options: ReadOptions, progress: Progress) -> Sheet:
    """Row 1 holds the names, so an event's row is one more than its place in the log."""
    log = _Log()
    blocks = collected(log.blocks(content, progress))
    if not blocks:
        raise OgiveError("The XES log holds no events.")
    header = Block.from_rows([1], [[_NAMES.get(key, key) for key in log.places]])
    resolved = replace(options, header_row=1, encoding=None, delimiter=None, decimal=".")
    return Sheet([header, *blocks], resolved, is_log=True)


class _Log:
    def __init__(self) -> None:
        self.places = dict[str, int]()
        self._path = list[str]()
        self._trace, self._events = dict[int, str](), list[dict[int, str]]()
        self._finished = list[dict[int, str]]()
        self._traces, self._next_row = 0, 2
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._open
        self._parser.EndElementHandler = self._close
        self._parser.StartDoctypeDeclHandler = _refuse_doctype

    def blocks(self, content: Content, progress: Progress) -> Iterator[Block]:
        for start in range(0, len(content), CHUNK_BYTES):
            progress(start / len(content))
            is_last = start + CHUNK_BYTES >= len(content)
            try:
                self._parser.Parse(content[start : start + CHUNK_BYTES], is_last)
            except (expat.ExpatError, ValueError, LookupError) as error:
                raise OgiveError(f"The XES log is damaged or cut short: {error}.") from None
            if start - self._parser.CurrentByteIndex > limits.MAX_LINE_LENGTH:
                raise limits.too_large(f"{limits.MAX_LINE_LENGTH:,} characters in one tag")
            limits.check_shape(self._next_row + len(self._events), len(self.places))
            while len(self._finished) >= (1 if is_last else _BLOCK_ROWS):
                yield self._block()

    def _block(self) -> Block:
        events = self._finished[:_BLOCK_ROWS]
        self._finished = self._finished[_BLOCK_ROWS:]
        first, self._next_row = self._next_row, self._next_row + len(events)
        places = range(len(self.places))
        rows = [[event.get(place, "") for place in places] for event in events]
        return Block.from_rows(range(first, self._next_row), rows)

    def _open(self, tag: str, attributes: dict[str, str]) -> None:
        tag, path = tag.rpartition(":")[2], self._path
        if len(path) >= MOST_DEPTH:
            raise limits.too_large(f"{MOST_DEPTH} levels of nested attributes")
        if tag == "trace" and len(path) == 1:
            self._traces += 1
            self._trace = {self._place("case:concept:name"): str(self._traces)}
        elif tag == "event" and path[1:] in (["trace"], []):
            self._events.append({self._place("concept:name"): ""})
        elif "key" in attributes and "value" in attributes:
            if path[1:] in (["trace", "event"], ["event"]):
                self._events[-1][self._place(attributes["key"])] = _cell(tag, attributes["value"])
            elif path[1:] == ["trace"]:
                place = self._place(f"case:{attributes['key']}")
                self._trace[place] = _cell(tag, attributes["value"])
        path.append(tag)

    def _close(self, _tag: str) -> None:
        if self._path.pop() in ("trace", "event") and len(self._path) == 1:
            self._finished += (self._trace | event for event in self._events)
            self._trace, self._events = {}, []

    def _place(self, key: str) -> int:
        key = key.replace("\n", " ")
        if key not in self.places:
            limits.check_shape(0, len(self.places) + 1)
        return self.places.setdefault(key, len(self.places))


def _cell(tag: str, value: str) -> str:
    text = without_invisibles(value.replace("\n", " "))
    return EXACT + text if tag in ("int", "float") else text


def _refuse_doctype(*_declaration: object) -> None:
    """Entities can be declared only there, so none is ever expanded or fetched."""
    raise OgiveError("The XES log has a DOCTYPE, which could declare entities. Remove that line.")
