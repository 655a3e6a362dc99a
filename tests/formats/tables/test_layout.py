"""Titles, headers, footers and rows that are out of line."""

import pytest

from ogive.core.errors import OgiveError

TABLE = "batch,yield\nA,15\nA,12\nB,17\nB,11\n"
EXPECTED = {"batch": ["A", "A", "B", "B"], "yield": [15, 12, 17, 11]}


@pytest.mark.parametrize(
    "above",
    [
        "Dye works\n",
        "Dye works,\n,\n",
        "Report 2025, second quarter\n",
        "Exported:,2025-01-05\nSamples:,4\n",
        "Samples,4\n\n",
        ",Results\n",
    ],
)
def test_titles_are_skipped_and_noted(read, cells, above):
    assert cells(above + TABLE) == EXPECTED
    reading = read(above + TABLE)
    assert reading.options.header_row == above.count("\n") + 1
    assert "Titles" in reading.notes[0]


@pytest.mark.parametrize(
    "below",
    [
        "Total,55\n",
        "Total yield,55\n",
        "\nMean,13.75\nMax,17\nMin,11\n",
        "Summe,55\nSource: the laboratory\n",
        "\n4 rows\n",
    ],
)
def test_footers_are_left_out_and_noted(read, cells, below):
    assert cells(TABLE + below) == EXPECTED
    assert "left out" in read(TABLE + below).notes[0]


def test_subtotals_are_left_out(cells):
    assert cells(TABLE.replace("B,17", "Subtotal,27\nB,17")) == EXPECTED


def test_sums_without_a_label_are_left_out(read):
    reading = read("x\n3\n1\n4\n1\n5\n9\n23\n")
    assert reading.table["x"].tolist() == [3, 1, 4, 1, 5, 9]
    assert reading.notes == ("Row 8 holds the sum of the rows above and was left out.",)
    assert read("id,x\n1,5\n2,6\n3,7\n,18\n").table["x"].tolist() == [5, 6, 7]


@pytest.mark.parametrize(
    "text",
    [
        "x\n1\n2\n3\n",
        "name,x\nAnn,1\nBob,2\nMax,7\n",
        "grade,x\nAverage,1\nGood,2\nAverage,7\n",
        "name,x\nAnn,1\nBob,2\nCy,\n",
        "x,remark\n1,\n2,\n7,total loss\n",
    ],
)
def test_last_rows_that_only_resemble_footers_stay(read, text):
    assert len(read(text).table) == 3


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("1.5,2\n3,4\n", ["Column 1", "Column 2"]),
        ("A,2\nB,4\n", ["Column 1", "Column 2"]),
        ("x,x,,x (2)\n1,2,3,4\n", ["x", "x (3)", "Column 3", "x (2)"]),
        (",x\n1,2\n2,5\n", ["Column 1", "x"]),
        ("# x,y\n1.5,2\n3,4\n", ["x", "y"]),
        ("# x y\n1.5 2\n3 4\n", ["x", "y"]),
        ('"x" "y"\n"1" 5.5 6\n"2" 7 8\n', ["Column 1", "x", "y"]),
        ("site,2023,2024\nA,5,6\nB,7,8\n", ["site", "2023", "2024"]),
        ("wait,weight\n(min),kg\n1,2\n3,4\n", ["wait", "weight"]),
        ("Service times\nseconds\n1\n3\n", ["seconds"]),
        ("name,town\nAnn,Ulm\nBob,Rome\n", ["name", "town"]),
    ],
)
def test_names(read, text, names):
    table = read(text).table
    assert table.names == names
    assert len(table) == (1 if "x (2)" in names else 2)


@pytest.mark.parametrize("first", ["#DIV/0!", "about 5", "inf"])
def test_a_bad_first_value_is_not_the_header(read, first):
    assert read(f"x\n{first}\n2\n3\n").table.column("x").unreadable_rows == (2,)


def test_a_given_header_row(cells):
    assert cells("1,2\n10,20\n3,4\n", header_row=2) == {"10": [3], "20": [4]}
    assert cells("x\n1\n2\n", header_row=0) == {"Column 1": [None, 1, 2]}
    with pytest.raises(OgiveError, match="Row 9 is empty"):
        cells(TABLE, header_row=9)


def test_a_row_with_too_many_cells_is_not_misread(read):
    table = read("cost,n\n900,1\n1,200,2\n800,3\n").table
    assert table.names == ["cost", "n"]
    assert [column.unreadable_rows for column in table.columns] == [(3,), (3,)]


def test_a_remark_beside_the_table_gets_a_column(cells):
    assert cells("x,y\n1,2\n3,4,late\n5,6\n")["Column 3"] == [None, "late", None]


def test_a_first_row_whose_only_value_is_missing_is_not_the_header(cells):
    assert cells("wait,count\n0-5,n/a\n5-10,21\n10-20,4\n")["count"] == [None, 21, 4]
