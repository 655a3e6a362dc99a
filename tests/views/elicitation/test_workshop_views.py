"""The panel, the rounds and the room, on illustrative judgements."""

from dataclasses import replace
from datetime import datetime
from pathlib import Path

import pytest
from scored_workshop import with_answers

import ogive
from ogive.core.elicitation.curves import outcome
from ogive.core.elicitation.opinion import Opinion
from ogive.core.errors import OgiveError
from ogive.project.edits import add_input
from ogive.project.elicitation import edits, panel, quantities
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.remote.forms import form_for
from ogive.project.elicitation.workshop import agenda as meetings
from ogive.project.elicitation.workshop import panel_of
from ogive.project.state import Project
from ogive.views.elicitation import agenda, figures, people, room, rounds
from ogive.views.elicitation.overview import overview_state, pool_sentence
from ogive.views.input.table import input_rows
from ogive.views.plots.layers import Points, Spans

WHEN = datetime(2024, 5, 6, 7, 8)


def triangle(low, mode, high):
    return Opinion("three_point", "triangular", (("high", high), ("low", low), ("mode", mode)))


def changed(project, **changes):
    return edits.in_meeting(project, "1", lambda meeting: replace(meeting, **changes))


def names(experts):
    return [expert.name for expert in experts]


@pytest.fixture
def project():
    made = Project()
    for name in ("Ann", "Bo", "Cy"):
        made = panel.add(made, name, WHEN)
    made = quantities.add(quantities.add(made, "repair"), "travel")
    said = {"Ann": triangle(0, 5, 10), "Bo": triangle(0, 10, 20), "Cy": triangle(0, 30, 20)}
    return with_answers(made, "1", [(name, said[name], "") for name in said], WHEN)


def test_the_first_name_takes_the_empty_place_but_not_one_with_answers():
    empty = quantities.add(Project())
    assert panel_of(panel.add(empty, "Ann", WHEN)) == ["Ann"]
    used = changed(empty, experts=(Expert("1", "Expert 1", triangle(0, 1, 2)),))
    assert names(panel.add(used, "Ann", WHEN).inputs[0].meeting.experts) == ["Expert 1", "Ann"]


def test_renaming_and_removing_reach_every_quantity_and_round(project):
    project = panel.rename(panel.close_round(project, WHEN), "Ann", "Anna", WHEN)
    assert panel.answered_by(project, "Anna") == ["repair"]
    with pytest.raises(OgiveError, match="already on the panel"):
        panel.rename(project, "Anna", " bo", WHEN)
    repair, travel = (item.meeting for item in panel.remove(project, "Bo", WHEN).inputs)
    for experts in (repair.experts, repair.rounds[0].experts, travel.experts):
        assert names(experts) == ["Anna", "Cy"]
    assert repair.rounds[0].experts[0].opinion == triangle(0, 5, 10)


def test_answers_carry_over_until_changed_or_confirmed(project):
    project = panel.close_round(changed(project, revealed=True, shows_pool=True), WHEN)
    repair, travel = agenda.lines(project)
    assert (repair.round, travel.round, repair.group) == (2, 1, "Hidden")
    assert repair.experts == ("carried", "carried", "conflict")
    with pytest.raises(OgiveError, match="nothing to close"):
        panel.close_round(project, WHEN)
    refitted = quantities.with_family(project.inputs[0].meeting, "beta", WHEN)
    assert all(e.carried and e.opinion.family == "beta" for e in refitted.experts)
    project = edits.in_meeting(project, "1", lambda m: edits.confirm(m, "1", WHEN))
    project = with_answers(project, "1", [("Bo", triangle(0, 7, 14), "")], WHEN)
    assert agenda.lines(project)[0].experts[:2] == ("answered", "answered")
    assert rounds.rounds_sentence(project, project.inputs[0]) == (
        "Since round 1, Bo changed; Ann stood firm; Cy cannot be compared. "
        "The fitted medians have drawn together, from a span of 5 to 2."
    )
    drawn = rounds.rounds_figure(project, project.inputs[0])
    medians = [p.x[0] for p in drawn.layers if isinstance(p, Points) and p.ink == 2]
    assert medians == pytest.approx([10, 7])


def test_the_method_for_all_spares_those_who_have_answered(project):
    project = quantities.add(quantities.ask_all(project, "percentiles", (0.05, 0.95), WHEN))
    methods = [{e.opinion.method for e in meeting.experts} for _, meeting in meetings(project)]
    assert methods == [{"three_point"}, {"percentiles"}, {"percentiles"}]


