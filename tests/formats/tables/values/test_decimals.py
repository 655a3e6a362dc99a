import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ogive.formats.tables.values.decimals import plain_decimals


def assert_as_float(lines):
    expected = np.array([float(line or "nan") for line in lines])
    assert plain_decimals("\n".join(lines)).tobytes() == expected.tobytes()


@pytest.mark.parametrize("digits", range(1, 22))
def test_every_length_and_place_of_the_point(digits):
    rng = np.random.default_rng(digits)
    figures = map("".join, rng.choice(list("0123456789"), (5000, digits)).tolist())
    points = rng.integers(0, digits + 1, 5000).tolist()
    assert_as_float([f"{text[:at]}.{text[at:]}" for text, at in zip(figures, points, strict=True)])


@pytest.mark.parametrize("power", range(50, 59))
def test_numbers_at_and_beside_the_middle_of_two_floats(power):
    places = max(0, 53 - power)
    half_step = 10**places * 2**power // 2**53
    wholes = (
        2**power * 10**places + step * half_step + beside
        for step in range(-40, 40)
        for beside in (-1, 0, 1)
    )
    assert_as_float([f"{w // 10**places}.{str(w)[len(str(w)) - places :]}" for w in wholes])


def test_signs_and_empty_lines():
    assert_as_float(["", "-0", "-.5", "", "", "007", "5.", "-" + "9" * 400, ""])


@given(st.lists(st.text("019.-e ", max_size=4), min_size=1, max_size=4))
def test_nothing_else_is_read(lines):
    if any(lines) and all(re.fullmatch(r"(-?(\d+\.?\d*|\.\d+))?", line) for line in lines):
        assert_as_float(lines)
    else:
        assert plain_decimals("\n".join(lines)) is None
