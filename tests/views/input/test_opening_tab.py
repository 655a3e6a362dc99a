"""An input opens where its curve was made."""

import pytest

import ogive
from ogive.project.elicitation.meeting import Meeting
from ogive.project.state import Comparison, DataLink, Input
from ogive.views.input.tabs import opening_tab

LINK = DataLink("1", "x")
CURVE = ogive.distribution("exponential", mean=1)
FITTED = {"data": LINK, "distribution": CURVE, "comparison": Comparison(LINK, ())}


@pytest.mark.parametrize(
    ("fields", "tab"),
    [
        ({}, "shape"),
        ({"data": LINK}, "fit"),
        ({"data": LINK, "distribution": CURVE}, "shape"),
        (FITTED, "fit"),
        ({**FITTED, "edited": True}, "shape"),
        ({**FITTED, "meeting": Meeting()}, "elicit"),
        ({"meeting": Meeting(), "edited": True}, "shape"),
    ],
)
def test_the_opening_tab(fields, tab):
    assert opening_tab(Input("2", "x", **fields)) == tab
