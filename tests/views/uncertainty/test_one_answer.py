from dataclasses import replace

import numpy as np
import pytest

from ogive.core.uncertainty.records import Findings
from ogive.views.plots.layers import Spans
from ogive.views.uncertainty.shares import shares_figure
from ogive.views.uncertainty.tabs import intervals_table, verdict
from ogive.views.uncertainty.warnings import gathered, in_brief

FOUND = Findings(
    "wait",
    5.0,
    (3.0, 7.0),
    1.0,
    2.0,
    0.01,
    True,
    {"adjusted": (3.0, 5.0, 7.0)},
    np.linspace(3, 7, 50),
    200,
    {"a": 0.75, "b": 0.25},
    {"a": 0.05, "b": 0.05},
    explained=0.8,
    unit="min",
)


def bars(found):
    figure = shares_figure(found)
    ends = np.concatenate([layer.high for layer in figure.layers if isinstance(layer, Spans)])
    return dict(zip(figure.rows, ends, strict=True))


def test_shares_are_scaled_by_what_they_explain():
    assert bars(FOUND) == pytest.approx({"a": 60, "b": 20, "unexplained": 20})
    assert "3 to 7 min. 60% of the uncertainty comes from “a”" in verdict(FOUND)


def test_the_bars_of_many_inputs_still_add_up():
    shares = {f"x{index}": 1 / 30 for index in range(30)}
    shown = bars(replace(FOUND, shares=shares, share_errors=shares))
    assert list(shown)[-2:] == ["18 others", "unexplained"]
    assert sum(shown.values()) == pytest.approx(100)


def test_a_lead_within_its_error_names_no_culprit():
    text = verdict(replace(FOUND, share_errors={"a": 0.15, "b": 0.15}))
    assert "“a” and “b” cannot be told apart" in text and "comes from" not in text


def test_an_unsure_interval_does_not_claim_95_percent():
    assert "95%" in verdict(FOUND) and "95%" not in verdict(replace(FOUND, sure=False))


def test_an_interval_that_no_method_gave_is_listed():
    assert intervals_table(replace(FOUND, interval=(0.0, 9.0)))[-1][0] == "The one to quote"


def test_warnings_of_a_kind_are_said_once():
    few = [f"“x{index}” has only {index + 5} values." for index in range(30)]
    assert gathered([*few, "“y” rises."]) == [
        "“x0” has only 5 values. Likewise “x1”, “x2”, “x3”, “x4” and 25 more.",
        "“y” rises.",
    ]
    assert in_brief([*few, "“y” rises.", "“z” falls."])[-1] == "The Warnings tab has 1 more kind."
