import numpy as np
import pytest

from ogive.core.readable import for_programs, readable, readable_ends, tidy_cell


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1308430.2, "1,308,000"),
        (-2e7, "-20,000,000"),
        (25431.2, "25,431"),
        (1500, "1,500"),
        (999.96, "1,000"),
        (69.4166666666667, "69.42"),
        (2e-5, "0.00002"),
        (2.5e-9, "2.5×10⁻⁹"),
        (3e20, "3×10²⁰"),
        (-0.0, "0"),
        (float("inf"), "∞"),
    ],
)
def test_numbers_have_separators_and_few_digits(value, text):
    assert readable(value) == text


def test_ends_that_are_close_keep_the_digits_that_part_them():
    assert readable(1308430.2, 3, spread=20) == "1,308,430"


def test_a_program_reads_back_what_the_eye_was_shown():
    rng = np.random.default_rng(3)
    for value in (rng.normal(size=500) * 10.0 ** rng.integers(-20, 20, 500)).tolist():
        assert float(for_programs(readable(value))) == pytest.approx(value, rel=5e-4, abs=0)
    assert (
        for_programs("1,200 to 13,000.5, or 1, 2 and 0,500") == "1200 to 13000.5, or 1, 2 and 0,500"
    )


def test_only_calculated_cells_are_shortened():
    cells = [69.4166666666667, 12345.678912345, 2024, 51.507351, 123456789012]
    expected = ["69.42", "12345.68", "2024", "51.507351", "123456789012"]
    assert [tidy_cell(value) for value in cells] == expected


@pytest.mark.parametrize(
    ("ends", "texts"),
    [
        ((2.08, 2.2131), ("2.080", "2.213")),
        ((0.523, 12.412), ("0.52", "12.41")),
        ((2, 5), ("2", "5")),
        ((0.00123, 45.67), ("0.00123", "45.7")),
        ((1.5, float("inf")), ("1.5", "∞")),
    ],
)
def test_the_ends_of_an_interval_have_the_same_decimals(ends, texts):
    assert readable_ends(*ends) == texts
