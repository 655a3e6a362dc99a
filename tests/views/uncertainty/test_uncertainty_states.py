from dataclasses import replace

import numpy as np
import pytest

from ogive.core.simulation.simulator import Failure
from ogive.core.uncertainty.records import Design
from ogive.project.simulation.binding import Machine
from ogive.project.simulation.edits import first_guess
from ogive.project.simulation.examples import example_project
from ogive.project.uncertainty import studies
from ogive.views.message import Message
from ogive.views.uncertainty import states
from ogive.views.uncertainty.states import DesignFields, Step


@pytest.fixture(scope="module")
def fresh():
    return replace(example_project("queue"), design=Design(runs=200))


@pytest.fixture(scope="module")
def done(fresh):
    return replace(fresh, study=studies.run_study(fresh, fresh.design, None, Machine()))


def with_runs(project, **changes):
    study = project.study
    return replace(project, study=replace(study, runs=replace(study.runs, **changes)))


def tab_of(project, tab="result", running=False):
    return states.study_tab(tab, project.study, "mean wait", running)


def said(project):
    shown = tab_of(project)
    stale = states.is_stale(shown, project)
    return states.resting_message(project, project.study, states.study_view(shown), stale)


def test_before_a_study_the_page_asks_for_one(fresh):
    controls = states.controls(fresh, None, running=False)
    assert list(controls.tabs) == ["model", "result"]
    assert controls.step is Step.RUN and controls.can_run and controls.runs_here
    assert states.study_view(tab_of(fresh)) is None
    assert said(fresh).text.startswith("Press Run to see")
    assert states.untried_message(fresh).text.startswith("Try one run")


def test_another_simulator_is_asked_for_its_outputs(fresh):
    away = replace(fresh, model=first_guess(fresh, "table"))
    assert not states.controls(away, None, running=False).runs_here
    assert said(away) == Message("Import the outputs to see the result.")
    assert states.untried_message(away).text.startswith("Export the runs")


def test_a_finished_study_has_its_tabs_and_can_be_extended(done):
    controls = states.controls(done, done.study, running=False)
    assert list(controls.tabs) == ["model", "result", "intervals", "components", "new", "repeat"]
    assert controls.step is Step.RUN_AGAIN
    assert states.next_step(replace(done, design=Design(runs=400))) is Step.EXTEND
    assert said(done).text.startswith("The true “mean wait”")
    assert states.study_view(tab_of(done, "intervals")).table[0][0] == "Interval"
    assert states.study_view(tab_of(done, "components")).table[0][0] == "Source"
    assert tab_of(done) == tab_of(done) != tab_of(done, "intervals")


def test_a_stale_study_is_quoted_with_a_warning(done):
    changed = replace(done, seed=done.seed + 1)
    assert states.next_step(changed) is Step.RUN
    assert said(changed).level == "warning"
    assert said(changed).text.startswith("Stale") and said(changed).text.endswith(said(done).text)
    assert not states.is_stale(tab_of(changed, running=True), changed)


def test_a_stopped_study_says_how_far_it_got(done):
    outputs = {name: values.copy() for name, values in done.study.runs.outputs.items()}
    for values in outputs.values():
        values[150:] = np.nan
    stopped = with_runs(done, outputs=outputs)
    assert states.next_step(stopped) is Step.RESUME
    assert said(stopped) == Message(f"Only 150 of the runs are made. {said(done).text}", "warning")


def test_a_running_study_gives_its_progress_and_its_answer_so_far(done):
    assert not states.controls(done, done.study, running=True).can_run
    text = states.running_message("40% done.", tab_of(done).found).text
    assert text.startswith("40% done. The true “mean wait”")


def test_failures_take_the_place_of_a_result_that_never_came(done):
    failed = with_runs(done, failures=(Failure(0, 7, "It broke."),))
    assert "failures" in states.controls(failed, failed.study, running=False).tabs
    assert states.study_view(tab_of(failed, "failures")).table[1] == ["1", "7", "It broke."]
    assert states.study_view(tab_of(failed)).figures
    barren = replace(failed, study=replace(failed.study, findings=()))
    assert "Too few succeeded" in said(barren).text
    assert states.study_view(tab_of(barren, running=True)) is None


def test_a_trial_foretells_the_time_on_all_the_workers():
    trial = studies.Trial({"wait": 2.5}, seconds=0.02, factors=2)
    text = states.trial_message(trial, Design(runs=2000), workers=4).text
    assert text.startswith("One run gave wait 2.5. The study makes 2,000 runs, and 200 for")
    assert text.endswith("in about 11 seconds.")


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("auto", DesignFields(runs=True, inner=False, branches=False)),
        ("direct", DesignFields(runs=True, inner=True, branches=False)),
        ("nested", DesignFields(runs=False, inner=True, branches=True)),
    ],
)
def test_a_design_asks_only_for_its_own_counts(kind, fields):
    assert states.design_fields(Design(kind=kind)) == fields
