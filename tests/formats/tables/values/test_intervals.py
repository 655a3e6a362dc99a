from math import inf, nan

import numpy as np
import pytest

from ogive.core.errors import OgiveError
from ogive.formats.tables.hints import counts_of_intervals, likeliest_column
from ogive.formats.tables.values.intervals import holds_intervals, interval_ends, possible_marks


@pytest.fixture
def table(read):
    def table(classes):
        text = "x\tpeople\n" + "".join(f"{label}\t3\n" for label in classes.split("|"))
        return read(text, kinds=(("x", "text"),)).table

    return table


@pytest.mark.parametrize(
    ("classes", "edges"),
    [
        ("0-5|5-10", [0, 5, 10]),
        ("0 – 5|5—10|10 TO 20|20 to under 30|30-<40", [0, 5, 10, 20, 30, 40]),
        ("[0, 2.5)|[2.5,5)|(5; 7]", [0, 2.5, 5, 7]),
        ("-10--5|−5 to -2|-2-3", [-10, -5, -2, 3]),
        ("0-2,5|2,5-1.250", [0, 2.5, 1250]),
        ("$500-$1,000|$1,000-$2,500", [500, 1000, 2500]),
        ("500-1 000|1 000-2 000", [500, 1000, 2000]),
        ("<5 min|5-10 mins|10+ min", [0, 5, 10, nan]),
        ("5 or less|5-10|10 or more", [0, 5, 10, nan]),
        ("below 0|0-5|over 5", [-inf, 0, 5, nan]),
        ("0-4|5-9|10+", [0, 4.5, 9.5, nan]),
        ("<5|5-9|10-14|>14", [0, 4.5, 9.5, 14.5, nan]),
        ("≤4|5-9|10-14", [0, 4.5, 9.5, 14.5]),
        ("4.0-4.9|5.0-5.9", [3.95, 4.95, 5.95]),
        ("1|2|3-5|6+", [0.5, 1.5, 2.5, 5.5, nan]),
    ],
)
def test_spellings(table, classes, edges):
    read = table(classes)
    (mark,) = possible_marks(read.column("x"))
    np.testing.assert_array_equal(interval_ends(read, "x", mark), [edges[:-1], edges[1:]])


def test_rows_may_repeat_lack_a_class_or_come_in_any_order(table):
    ends = interval_ends(table("20-30|NA|0-10|20-30"), "x", ".")
    np.testing.assert_array_equal(ends, [[20, nan, 0, 20], [30, nan, 10, 30]])


def test_an_open_decimal_mark_is_left_to_the_user(table):
    read = table("0-1.000|1.000-2.000")
    assert possible_marks(read.column("x")) == [".", ","]
    assert [interval_ends(read, "x", mark)[1, 1] for mark in ".,"] == [2, 2000]


@pytest.mark.parametrize(
    ("classes", "cause"),
    [
        ("0-5|2025-05-10|10-15", "Row 3 has “2025-05-10”"),
        ("0-5|5-10|15-10", "Row 4 has “15-10”"),
        ("0-30 s|1-2 min", "different units, “min” and “s”"),
        ("a|b", "does not hold intervals"),
    ],
)
def test_refusals_name_the_cause(table, classes, cause):
    with pytest.raises(OgiveError, match=cause):
        interval_ends(table(classes), "x", ".")


@pytest.mark.parametrize("classes", ["1|2|3", "A-1|B-2", "1-2|north|south", "555-12-34|555-12-35"])
def test_other_text_is_not_taken_for_intervals(table, classes):
    assert not holds_intervals(table(classes).column("x"))


def test_intervals_come_first_only_in_a_table_of_counts(read, table):
    assert likeliest_column(table("0-5|5-10")) == "x"
    survey = read("age,visits,wait\n20-29,3,2.5\n30-39,1,4\n").table
    assert (likeliest_column(survey), counts_of_intervals(survey, "age")) == ("visits", None)
