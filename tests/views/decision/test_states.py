from dataclasses import replace

import numpy as np
import pytest

from ogive.core.decision.records import Questions
from ogive.core.errors import OgiveError
from ogive.core.simulation.spec import ModelSpec
from ogive.project.decision.edits import with_questions, with_rules
from ogive.project.decision.selection import run_selection
from ogive.project.simulation.binding import Bound, Machine
from ogive.project.simulation.examples import example_project
from ogive.views.decision.forms import data_plan_form, metamodel_form, output_names, selection_form
from ogive.views.decision.metamodel import runs_to_fit
from ogive.views.decision.selection import labels, selection_answer, selection_view


@pytest.fixture(scope="module")
def queue():
    alternatives = ({"servers": 1}, {"servers": 3})
    project = with_questions(example_project("queue"), alternatives=alternatives, win_draws=0)
    return with_rules(project, budget=20)


@pytest.fixture(scope="module")
def saved(queue):
    return run_selection(queue, Machine())


def answer(project, saved=None, running=False):
    return selection_answer(project, Bound.of(project), saved, running)


def test_a_selection_says_why_it_has_no_answer(queue):
    assert answer(queue).text.startswith("Press “Find the best” to run")
    assert answer(queue, running=True).text == "Running the first stage…"
    assert answer(with_questions(queue, alternatives=())).text.startswith("Add alternatives")
    formula = replace(queue, model=ModelSpec("formula", text="y = service_time"))
    assert "no decision parameters" in answer(formula).text


def test_a_selection_is_shown_until_its_rules_change(queue, saved):
    assert answer(queue, saved).sentence.startswith("Alternative 2: servers 3")
    assert answer(with_rules(queue, budget=30), saved).text.startswith("The last answer is stale.")


def test_the_wins_come_before_the_best_on_average(queue, saved):
    view = selection_view(replace(saved, wins=np.array([0.7, 0.3])), labels(queue))
    assert view.sentence.startswith(
        "Across plausible inputs, alternative 1 wins 70% of the time and alternative 2 wins 30%. "
        "Alternative 2: servers 3"
    )
    assert "not the most frequent winner" in view.sentence
    assert view.figures[0].title == "How often each wins, across plausible inputs"


def test_an_older_projects_ocba_stays_independent_and_its_form_says_so(queue):
    older = with_rules(queue, first_stage=5, common_anywhere=False)
    assert not selection_form(older, Bound.of(older), running=False).common
    apart = with_rules(older, common=False)
    means = [run_selection(each, Machine()).selection.means.tolist() for each in (older, apart)]
    assert means[0] == means[1]


def test_alternatives_that_do_not_differ_are_only_numbered(queue):
    assert labels(queue) == ["1: servers 1", "2: servers 3"]
    assert labels(with_questions(queue, alternatives=({}, {}))) == ["1", "2"]


def test_outputs_are_known_only_from_runs(queue, saved):
    assert output_names(queue) == []
    assert "mean wait" in output_names(replace(queue, contest=saved))


@pytest.mark.parametrize(
    ("procedure", "delta"), [("ocba", False), ("equal", False), ("kn++", True)]
)
def test_the_selections_form_follows_the_procedure(queue, procedure, delta):
    form = selection_form(with_rules(queue, procedure=procedure), Bound.of(queue), running=False)
    assert (form.shows_delta, form.common) == (delta, True)
    assert (form.budget, form.eoc) == ("20", "")


def test_a_selection_can_run_only_with_alternatives_and_while_idle(queue):
    bound = Bound.of(queue)
    assert selection_form(queue, bound, running=False).can_run
    assert not selection_form(queue, bound, running=True).can_run
    assert not selection_form(with_questions(queue, alternatives=()), bound, running=False).can_run


def test_a_metamodel_asks_for_its_own_runs_only_when_there_are_ranges(queue):
    bound = Bound.of(queue)
    plain = with_questions(queue, ranges=())
    assert not metamodel_form(plain, bound, "", running=False).shows_run
    with pytest.raises(OgiveError, match="Run the study first"):
        runs_to_fit(plain)
    ranged = with_questions(queue, ranges=(("servers", 1, 2),))
    form = metamodel_form(ranged, bound, "", running=True)
    assert form.shows_run and not form.can_run
    assert ["servers", "1  2"] in form.ranges
    assert runs_to_fit(ranged).text.endswith("Press “Run across the ranges”.")


def test_a_form_ignores_another_tabs_part(queue):
    assert data_plan_form(Questions(), "calibration").aim == "plan"
    assert data_plan_form(Questions(), "threshold").aim == "threshold"
    assert metamodel_form(queue, Bound.of(queue), "threshold", running=False).shown == "curve"
