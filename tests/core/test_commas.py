import pytest

from ogive import OgiveError
from ogive.core.commas import AmbiguousNumber
from ogive.core.wording import parse_number, parse_numbers
from ogive.formats.matrices import parse_matrix


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2,5", 2.5),
        ("0,125", 0.125),
        ("1,5000", 1.5),
        ("1234,567", 1234.567),
        ("1.500", 1.5),
        ("1,500.5", 1500.5),
        ("−1,500,000", -1_500_000),
        ("1.500,5", 1500.5),
        ("1.500.000", 1_500_000),
    ],
)
def test_a_number_with_one_reading_is_taken(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("1,500", ("1500", "1.5")),
        (" -20,000 ", ("-20000", "-20")),
        ("1,250e3", ("1250", "1.25")),
        ("100,200,300", ("100200300", "100; 200; 300")),
    ],
)
def test_a_number_with_two_readings_is_refused_with_both(text, readings):
    with pytest.raises(AmbiguousNumber, match="could mean") as refusal:
        parse_numbers(text)
    assert refusal.value.readings == readings


@pytest.mark.parametrize("text", ["1,50,0", "1,5.5", "1.5.5", ","])
def test_misplaced_separators_make_no_number(text):
    with pytest.raises(OgiveError, match="not a number"):
        parse_number(text)


def test_commas_still_part_a_list():
    assert parse_numbers("5,50,95 2,5, 1,500,000") == [5, 50, 95, 2.5, 1_500_000]


def test_a_pasted_correlation_is_never_in_the_thousands():
    assert parse_matrix("1,000\t0,250\n0,250\t1,000", ["a", "b"]).tolist() == [[1, 0.25], [0.25, 1]]
