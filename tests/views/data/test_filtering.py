import numpy as np
import pytest
from months import reading

from ogive import OgiveError
from ogive.project.data.suspects import outliers
from ogive.project.state import DataLink
from ogive.views.data.column_preview import prepare
from ogive.views.data.filtering import bar_at, range_rule, row_order

TABLE = reading(
    "at,clock,x,bay\n2025-03-01 09:00,23:00,5,B10\n2025-03-02 23:59,06:00,,B9\n"
    "2025-03-03 00:00,12:00,1.5,a\n"
)[1]


def test_rows_sort_naturally_with_empty_cells_last():
    assert row_order(TABLE.column("bay"), False).tolist() == [2, 1, 0]
    assert row_order(TABLE.column("x"), True).tolist() == [0, 2, 1]


@pytest.mark.parametrize(
    ("name", "start", "end", "keep", "gone"),
    [
        ("at", "", "2025-03-02", True, [2]),
        ("at", "2025-03-01 10:00", "2025-03-02", False, [1]),
        ("clock", "22:00", "6:00", True, [2]),
        ("clock", "22:00", "6:00", False, [0, 1]),
        ("x", "1,6", "", True, [2]),
    ],
)
def test_typed_ranges(name, start, end, keep, gone):
    rule = range_rule(TABLE.column(name), start, end, keep)
    assert np.flatnonzero(rule.matches(TABLE)).tolist() == gone


def test_a_range_that_makes_no_sense_is_refused():
    for name, start, cause in (("at", "3/4/25", "not a date"), ("x", "9", "after its end")):
        with pytest.raises(OgiveError, match=cause):
            range_rule(TABLE.column(name), start, "2", True)


def test_a_slip_is_an_outlier_but_a_long_tail_is_not():
    values = np.random.default_rng(0).lognormal(2, 0.8, 300).round(2).tolist()
    assert outliers(reading("\n".join(map(str, ["x", *values])))[1], "x") is None
    table = reading("\n".join(map(str, ["x", *values, 45000])))[1]
    assert table.rows[outliers(table, "x").rule.matches(table)].tolist() == [302]


def test_the_bars_of_a_histogram_share_out_its_rows():
    values = np.random.default_rng(0).normal(20, 3, 200).round(3)
    table = reading("\n".join(map(str, ["x", *values])))[1]
    figure = prepare(table, DataLink("", "x")).figure
    edges = figure.layers[0].edges
    hits = [bar_at(table, "x", figure, x, 0) for x in (edges[1:] + edges[:-1]) / 2]
    assert (sum(hit.rows.astype(int) for hit in hits if hit) == 1).all()
