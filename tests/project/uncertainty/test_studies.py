from dataclasses import replace

import numpy as np
import pytest

from ogive import OgiveError
from ogive.core.uncertainty.records import Design
from ogive.project import edits
from ogive.project.decision import data_plan, metamodel
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound, Machine
from ogive.project.simulation.edits import renamed
from ogive.project.simulation.examples import example_project
from ogive.project.uncertainty import studies
from ogive.views.decision.data_plan import plan_view


@pytest.fixture(scope="module")
def queue():
    project = example_project("queue")
    return project, studies.run_study(project, Design(runs=200), None, Machine())


def test_runs_made_under_other_draws_are_not_built_on(queue):
    project, study = queue
    marked = {name: np.full_like(values, -1.0) for name, values in study.runs.outputs.items()}
    here = replace(study, runs=replace(study.runs, outputs=marked))
    elsewhere = replace(here, fingerprint=tuple(1.001 * x for x in study.fingerprint))
    kept, fresh = (
        studies.run_study(project, Design(runs=220), earlier, Machine()).runs.outputs["mean wait"]
        for earlier in (here, elsewhere)
    )
    assert (kept == -1).sum() == len(study.runs.scenarios) and not (fresh == -1).any()
    with pytest.raises(OgiveError, match="run the study again"):
        metamodel.fit_metamodel(elsewhere, Bound.of(project), "")


def test_a_queue_converts_between_its_inputs_units_however_they_are_spelt(queue):
    project, _ = queue
    for item, unit in zip(project.inputs, ("Hrs.", "seconds"), strict=True):
        project = edits.change_input(project, item.id, unit=unit)
    assert Bound.of(project).decisions["service units in an arrival unit"] == 3600


def test_a_renamed_input_keeps_its_study_as_a_fresh_run_would_give_it():
    project = replace(example_project("inventory"), design=Design(runs=200))
    project = replace(project, study=studies.run_study(project, project.design, None, Machine()))
    after = renamed(project, project.inputs[0].id, "screws")
    assert studies.is_current(after.study, after)
    kept, fresh = after.study, studies.run_study(after, after.design, None, Machine())
    assert kept.fingerprint == fresh.fingerprint
    for name in ("shares", "share_errors", "pair_shares"):
        assert getattr(kept.findings[0], name) == getattr(fresh.findings[0], name)


def test_the_plan_starts_from_the_interval_that_the_study_quotes(queue):
    project, study = queue
    found = study.findings[0]
    sources = data_plan.sources_of(found, posterior_of(Bound.of(project).basis), project.questions)
    widths = plan_view(sources, 100, found).figures[0].layers[0].y
    assert widths[0] == pytest.approx(found.interval[1] - found.interval[0])
