"""The public function: reference files, refusals, limits and progress."""

import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ogive.core.errors import Cancelled, OgiveError
from ogive.formats.tables.files import limits
from ogive.formats.tables.read import Source, read_source, read_table

PIECES = [
    *',;\t| "\n\n\n\r.-:/#(%\0é−',
    *("0", "1", "12", "234", "2025", "1e9", "x", "NA", "inf", "Total", "Mar", "PM", "sep="),
    *("03/04/2025", "8:30", "1,234", "1.5", "9999-12-31 24:00"),
]
OPTIONS = st.fixed_dictionaries(
    {},
    optional={
        "delimiter": st.sampled_from(["", " ", ",", ";", "-", "\\", "]"]),
        "decimal": st.sampled_from(".,"),
        "header_row": st.integers(0, 3),
        "name": st.just("list.dst"),
    },
)


@pytest.mark.parametrize("case", ["arena_dst", "semicolon_decimal_comma", "xlsx_offset_header"])
def test_messy_reference_files(reference_data, expected, case):
    entry = expected["messy"][case]
    for reading in entry["readings"]:
        missing = -200 if "treated as missing" in reading.get("note", "") else ()
        table = read_table(reference_data / entry["file"], missing=missing)
        values = table[reading["column"] or "Column 1"]
        values = values[~np.isnan(values)]
        found = [len(values), values.mean(), values.min(), values.max()]
        assert found == pytest.approx([reading[key] for key in ("n", "mean", "min", "max")])


def test_clean_reference_files_keep_every_row_and_name(reference_data):
    for path in reference_data.glob("*.csv"):
        header, *lines = path.read_text(encoding="utf-8").splitlines()
        reading = read_source(Source.from_file(path))
        assert (reading.table.names, len(reading.table)) == (header.split(","), len(lines))
        assert reading.notes == ()


def test_columns_come_in_the_order_asked_and_are_read_only(examples):
    table = read_table(
        examples / "faithful.csv", columns=["waiting", "eruptions"], missing=[79, "x"]
    )
    assert table.names == ["waiting", "eruptions"]
    assert np.isnan(table["waiting"][0])
    assert not table["waiting"].flags.writeable


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"sheet": 1}, "by its name"),
        ({"sheet": "Data"}, "text file"),
        ({"encoding": "klingon"}, "not a known encoding"),
        ({"encoding": "hex"}, "not a known encoding"),
        ({"delimiter": ";;"}, "one character"),
        ({"decimal": ";"}, "decimal mark"),
        ({"dates": "ydm"}, "order of dates"),
        ({"header_row": -1}, "header row"),
        ({"missing": [None]}, "codes for missing"),
        ({"columns": []}, "one or more names"),
        ({"columns": "wait"}, "no column “wait”.*eruptions, waiting"),
    ],
)
def test_bad_arguments(examples, options, cause):
    with pytest.raises(OgiveError, match=cause):
        read_table(examples / "faithful.csv", **options)


def test_bad_paths(tmp_path):
    for path, cause in [
        (tmp_path, "folder"),
        (tmp_path / "x", "no file"),
        (None, "path of a file"),
    ]:
        with pytest.raises(OgiveError, match=cause):
            read_table(path)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b" \n,,\n# nothing\n", "no data"),
        (b"x,y\n", "no rows of data"),
        (bytes(range(256)), "binary"),
        (bytes(100), "binary|no data"),
        (b"%PDF-1.7", "PDF"),
        (b"<!DOCTYPE html><table>", "web page"),
        ("x\n1\n".encode("utf-16")[:-1], "damaged"),
    ],
)
def test_files_without_a_table(read, content, cause):
    with pytest.raises(OgiveError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("limit", "cause"),
    [("MAX_BYTES", "MB"), ("MAX_ROWS", "rows"), ("MAX_COLUMNS", "columns"), ("MAX_CELLS", "cells")],
)
def test_limits(read, monkeypatch, limit, cause):
    monkeypatch.setattr(limits, limit, 2)
    with pytest.raises(OgiveError, match=f"more than . {cause}"):
        read("a,b,c\n" + "1.5,2,3\n" * 5)


def test_progress_rises_to_one_and_can_cancel():
    source, fractions = Source.from_text("x,t\n" + "1.5,8:30\n" * 40_000), []
    read_source(source, progress=fractions.append)
    assert fractions == sorted(fractions)
    assert (len(fractions) > 8, fractions[-1]) == (True, 1)

    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        read_source(source, progress=cancel)


@settings(max_examples=300)
@given(st.binary() | st.lists(st.sampled_from(PIECES), max_size=40).map("".join), OPTIONS)
def test_any_content_is_read_or_refused(read, content, options):
    with contextlib.suppress(OgiveError):
        table = read(content, **options).table
        assert len(set(table.names)) == len(table.names) > 0
        for column in table.columns:
            assert len(column.values) == len(table) > 0
            assert not np.isinf(column.values).any()
