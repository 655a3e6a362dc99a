from dataclasses import replace

import pytest
from scored_workshop import EXPERTS, LEVELS, WHEN, change_meeting, opinion, with_answers, workshop

from ogive import score_experts
from ogive.project.dependence.edits import replace_group, set_members, with_entry, with_same_side
from ogive.project.elicitation import panel, scoring
from ogive.project.elicitation.adopting import adopt
from ogive.project.elicitation.curves import POOL, pooled
from ogive.project.elicitation.scoring import Scheme, apply, exam_of, scheme_in_use
from ogive.project.storage.archive import open_project, save_project
from ogive.views.elicitation.scoring import scores_view
from ogive.views.report.contents import report_blocks
from ogive.views.report.page import report_html
from ogive.views.report.record import record_blocks


@pytest.fixture(scope="module")
def project():
    project = workshop(targets=2, seeds=3)
    for item in project.inputs[:2]:
        project = adopt(project, item.id, POOL, WHEN)
    return project


def weights(item):
    return [expert.weight for expert in item.meeting.experts]


def test_weights_reach_every_pool_and_go_out_of_date(project):
    seeds = [item.meeting for item in project.inputs[2:]]
    said = [
        [[m.experts[index].opinion.given[repr(p)] for p in LEVELS] for m in seeds]
        for index in range(5)
    ]
    weighed = apply(project, Scheme("global"), WHEN)
    first = weighed.inputs[0]
    assert weights(first) == pytest.approx(
        score_experts(said, [m.truth for m in seeds], LEVELS).weights
    )
    assert first.distribution == pooled(first.meeting) != project.inputs[0].distribution
    assert scheme_in_use(weighed, exam_of(weighed)) == Scheme("global")
    assert "Calibration" in report_html(record_blocks(weighed))
    stale = change_meeting(weighed, weighed.inputs[-1].id, truth=1e3)
    assert scheme_in_use(stale, exam_of(stale)) is None
    assert "out of date" in report_html(record_blocks(stale))
    assert weights(apply(stale, Scheme(), WHEN).inputs[0]) == [1] * 5


def test_item_weights_favour_a_narrower_answer(project):
    key = project.inputs[0].id
    shares = []
    for values in ((2, 4, 8), (3.9, 4, 4.1)):
        changed = with_answers(project, key, [("Planner", opinion(values), "")], WHEN)
        shares.append(scoring.weights_for(changed, exam_of(changed), Scheme("item"))[key])
    assert shares[0]["Planner"] < shares[1]["Planner"]
    assert sum(shares[1].values()) == pytest.approx(1)


def test_few_seeds_and_a_flattered_pool_are_warned_of(project):
    view = scores_view(project, exam_of(project), Scheme("global", True))
    assert view.doubtful and "only 3 seed" in view.sentence and "in-sample" in view.sentence


def test_a_quantity_is_told_in_order_and_text_stays_text(project):
    html = report_html(record_blocks(project))
    parts = "The panel", "Overview", "first year", ">Round<", "<svg", "overlooked", "Agreed: median"
    places = [html.index(part) for part in parts]
    assert places == sorted(places)
    assert "<b>overlooked" not in html and "Appendix" not in html


def test_hidden_answers_stay_out_unless_asked_for(project):
    assert "True value" not in report_html(record_blocks(project, with_log=True))
    assert "True value 17.5" in report_html(record_blocks(project, with_hidden=True))


def test_letters_give_no_name_away(project):
    lettered = panel.showing_names(apply(project, Scheme("item"), WHEN), False)
    lettered = replace(lettered, report=replace(lettered.report, omitted=("posterior",)))
    html = report_html([*record_blocks(lettered, True, True), *report_blocks(lettered, "Line")])
    assert "Expert E" in html and "Appendix" in html
    assert not [name for name in EXPERTS if name in html]


def test_dependence_appears_as_it_was_asked(project, tmp_path):
    grouped = set_members(project, "99", [item.id for item in project.inputs[:2]])
    group = with_same_side(replace(grouped.vectors[0], measure="kendall"), 1, 0, 0.8, 0.6)
    save_project(replace_group(grouped, group), tmp_path / "saved.ogive")
    html = report_html(record_blocks(open_project(tmp_path / "saved.ogive")))
    assert html.count(">80%<") == 2  # Kendall's tau is twice the chance, less 1
    assert not with_entry(group, 0, 1, 0.2).said
