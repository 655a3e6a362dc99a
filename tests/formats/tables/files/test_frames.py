"""Data frames and Parquet files give the table that their types describe."""

import datetime as dt
import sys
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pytest

import ogive
from ogive.formats.tables.describe import value_text
from ogive.formats.tables.files import limits

pa = pytest.importorskip("pyarrow")
pq = pytest.importorskip("pyarrow.parquet")

BERLIN = ZoneInfo("Europe/Berlin")
# The clocks go forward between the two times, which are one hour apart.
CELLS = {
    "zoned": [dt.datetime(2025, 3, 30, h, 30, tzinfo=BERLIN) for h in (1, 3)] + [None],
    "naive": [dt.datetime(2025, 3, 1, 8), None, dt.datetime(2025, 3, 2, 9, 0, 30)],
    "day": [dt.date(2025, 3, 1), None, dt.date(2025, 3, 2)],
    "clock": [dt.time(0), dt.time(8, 30), None],
    "took": [dt.timedelta(seconds=90), None, dt.timedelta(days=1)],
    "count": [1, None, 3],
    "late": [True, False, None],
    "price": [Decimal("1.25"), None, Decimal("2.50")],
    "class": ["b", None, "a"],
    "id": [2**60, 2**60 + 1, None],
}
EXPECTED = {
    "zoned": ("timestamp", ["2025-03-30 01:30:00", "2025-03-30 02:30:00", ""]),
    "naive": ("timestamp", ["2025-03-01 08:00:00", "", "2025-03-02 09:00:30"]),
    "day": ("timestamp", ["2025-03-01 00:00:00", "", "2025-03-02 00:00:00"]),
    "clock": ("clock", ["00:00:00", "08:30:00", ""]),
    "took": ("duration", ["0:01:30", "", "24:00:00"]),
    "count": ("number", ["1", "", "3"]),
    "late": ("number", ["1", "0", ""]),
    "price": ("number", ["1.25", "", "2.5"]),
    "class": ("text", ["b", "", "a"]),
    "id": ("text", [str(2**60), str(2**60 + 1), ""]),
}


def shown(table):
    def text(column, value):
        cell = value_text(column, value)
        return f"{cell} 00:00:00" if column.kind == "timestamp" and len(cell) == 10 else cell

    return {c.name: (c.kind, [text(c, value) for value in c.values]) for c in table.columns}


def nullable():
    types = {"count": "Int64", "late": "boolean", "class": "category", "id": "Int64"}
    return pd.DataFrame({name: pd.Series(CELLS[name], dtype=types.get(name)) for name in CELLS})


def saved(table, path, **options):
    pq.write_table(table, path, **options)
    return path


SOURCES = {
    "lists": lambda _: CELLS,
    "pandas": lambda _: nullable(),
    "pandas with an index": lambda _: nullable().set_index("zoned"),
    "pandas on Arrow": lambda _: pa.table(CELLS).to_pandas(types_mapper=pd.ArrowDtype),
    "Arrow": lambda _: pa.table(CELLS),
    "polars": lambda _: pytest.importorskip("polars").DataFrame(CELLS),
    "Parquet": lambda folder: saved(pa.table(CELLS), folder / "misnamed.csv", row_group_size=2),
    "Parquet of pandas": lambda folder: saved(pa.table(nullable()), folder / "a.parquet"),
    "Parquet of differences": lambda folder: saved(
        pa.table(CELLS),
        folder / "a.parquet",
        use_dictionary=False,
        column_encoding={"class": "DELTA_BYTE_ARRAY"},
    ),
}


@pytest.mark.parametrize("source", SOURCES)
def test_every_type_is_read_alike(source, tmp_path):
    table = ogive.read_table(SOURCES[source](tmp_path))
    assert shown(table) == EXPECTED
    assert table.rows.tolist() == ([2, 3, 4] if source.startswith("Parquet") else [1, 2, 3])
    (note,) = table.notes
    assert "“zoned” were moved" in note and "+1 h" in note


