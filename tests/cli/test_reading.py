import argparse

import numpy as np
import pytest

from ogive import OgiveError
from ogive.cli.reading import add_data_options, read_data
from ogive.project.state import DataLink

VISITS = """in,out,kind,room
08:00,08:30,new,1
08:10,08:25,old,1
08:40,,new,2
23:50,00:35,new,2
"""


@pytest.fixture
def read(tmp_path):
    def read_text(text, *words):
        (tmp_path / "a.csv").write_text(text, encoding="utf-8")
        parser = argparse.ArgumentParser()
        add_data_options(parser)
        return read_data(parser.parse_args([str(tmp_path / "a.csv"), *words]))[0]

    return read_text


@pytest.mark.parametrize(
    ("flag", "fields"),
    [
        ("--counts", {"counts": "b"}),
        ("--upper", {"upper": "b"}),
        ("--censored", {"flag": "b"}),
        ("--event", {"flag": "b", "flag_means": "observed"}),
    ],
)
def test_a_column_with_a_role_is_not_the_one_meant(read, flag, fields):
    assert read("a,b\n5,1\n7,0\n", flag, "b")[1:] == (DataLink("1", "a", **fields), "")


def test_a_difference_in_minutes_among_chosen_rows(read):
    words = "--column", "out", "--minus", "in", "--time-unit", "min", "--where", "kind=new"
    table, link, notes = read(VISITS, *words)
    np.testing.assert_array_equal(table[link.column], [30, np.nan, 45])
    assert table.column(link.column).unit == "min"
    assert notes == "Skipped 1 empty cell (row 4)."


def test_gaps_are_taken_after_rows_are_chosen(read):
    words = "--where", "kind=new", "--where", "kind=old", "--where", "room=1"
    table, link, notes = read(VISITS, "--column", "in", "--gaps", *words)
    np.testing.assert_array_equal(table[link.column], [np.nan, 600])
    assert not notes


def test_rows_without_a_count_are_reported(read):
    assert "1 row without “n” (row 3)" in read("x,n\n1,4\n2,\n3,5\n", "--counts", "n")[2]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ((), "Choose a column"),
        (("--column", "in", "--where", "kind"), "COLUMN=VALUE"),
        (("--column", "in", "--where", "kind=lost"), "It has: new, old"),
        (("--column", "in", "--minus", "room"), "A difference takes"),
        (("--column", "room", "--time-unit", "h"), "Only durations"),
        (("--column", "in", "--upper", "out", "--time-unit", "h"), "cannot be combined"),
    ],
)
def test_refusals_name_the_cause(read, words, cause):
    with pytest.raises(OgiveError, match=cause):
        read(VISITS, *words)
