import pytest

from ogive import OgiveError
from ogive.gui.widgets.typed import parse_money, parse_range


@pytest.mark.parametrize(
    ("text", "value"),
    [("1,000", 1000), ("12 500", 12_500), ("1,200.50", 1200.5), ("1,50", 1.5), ("0,125", 0.125)],
)
def test_money(text, value):
    assert parse_money(text) == value


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("8 12", (8, 12)),
        ("8-12", (8, 12)),
        ("8 - 12", (8, 12)),
        ("0,5 to 2", (0.5, 2)),
        ("-3 -1", (-3, -1)),
        ("1e-3–2e-3", (0.001, 0.002)),
    ],
)
def test_ranges(text, ends):
    assert parse_range(text) == ends


@pytest.mark.parametrize("text", ["8", "12 8", "1 2 3", ""])
def test_what_is_no_range_is_refused(text):
    with pytest.raises(OgiveError, match="low end"):
        parse_range(text)
