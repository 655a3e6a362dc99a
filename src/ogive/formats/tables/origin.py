"""Where a table came from and how it was understood, kept so that it can be read again."""

from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.formats.memory import release_freed_memory
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import GUESSES, Alternative, Ambiguous, ReadOptions
from ogive.formats.tables.table import Table

MOST_KEPT_BYTES = 10_000_000
NO_TABLE = Table((), np.zeros(0, np.int64))
_START_BYTES = 8000
_START_LINES = 40


@dataclass(frozen=True)
class Problem:
    """Why a file could not be read. If it is a question, `option` takes one of `choices`."""

    text: str
    option: str = ""
    choices: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, eq=False)
class Origin:
    name: str
    checksum: int
    content: NDArray[np.uint8] | None = None
    path: str = ""
    """Stands in for the `content` of a file too large to keep a second time."""
    asked: ReadOptions = field(default_factory=ReadOptions)
    found: ReadOptions = field(default_factory=ReadOptions)
    sheets: tuple[str, ...] = ()
    """Empty for a text file."""
    notes: tuple[str, ...] = ()
    start: str = ""
    """The first lines of a text file."""
    problem: Problem | None = None
    alternatives: tuple[Alternative, ...] = ()
    guesses: bool = False
    """False in projects saved before Ogive made the `GUESSES`, whose files must read as before."""

    @classmethod
    def of(cls, source: Source, path: Path | None = None) -> "Origin":
        if path and len(source.content) > MOST_KEPT_BYTES and path.is_file():
            return cls(source.name, source.checksum, path=str(path.absolute()), guesses=True)
        content = np.frombuffer(source.content[:], np.uint8)
        return cls(source.name, source.checksum, content, guesses=True)

    def source(self) -> Source:
        if self.content is not None:
            return Source(self.name, self.content.tobytes())
        if Path(self.path).is_file():
            source = Source.from_file(self.path)
            if source.checksum == self.checksum:
                return source
        raise OgiveError(
            f"“{self.path}” has been changed or moved since it was opened. Open it again."
        )


def read_origin(
    origin: Origin, source: Source, options: ReadOptions, progress: Progress = no_progress
) -> tuple[Origin, Table]:
    """A file that cannot be read this way gives an empty table and an origin with a `problem`."""
    from ogive.formats.tables.read import read_source  # slow to load, and projects do without

    try:
        reading = read_source(
            source, options if origin.guesses else replace(options, plain=GUESSES), progress
        )
    except OgiveError as error:
        question = (error.option, error.choices) if isinstance(error, Ambiguous) else ("", ())
        sheets, start = _sheets(source), _start(source, options.encoding)
        failed = replace(origin, asked=options, found=options, sheets=sheets, start=start, notes=())
        return replace(failed, alternatives=(), problem=Problem(str(error), *question)), NO_TABLE
    release_freed_memory(len(source.content))
    start = "" if reading.sheets else _start(source, reading.options.encoding)
    read = replace(origin, asked=options, found=reading.options, sheets=reading.sheets)
    read = replace(read, alternatives=reading.alternatives)
    return replace(read, notes=reading.notes, start=start, problem=None), reading.table


def _sheets(source: Source) -> tuple[str, ...]:
    from ogive.formats.tables.files.workbooks import sheet_names

    try:
        return sheet_names(source.content[:]) if source.is_workbook else ()
    except OgiveError:
        return ()


def _start(source: Source, encoding: str | None) -> str:
    from ogive.formats.tables.files.decoding import detect_encoding

    if source.is_workbook:
        return ""
    start = source.content[:_START_BYTES]
    try:
        text = start.decode(encoding or detect_encoding(source.content), "replace")
    except (OgiveError, LookupError, UnicodeError):
        return ""
    return "\n".join(text.lstrip("\ufeff").splitlines()[:_START_LINES])
