"""What the Elicit tab shows in each state of a meeting."""

from dataclasses import replace

import pytest

from ogive import OgiveError
from ogive.core.elicitation.opinion import Opinion
from ogive.project.elicitation.curves import outcome, pooled
from ogive.project.elicitation.meeting import Expert, Meeting, Revision
from ogive.project.state import Input
from ogive.views.elicitation.advice import advice
from ogive.views.elicitation.figures import stage_curves
from ogive.views.elicitation.interview import answer, prompt, typed_value
from ogive.views.elicitation.overview import overview_state

ITEM = Input("1", "Repair", "min")
TRIANGLE = Opinion("three_point", "beta", (("high", 10.0), ("low", 0.0), ("mode", 5.0)))
ANN, BOB = Expert("1", "Ann", TRIANGLE), Expert("2", "Bob")
RECORD = (Revision("2024-05-06T07:08:09", "Ann", "mode", "4", "5"),)
HIDDEN = Meeting((ANN, BOB), record=RECORD)
REVEALED = replace(HIDDEN, revealed=True, shows_pool=True)


def test_the_overview_gives_no_number_away_before_the_reveal():
    state = overview_state(ITEM, HIDDEN)
    assert state.experts == [
        ["Ann", "1", "", "", "", "Has answered"],
        ["Bob", "1", "", "", "", "Has not finished"],
    ]
    assert state.record == [["2024-05-06 07:08", "Ann", "mode", "", "hidden"]]
    assert not (state.can_reshape or state.can_use)


def test_a_percent_sign_is_read_only_where_its_meaning_is_plain():
    assert typed_value(Opinion(scale="probability"), "0.5", "0,5 %", "") == 0.005
    assert typed_value(Opinion(), "0.5", "15%", "%") == 15
    for text in ("80", "80%", "0.8"):
        assert typed_value(Opinion("idea"), "confidence", text, "min") == 0.8
    with pytest.raises(OgiveError, match="not a number"):
        typed_value(Opinion(), "0.5", "15%", "min")


def test_the_revealed_pool_can_be_used_once():
    state = overview_state(ITEM, REVEALED)
    assert state.experts[-1][0] == "Pool" and float(state.experts[-1][2]) == 5
    assert state.can_use and state.reveal_text == "Hide again"
    assert not overview_state(replace(ITEM, distribution=pooled(REVEALED)), REVEALED).can_use


def test_a_latecomer_sees_no_other_curve():
    assert stage_curves(REVEALED, BOB) == []


def test_a_conflict_is_marked_and_its_cure_gives_a_curve():
    wrong = replace(ANN, opinion=TRIANGLE.answered("mode", 12.0))
    assert [key for key in TRIANGLE.shown if answer(wrong.opinion, key).wrong] == ["mode"]
    said = advice(ITEM, Meeting((wrong,)), wrong, "mode")
    assert said.level == "warning" and outcome(said.cure.opinion).curve


def test_an_adopted_curve_goes_stale_unless_it_was_reshaped():
    meeting = replace(HIDDEN, adopted="1")
    item = replace(ITEM, distribution=outcome(TRIANGLE.answered("mode", 3.0)).curve)
    assert advice(item, meeting, ANN, None).stale
    assert not advice(replace(item, edited=True), meeting, ANN, None).stale


def test_the_prompt_takes_an_answer_only_for_a_number():
    asked = prompt(ITEM, HIDDEN, ANN, "mode")
    assert (asked.takes_answer, asked.answer, asked.unit) == (True, "5", "min")
    assert prompt(ITEM, HIDDEN, ANN, "variance").unit == "min²"
    assert not prompt(ITEM, HIDDEN, ANN, None).takes_answer
    assert prompt(ITEM, HIDDEN, None, None).text == "Each expert answers alone first."