def test_the_room_sees_only_what_has_been_asked_for(project):
    project = changed(project, threshold=10.0, truth=987.0)
    assert not room.room_figure(project, project.inputs[0]).rows
    assert not room.chances_sentence(project, project.inputs[0])
    project = changed(project, revealed=True)
    item = project.inputs[0]
    assert room.room_figure(project, item).rows == ("Ann", "Bo", "Cy")
    assert len(overview_state(item, item.meeting).experts) == 3
    assert "leaves out Cy" in pool_sentence(item, item.meeting).text
    assert "Cy on repair" in agenda.sentence(project).text
    project = panel.showing_names(changed(project, shows_pool=True), False)
    assert room.chances_sentence(project, project.inputs[0]) == (
        "The chance that repair exceeds 10: Expert A 0%, Expert B 50%, Expert C (no curve) and "
        "Pool 25%."
    )
    drawn = room.room_figure(project, project.inputs[0])
    half = [s for s in drawn.layers if isinstance(s, Spans) and s.ink == 1][1]
    assert (half.low[0], half.high[0]) == pytest.approx((12.5**0.5, 10 - 12.5**0.5))
    assert drawn.x_range[1] < 100


def test_a_bar_of_four_questions_joins_each_answer_to_its_percentile(project):
    said = {"lowest": 10.0, "best": 20.0, "highest": 40.0, "confidence": 0.8}
    opinion = Opinion("idea", answers=tuple(sorted(said.items())))
    bar = room.bar_of(project, Expert("1", "Ann", opinion))
    assert [value for value, _ in bar.said] == [10, 20, 40]
    assert [level for _, level in bar.said] == pytest.approx([0.1, 0.5, 0.9])
    assert bar.curve.ppf([0.1, 0.5, 0.9]) == pytest.approx([10, 20, 40], rel=0.01)


def test_a_seed_is_one_number_asked_once_and_no_input_of_the_model(project):
    project = with_answers(project, "2", [("Ann", triangle(0, 5, 10), "")], WHEN)
    project = edits.in_meeting(project, "2", lambda meeting: quantities.with_truth(meeting, 4.0))
    project = panel.close_round(project, WHEN)
    assert project.inputs[1].meeting.kind == "unknown"
    assert [line.round for line in agenda.lines(project)] == [2, 1]
    assert [len(form_for(project, name).sections) for name in ("Ann", "Bo")] == [1, 2]
    assert [row.name for row in input_rows(project, "arena")] == ["repair"]


def test_an_expert_keeps_their_colour_whatever_their_seat(project):
    meeting = Meeting((Expert("1", "Bo", triangle(0, 1, 2)), Expert("2", "Ann", triangle(0, 1, 3))))
    curves = figures.overview_curves(people.seated(project, meeting))
    assert [(curve.label, curve.ink) for curve in curves] == [("Bo", 2), ("Ann", 1)]


def test_an_answered_part_keeps_its_place_and_a_true_value_fits_its_scale():
    expert = Expert("1", "Ann", Opinion(answers=(("1:0.5", 0.3),), scale="shares"))
    meeting = Meeting((expert,), scale="shares", parts=("bus", "car", "foot"))
    assert quantities.with_parts(meeting, ["bus", " van"]).parts == ("bus", "van")
    with pytest.raises(OgiveError, match="“car” has answers"):
        quantities.with_parts(meeting, ["car", "foot"])
    with pytest.raises(OgiveError, match="between 0 and 1"):
        quantities.with_scale(Meeting(truth=3.0), "probability")


def test_shares_are_shown_part_by_part(project):
    def as_shares(meeting):
        return quantities.with_parts(quantities.with_scale(meeting, "shares"), ["bus", "car"])

    said = {"0:0.25": 0.2, "0:0.5": 0.3, "0:0.75": 0.4, "1:0.25": 0.6, "1:0.5": 0.7, "1:0.75": 0.8}
    project = edits.in_meeting(project, "2", as_shares)
    project = with_answers(project, "2", [("Ann", Opinion(answers=tuple(said.items())), "")], WHEN)
    item = project.inputs[1]
    assert room.bars_figure(project, item).rows[3:5] == ("bus: Pool", "car: Ann")
    car = room.bar_of(project, item.meeting.experts[0], 1)
    assert car.curve.ppf([0.25, 0.5, 0.75]) == pytest.approx([0.6, 0.7, 0.8], abs=0.02)


def test_a_meeting_saved_in_format_1_has_an_agenda_and_bars():
    project = ogive.open_project(Path(__file__).parents[2] / "project/saved/format-1.ogive")
    item, meeting = meetings(project)[0]
    assert panel_of(project) == names(meeting.experts)
    assert "answered" in agenda.lines(project)[0].experts
    assert room.bars_figure(project, item).rows[0] == meeting.experts[0].name


def test_the_agenda_of_a_large_workshop_fits_each_opinion_once():
    project = Project()
    for quantity in range(25):
        opinions = [triangle(quantity, 50 + seat, 100) for seat in range(12)]
        experts = [Expert(str(seat), f"Expert {seat}", each) for seat, each in enumerate(opinions)]
        project = add_input(project, f"Task {quantity}", meeting=Meeting(tuple(experts)))
    assert {cell for line in agenda.lines(project) for cell in line.experts} == {"answered"}
    fitted = outcome.cache_info().misses
    agenda.lines(project)
    assert outcome.cache_info().misses == fitted
