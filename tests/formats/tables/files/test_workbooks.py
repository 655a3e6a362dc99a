import contextlib
import io
import struct
import zipfile
from datetime import UTC, date, datetime, time, timedelta

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from ogive.core.errors import OgiveError
from ogive.formats.tables.files import limits
from ogive.formats.tables.options import Ambiguous

END_OF_CHAIN, FREE = 0xFFFFFFFE, 0xFFFFFFFF


def xlsx(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def edited(workbook, old, new):
    with zipfile.ZipFile(io.BytesIO(workbook)) as archive:
        return zipped({name: archive.read(name).replace(old, new) for name in archive.namelist()})


def ods(repeats=1, columns=1):
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    content = f"""<office:document-content {spaces}><office:body><office:spreadsheet>
        <table:table table:name="Data"><table:table-row><table:table-cell
        office:value-type="string"><text:p>x</text:p></table:table-cell></table:table-row>
        <table:table-row table:number-rows-repeated="{repeats}"><table:table-cell
        table:number-columns-repeated="{columns}" office:value-type="float" office:value="1.234"
        /></table:table-row><table:table-row table:number-rows-repeated="1048000"><table:table-cell
        table:number-columns-repeated="16384"/></table:table-row></table:table>
        </office:spreadsheet></office:body></office:document-content>"""
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "META-INF/manifest.xml": "<m/>", "content.xml": content})


def xls(numbers, last_row=3):
    """The least that makes a BIFF8 workbook, from (row, column, value) triples."""

    def record(kind, layout="", *values):
        data = struct.pack(f"<{layout}", *values)
        return struct.pack("<2H", kind, len(data)) + data

    def entry(name, kind, child, start, size):
        title = f"{name}\0".encode("utf-16-le")
        return struct.pack(
            "<64sH2B3I36xIQ", title, len(title), kind, 1, FREE, FREE, child, start, size
        )

    stream = record(0x809, "2H12x", 0x600, 5) + record(0x85, "I2x2B4s", 40, 4, 0, b"Data")
    stream += record(0x0A) + record(0x809, "2H12x", 0x600, 16)
    stream += record(0x200, "2I2H2x", 0, last_row, 0, 1)
    stream += b"".join(record(0x203, "2H2xd", *number) for number in numbers) + record(0x0A)
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack("<16x5H6x", 62, 3, 0xFFFE, 9, 6)
    header += struct.pack("<10I", 0, 1, 1, 0, 4096, END_OF_CHAIN, 0, END_OF_CHAIN, 0, 0)
    table = struct.pack("<10I", 0xFFFFFFFD, END_OF_CHAIN, *range(3, 10), END_OF_CHAIN)
    directory = entry("Root Entry", 5, 1, END_OF_CHAIN, 0) + entry("Workbook", 2, FREE, 2, 4096)
    sectors = header.ljust(512, b"\xff") + table.ljust(512, b"\xff") + directory.ljust(512, b"\0")
    return sectors + stream.ljust(4096, b"\0")


def test_cells_of_every_type(read, cells):
    moment = datetime(2025, 3, 4, 8, 30)
    row = [1.234, moment, date(2025, 3, 4), time(8, 30), timedelta(hours=30), True, "two\nlines"]
    workbook = xlsx(Data=[[], [None, "Title"], [None, *"abcdefg"], [None, *row]])
    stamp = moment.replace(tzinfo=UTC).timestamp()
    values = [1.234, stamp, stamp - 30600, 30600, 108000, "TRUE", "two lines"]
    assert cells(workbook) == {name: [value] for name, value in zip("abcdefg", values, strict=True)}
    table = read(workbook).table
    assert [c.kind for c in table.columns[1:5]] == ["timestamp", "timestamp", "clock", "duration"]
    assert table.rows.tolist() == [4]


def test_stored_numbers_do_not_depend_on_the_decimal_mark(cells):
    assert cells(xlsx(Data=[["x"], [1.234], ["2,5"], ["1.234"]])) == {"x": [1.234, 2.5, 1234]}
    with pytest.raises(Ambiguous):
        cells(xlsx(Data=[["x"], [1.5], ["1,234"]]))


