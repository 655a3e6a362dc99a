"""The cells of an xlsx, xls or ods worksheet."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import islice

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from ogive.core.errors import Cancelled, OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.formats.tables.files import limits
from ogive.formats.tables.files.decoding import without_invisibles
from ogive.formats.tables.files.grid import Block, Sheet, collected, is_blank
from ogive.formats.tables.files.xls_size import check_xls, password_refusal
from ogive.formats.tables.files.zip_size import check_zip
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.values.cells import is_value
from ogive.formats.tables.values.numerals import EXACT

_BLOCK_CELLS = 10_000
_SAMPLE_ROWS = 200
_ISO_DURATION = re.compile(r"(-?)PT(\d+)H(\d+)M(\d+)(\.\d+)?S")


def read_workbook(content: bytes, options: ReadOptions, progress: Progress) -> Sheet:
    with _refusing_damage():
        workbook, names = _opened(content, portion(progress, 0, 0.2))
        if options.sheet is None:
            worksheet = _first_with_data(workbook, names)
        else:
            worksheet = workbook.get_sheet_by_name(_sheet_named(options.sheet, names))
        blocks = collected(_blocks(worksheet, portion(progress, 0.5, 1)))
    if not blocks:
        raise OgiveError(f"Sheet “{worksheet.name}” is empty. The sheets are: {', '.join(names)}.")
    resolved = replace(options, sheet=worksheet.name, encoding=None, delimiter=None)
    is_choice = options.sheet is None and len(names) > 1
    notes = (f"Of {len(names)} sheets, “{worksheet.name}” was read.",) if is_choice else ()
    return Sheet(blocks, resolved, names, notes)


def read_sheets(content: bytes, options: ReadOptions, progress: Progress) -> Iterator[Sheet]:
    """Each visible sheet that is not empty."""
    with _refusing_damage():
        workbook, names = _opened(content, no_progress)
    shown = {s.name for s in workbook.sheets_metadata if s.visible == SheetVisibleEnum.Visible}
    for done, name in enumerate(names):
        share = portion(progress, done / len(names), (done + 1) / len(names))
        with _refusing_damage():
            blocks = collected(_blocks(workbook.get_sheet_by_name(name), share))
        if blocks and name in shown:
            yield Sheet(blocks, replace(options, sheet=name, encoding=None, delimiter=None), names)


def sheet_names(content: bytes) -> tuple[str, ...]:
    with _refusing_damage():
        return _opened(content, no_progress)[1]


def _opened(content: bytes, progress: Progress) -> tuple[CalamineWorkbook, tuple[str, ...]]:
    (check_zip if content.startswith(b"PK") else check_xls)(content, progress)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets = workbook.sheets_metadata
    return workbook, tuple(s.name for s in sheets if s.typ == SheetTypeEnum.WorkSheet)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (OgiveError, Cancelled, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError:
        raise password_refusal() from None
    except MemoryError:
        raise OgiveError("There is not enough memory for the workbook. Save it as CSV.") from None
    # Damage surfaces as any kind of error, and a Rust panic is not even an Exception.
    except BaseException as error:
        raise OgiveError(
            "The file is damaged, or is not an xlsx, xls or ods workbook. "
            "Open it in a spreadsheet program and save it again."
        ) from error


def _sheet_named(wanted: str, names: tuple[str, ...]) -> str:
    similar = [name for name in names if name.strip().casefold() == wanted.strip().casefold()]
    if wanted not in names and not similar:
        raise OgiveError(f"There is no sheet “{wanted}”. The sheets are: {', '.join(names)}.")
    return wanted if wanted in names else similar[0]


def _first_with_data(workbook: CalamineWorkbook, names: tuple[str, ...]) -> CalamineSheet:
    """Cover pages and hidden sheets come last."""
    hidden = {s.name for s in workbook.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
    best, most = None, -1
    for name in sorted(names, key=hidden.__contains__):
        worksheet = workbook.get_sheet_by_name(name)
        if worksheet.start is None or (name in hidden and most > 0):
            continue
        rows = [cells for _, cells in islice(_rows(worksheet), _SAMPLE_ROWS)]
        with_values = sum(any(map(is_value, cells)) for cells in rows)
        if with_values >= max(3, len(rows) / 2):
            return worksheet
        if with_values > most:
            best, most = worksheet, with_values
    if best is None:
        raise OgiveError("The workbook is empty.")
    return best


def _rows(worksheet: CalamineSheet) -> Iterator[tuple[int, list[str]]]:
    if worksheet.start is None:
        return
    limits.check_shape(worksheet.height, worksheet.width)
    # The library includes the empty rows above the data, though not the empty columns before them.
    for number, row in enumerate(worksheet.iter_rows(), 1):
        if row.count("") < len(row):
            cells = list(map(_as_text, row))
            if not all(map(is_blank, cells)):
                yield number, cells


def _blocks(worksheet: CalamineSheet, progress: Progress) -> Iterator[Block]:
    rows, last = _rows(worksheet), (worksheet.end or (0, 0))[0] + 1
    while batch := list(islice(rows, 1 + _BLOCK_CELLS // max(1, worksheet.width))):
        progress(min(1, batch[-1][0] / last))
        yield Block.from_rows([number for number, _ in batch], [cells for _, cells in batch])


def _as_text(value: object) -> str:
    """The cell as a text file would have it, so that one parser serves both."""
    if isinstance(value, float):
        return EXACT + repr(value).removesuffix(".0")
    if isinstance(value, str) and (parts := _ISO_DURATION.fullmatch(value)):
        # The library leaves an ods file's durations as text if they are negative or pass a day.
        return f"{parts[1]}0 days {parts[2]}:{parts[3]:0>2}:{parts[4]:0>2}{parts[5] or ''}"
    if isinstance(value, str):
        return without_invisibles(value.replace("\n", " ").replace(EXACT, " "))
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, timedelta):
        # Days, even none, mark the cell as a duration.
        length = abs(value)
        clock = (datetime.min + length % timedelta(days=1)).time()
        sign = "" if value == length else "-"
        return f"{sign}{length.days} days {clock}"
    if isinstance(value, datetime | time):
        return value.isoformat()
    return str(value)