def test_text_is_read_as_in_a_file_but_categories_stay_names():
    frame = pd.DataFrame(
        {
            "when": ["2025-03-01 08:00", "2025-03-01 08:10", None],
            "wait": ["1,5", "2,25", "oops"],
            "ward": pd.Categorical(["01", "1", "01"]),
            "single": np.array([0.1, -200, np.inf], np.float32),
            "tags": [[1], [], [2]],
        }
    )
    table = ogive.read_table(frame, missing=-200)
    assert np.diff(table["when"])[0] == 600 and table["wait"][:2].tolist() == [1.5, 2.25]
    assert table.column("ward").labels == ("01", "1")
    np.testing.assert_array_equal(table["single"], [0.1, np.nan, np.nan])
    notes = " ".join(table.notes)
    assert "“tags”" in notes and "“oops”" in notes and "“when” was read as dates" in notes
    assert ogive.read_table(frame, columns="ward", holds={"ward": "number"})["ward"].sum() == 3


@pytest.mark.parametrize(
    ("frame", "options", "cause"),
    [
        ({"a": [1], "b": [1, 2]}, {}, "same number of rows"),
        ({"a": 1}, {}, "list of values"),
        ({"a": np.eye(2)}, {}, "one column"),
        ({}, {}, "no data"),
        (pd.DataFrame({"a": []}), {}, "no data"),
        ({"a": [1]}, {"columns": "b"}, "no column “b”"),
        ({"a": [1]}, {"sheet": "x"}, "has no sheet"),
        ({"a": [1]}, {"holds": {"a": "colour"}}, "“holds” maps"),
    ],
)
def test_refusals_name_the_cause(frame, options, cause):
    with pytest.raises(ogive.OgiveError, match=cause):
        ogive.read_table(frame, **options)


def test_a_guess_is_told_with_the_keyword_that_undoes_it(tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "wait\n1.1\n2.3\n6.4\n3.9\n8.2\n5.5\n7.7\n2.6\n\n4.7125\n"
    )
    table = ogive.read_table(path)
    assert len(table) == 8 and "no_guess='summaries'" in table.notes[1] and "notes" in repr(table)
    assert len(ogive.read_table(path, no_guess="summaries")) == 9


@pytest.mark.parametrize("dtype", ["Int64", "Float64", "object", "category", "int64[pyarrow]"])
def test_a_series_is_fitted_without_its_missing_values(dtype):
    series = pd.Series([1, pd.NA, 2, 6, 3], dtype=dtype)
    flags = pd.Series([False, False, False, True, None], dtype="boolean")
    assert ogive.fit(series, "exponential").distribution.mean == pytest.approx(3)
    complete = ogive.fit([1, 2, 6], "exponential", censored=[0, 0, 1]).distribution
    assert ogive.fit(series, "exponential", censored=flags).distribution == complete


def test_missing_text_is_no_category():
    series = pd.Series(["walk", pd.NA, "bus", "walk"], dtype="string")
    assert ogive.fit(series, "categories").distribution.labels == ("bus", "walk")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"use_dictionary": False},
        {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"},
    ],
)
def test_a_small_file_that_unpacks_hugely_is_refused(options, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1_000_000)
    table = pa.table({"text": ["x" * 10_000] * 500})
    path = saved(table, tmp_path / "a.parquet", compression="zstd", **options)
    assert path.stat().st_size < 50_000
    with pytest.raises(ogive.OgiveError, match="when unpacked"):
        ogive.read_table(path)


def test_too_many_rows_damage_and_a_missing_library_are_refused(tmp_path, monkeypatch):
    path = saved(pa.table({"a": np.zeros(2000)}), tmp_path / "a.parquet")
    (cut := tmp_path / "cut.parquet").write_bytes(path.read_bytes()[:-20])
    with pytest.raises(ogive.OgiveError, match="damaged or cut short"):
        ogive.read_table(cut)
    monkeypatch.setattr(limits, "MAX_ROWS", 1000)
    with pytest.raises(ogive.OgiveError, match="1,000 rows"):
        ogive.read_table(path)
    monkeypatch.delitem(sys.modules, "ogive.formats.tables.files.parquet")
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ogive.OgiveError, match="needs the package pyarrow"):
        ogive.read_table(path)