def test_choice_of_sheet(read):
    workbook = xlsx(Empty=[], Notes=[["Read me"], ["Version", 2]], Data=[["x"], [1], [2], [5]])
    reading = read(workbook)
    assert (reading.sheets, reading.options.sheet) == (("Empty", "Notes", "Data"), "Data")
    assert read(workbook, sheet="notes").options.sheet == "Notes"
    with pytest.raises(OgiveError, match=r"no sheet “Other”.*Empty, Notes, Data"):
        read(workbook, sheet="Other")
    with pytest.raises(OgiveError, match="“Empty” is empty"):
        read(workbook, sheet="Empty")


def test_ods(cells):
    assert cells(ods(repeats=2)) == {"x": [1.234, 1.234]}


def test_xls(cells):
    assert cells(xls([(0, 0, 1.5), (1, 0, 2.25)])) == {"Column 1": [1.5, 2.25]}


SMALL = xlsx(Data=[["x"], [1], [2]])
INFLATING = {
    "far cell": edited(SMALL, b'r="A3"', b'r="XFD1048576"'),
    "far row": edited(edited(SMALL, b' r="A3"', b""), b'row r="3"', b'row r="2000000000"'),
    "repeated rows": ods(repeats=10**9),
    "repeated cells": ods(repeats=10**6, columns=1000),
}


@pytest.mark.parametrize("workbook", INFLATING.values(), ids=INFLATING)
def test_inflating_workbooks_are_refused(read, workbook):
    with pytest.raises(OgiveError, match="Ogive reads"):
        read(workbook)


def test_the_unpacked_size_is_limited(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 100_000)
    with pytest.raises(OgiveError, match="when unpacked"):
        read(edited(SMALL, b"<sheetData>", b"<sheetData>" + b" " * 100_000))


@pytest.mark.parametrize(
    "workbook",
    [SMALL[:-40], xls([])[:700], xls([(0, 0, 1), (65535, 65535, 1)]), xls([], last_row=2**32 - 1)],
    ids=["cut xlsx", "cut xls", "far cell in xls", "huge xls"],
)
def test_damaged_workbooks_are_refused(read, workbook):
    with pytest.raises(OgiveError, match="damaged"):
        read(workbook)


def test_other_archives_are_refused(read):
    with pytest.raises(OgiveError, match="archive or document"):
        read(zipped({"data.csv": "x\n1\n"}))


@given(st.sampled_from([SMALL, ods(), xls([(0, 0, 1.5)])]), st.integers(0, 1700), st.binary())
def test_any_damage_is_read_or_refused(read, workbook, position, damage):
    with contextlib.suppress(OgiveError):
        read(workbook[:position] + damage + workbook[position + len(damage) :])


def test_ods_durations_past_a_day(cells):
    as_time = edited(
        ods(), b'"float" office:value="1.234"', b'"time" office:time-value="PT30H05M00S"'
    )
    assert cells(as_time) == {"x": [108300]}


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
def test_times_past_a_day_in_a_clock_format(read, epoch):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.epoch = epoch
    for row, days in enumerate([1.25, 0.25, 0.5, 1, 0.75], 1):
        book.active.cell(row, 1, days).number_format = "h:mm"
    book.save(file)
    (column,) = read(file.getvalue()).table.columns
    assert (column.kind, (column.values / 3600).tolist()) == ("duration", [30, 6, 12, 24, 18])


def test_dates_of_1900_stay_dates(read):
    workbook = xlsx(Data=[["day"], *([date(1900, 1, day)] for day in (2, 3, 4))])
    assert read(workbook).table.column("day").kind == "timestamp"


def test_invisible_marks_and_error_cells(cells):
    workbook = xlsx(Data=[["x", "y"], ["\u200e5", 1], ["#DIV/0!", 2], ["7\u200b", 3]])
    assert cells(workbook)["x"] == [5, None, 7]


@pytest.mark.parametrize("state", [b"hidden", b"veryHidden"])
def test_hidden_sheets_come_last(read, state):
    rows = [["x"], [1], [2], [5]]
    workbook = edited(
        xlsx(Old=rows, New=rows), b'sheetId="1" state="visible"', b'sheetId="1" state="%b"' % state
    )
    assert read(workbook).options.sheet == "New"
