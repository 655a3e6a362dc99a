import pytest
from hypothesis import given
from hypothesis import strategies as st

from ogive.core.errors import OgiveError
from ogive.formats.tables.options import Ambiguous


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *((cell, 1234.5) for cell in ("1,234.5", "1.234,5", "1 234,5", "1\xa0234,5", "1'234.5")),
        *((cell, -12) for cell in ("−12", "(12)", "12-", "-$12", "-12 €", "-1,2E+01")),
        ("1,234,567", 1234567),
        ("1.234.567", 1234567),
        ("12,34,567", 1234567),
        ("0,125", 0.125),
        ("１２", 12),
        ("1,250E+00", 1.25),
    ],
)
def test_spellings(cells, cell, value):
    assert cells(f"k;x\na;{cell}\nb;7\n")["x"] == [value, 7]


@given(
    st.lists(st.integers(-(10**10), 10**10), min_size=1, max_size=5),
    st.sampled_from([",.", ".,", " ,", " .", "'.", "\u202f,"]),
)
def test_grouped_numbers_are_exact(cells, cents, marks):
    lines = (f"k;{cent / 100:,.2f}".translate(str.maketrans(",.", marks)) for cent in cents)
    assert cells("k;x\n" + "\n".join(lines))["x"] == [cent / 100 for cent in cents]


@pytest.mark.parametrize("cell", ["", "NA", "n/a", "#N/A", "NaN", "null", "-", " None "])
def test_missing_marks(read, cell):
    column = read(f"x,y\n1,1\n{cell},2\n3,4\n").table.column("x")
    assert str(column.values.tolist()) == "[1.0, nan, 3.0]"
    assert column.unreadable_rows == ()


@pytest.mark.parametrize(
    "cell", ["inf", "-Infinity", "1e999", "oops", "1_0", "#DIV/0!", "1 2", "5²"]
)
def test_unreadable_cells_are_listed_by_row_of_the_file(read, cell):
    column = read(f"Title\n\nx;y\n1;1\n{cell};2\n3;4\n").table.column("x")
    assert str(column.values.tolist()) == "[1.0, nan, 3.0]"
    assert (column.unreadable_rows, column.unreadable_example) == ((5,), cell)


def test_own_codes_for_missing(cells):
    text = "x;k\n-200,0;a\n1,5;?\nlost;-200\n-200;none\n"
    expected = {"x": [None, 1.5, None, None], "k": ["a", None, None, "none"]}
    assert cells(text, missing=("-200", "lost", "?")) == expected


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("x\n1.234\n2.345\n", 1.234),
        ("x,y\n1.234,1\n2.345,2\n", 1.234),
        ("x;y\n1.234;1\n2,5;2\n", 1234),
        ("x;y\n1.234;1,5\n2.345;2\n", 1234),
        ("x;y\n1,234;1,5\n2,345;2\n", 1.234),
        ("x\n1,234\n0,345\n", 1.234),
        ("x\n1,234\n1,000,000\n", 1234),
        ("x;y\n" + "1,234;1\n" * 40_000 + "2,5;1\n", 1.234),
    ],
    ids=range(8),
)
def test_the_rest_of_the_file_settles_the_decimal_mark(cells, text, first):
    assert cells(text)["x"][0] == cells(text, columns=("x",))["x"][0] == first


@pytest.mark.parametrize(
    "text", ["x\n7\n1,234\n", 'x,y\n7,1\n"1,234",2\n', "x;y\n1.5;1\n1,234;2\n2,5;3\n"]
)
def test_an_open_decimal_mark_is_asked(cells, text):
    with pytest.raises(Ambiguous, match="Row 3 has “1,234”") as caught:
        cells(text)
    assert caught.value.option == "decimal"
    assert [cells(text, decimal=mark)["x"][1] for mark, _ in caught.value.choices] == [1234, 1.234]


def test_only_the_chosen_columns_can_be_ambiguous(cells):
    assert cells("x;day;y\n1.234;03/04/2025;7\n", columns=("y",)) == {"y": [7]}


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("x\n$1,000\n$250\n", [1000, 250]),
        ("w;x\n2,5;£1,000\n3;£250\n", [1000, 250]),
        ("x\n$3.499\n$3.559\n", [3.499, 3.559]),
        ("w;x\n2,5;1,859 €\n3;1,799 €\n", [1.859, 1.799]),
        ("$1,200, $950, $3,500\n", [1200, 950, 3500]),
        ("100,200, 300\n", [100, 200, 300]),
    ],
)
def test_sums_of_money(cells, text, values):
    assert list(cells(text).values())[-1] == values


@pytest.mark.parametrize("text", ["x\n€1.000\n€250\n", "1,000, 2,000, 3,500\n"])
def test_a_thousand_is_not_taken_for_one_unasked(cells, text):
    with pytest.raises(Ambiguous) as caught:
        cells(text)
    assert caught.value.option == "decimal"


def test_unquoted_thousands_in_most_rows_are_refused(cells):
    with pytest.raises(OgiveError, match=r"Row 2 has “a,\$1,200”.*in quotes"):
        cells("job,cost\na,$1,200\nb,$2,500\nc,$400\n")
    assert cells("job,cost\na,1,200\nb,2,500\n")["Column 3"] == [200, 500]
