import pytest

from ogive.core.errors import OgiveError
from ogive.formats.tables.derive import as_flags, categories, filtered, with_difference

VISITS = (
    "desk,in,out,n,done\nA,23:50,0:10,1,yes\nB,8:00,8:05,oops,No\nA,9:00,,2,\nB,9:30,9:31,2,TRUE\n"
)


@pytest.fixture
def visits(read):
    return read(VISITS).table


def test_clock_times_wrap_past_midnight(visits):
    column = with_difference(visits, "out", "in").column("out − in")
    assert column.kind == "duration"
    assert str(column.values.tolist()) == "[1200.0, 300.0, nan, 60.0]"


def test_timestamps_and_numbers_do_not_wrap(read):
    table = read("a,b,x,y\n2025-01-01 00:00:00.1,2025-01-02,1,3\n").table
    assert with_difference(table, "a", "b", "d")["d"].tolist() == [-86399.9]
    assert with_difference(table, "x", "y", "d").column("d").kind == "number"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [(("out", "n"), "holds numbers"), (("desk", "desk"), "text"), (("out", "in", "n"), "already")],
)
def test_impossible_differences(visits, arguments, cause):
    with pytest.raises(OgiveError, match=cause):
        with_difference(visits, *arguments)


def test_filtering_keeps_row_numbers_and_drops_what_is_gone(visits):
    table = filtered(visits, "desk", {"A"})
    assert table.rows.tolist() == [2, 4]
    assert table.column("n").unreadable_rows == ()
    assert categories(table.column("desk")) == ["A"]


def test_filtering_by_numbers(visits, read):
    assert categories(visits.column("n")) == ["1", "2"]
    assert filtered(visits, "n", ["2"]).rows.tolist() == [4, 5]
    many = read("\n".join(map(str, range(200)))).table
    with pytest.raises(OgiveError, match="no categories"):
        filtered(many, "Column 1", ["2"])


@pytest.mark.parametrize(("keep", "cause"), [([], "at least one"), (["C"], "no “C”. It has: A, B")])
def test_impossible_filters(visits, keep, cause):
    with pytest.raises(OgiveError, match=cause):
        filtered(visits, "desk", keep)


def test_flags(visits, read):
    assert str(as_flags(visits.column("done")).tolist()) == "[1.0, 0.0, nan, 1.0]"
    assert as_flags(read("e\n1\n0\n").table.column("e")).tolist() == [1, 0]
    with pytest.raises(OgiveError, match="row 2 has “A”"):
        as_flags(visits.column("desk"), visits.rows)
    with pytest.raises(OgiveError, match="row 3 has “oops”"):
        as_flags(visits.column("n"))
