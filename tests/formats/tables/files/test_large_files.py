"""Files that stay on disk while they are read, and are cut up by array operations."""

import csv
import io
import os
import re
import zlib
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ogive.core.errors import OgiveError
from ogive.formats.tables import origin
from ogive.formats.tables.files import source
from ogive.formats.tables.files.regular_lines import regular_block
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.read import read_source, read_table

TEXT = "x,place\n" + "1.5,Zürich\n2.5,Genève\n" * 20_000


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "MOST_HELD_BYTES", 10)
    (tmp_path / "log.csv").write_bytes(TEXT.encode())
    return tmp_path / "log.csv"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_a_file_on_disk_reads_like_its_bytes(path, encoding):
    path.write_bytes(TEXT.encode(encoding))
    opened = Source.from_file(path)
    assert not isinstance(opened.content, bytes)
    assert opened.checksum == zlib.crc32(path.read_bytes())
    table = read_source(opened).table
    assert table["x"].tolist() == [1.5, 2.5] * 20_000
    assert table.column("place").labels == ("Zürich", "Genève")


def test_a_workbook_on_disk(path):
    book = openpyxl.Workbook()
    for cell in ("x", 1, 5):
        book.active.append([cell])
    book.save(path)
    assert read_table(path)["x"].tolist() == [1, 5]


def test_a_log_may_grow_while_it_is_read(path):
    opened = Source.from_file(path)
    with path.open("ab") as log:
        log.write(b"9,Bern\n")
    assert len(read_source(opened).table) == 40_000


@pytest.mark.parametrize("text", [TEXT[:1000], TEXT.replace("2.5", "3.5")], ids=["cut", "edited"])
def test_a_file_that_changes_while_it_is_read_is_refused(path, text):
    os.utime(path, (0, 0))
    opened = Source.from_file(path)
    path.write_bytes(text.encode())
    with pytest.raises(OgiveError, match="changed while it was being read"):
        read_source(opened)


CELLS = st.sampled_from(["", "1", "é", '"2"', '""', '"', '"a,b"', '"a""b"', '5"', '"3"4'])


@given(st.lists(st.lists(CELLS, min_size=2, max_size=3), min_size=1, max_size=3))
def test_regular_lines_are_cut_as_the_csv_module_cuts_them(rows):
    text = "".join(",".join(row) + "\n" for row in rows)
    if block := regular_block(text, ",", 1, re.compile("#")):
        assert [list(row.cells) for row in block.to_rows()] == list(csv.reader(io.StringIO(text)))
    else:
        assert '"' in text or len(set(map(len, rows))) > 1


def test_a_parsed_column_still_settles_the_ones_after_it(cells):
    table = cells("a;since;b;until\n1,5;13/04/2025;1,234;03/04/2025\n")
    assert (table["b"], table["since"][0] - table["until"][0]) == ([1.234], 10 * 86_400)


def test_a_file_opened_by_a_relative_path_is_found_from_another_folder(path, monkeypatch):
    monkeypatch.setattr(origin, "MOST_KEPT_BYTES", 10)
    monkeypatch.chdir(path.parent)
    opened = origin.Origin.of(Source.from_file(path.name), Path(path.name))
    monkeypatch.chdir(path.parent.parent)
    assert opened.source().content[:] == TEXT.encode()
