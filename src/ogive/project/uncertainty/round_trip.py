"""A study whose runs another program makes: exporting them, and importing their outputs."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.uncertainty import designs
from ogive.formats import experiments
from ogive.formats.outputs import exported_columns, with_outputs
from ogive.formats.tables.table import Table
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound, digest_of
from ogive.project.state import Project, Study
from ogive.project.uncertainty.nested import posterior_for
from ogive.project.uncertainty.studies import (
    begun,
    is_current,
    layout_of,
    posterior_behind,
    with_runs,
)

_ROUND_TRIP_INNER = 4


def planned_export(project: Project, progress: Progress = no_progress) -> Study:
    """The study that would await its outputs. With no pilot, replications are set beforehand."""
    bound, design = Bound.of(project), project.design
    experiments.check_decisions(tuple(bound.decisions))
    posterior = posterior_of(bound.basis, portion(progress, 0, 0))
    study = begun(project, design, posterior, project.study)
    inner = study.runs.inner or max(2, min(_ROUND_TRIP_INNER, design.runs // 100))
    runs = designs.filled(replace(study.runs, inner=inner), design)
    return with_runs(study, runs, project, posterior_for(bound.basis, design, progress))


def runs_lost(project: Project, planned: Study) -> int:
    """How many finished runs would go if `planned` took the place of the project's study."""
    if not project.study or planned.runs.made.any():
        return 0
    return int(project.study.runs.made.sum())


def export_runs(project: Project, path: Path, progress: Progress = no_progress) -> Study:
    study, bound = planned_export(project, progress), Bound.of(project)
    experiment = _experiment(study, bound, posterior_for(bound.basis, study.design, progress))
    experiments.write_experiment(path, experiment, bound.spec.variates, progress)
    return study


def exported_values(project: Project, progress: Progress = no_progress) -> int:
    """How many of each input an exported run is given."""
    bound = Bound.of(project)
    return experiments.values_a_run(posterior_of(bound.basis, progress), bound.spec.variates)


def exported_study(project: Project) -> Study:
    if not (study := project.study) or not is_current(study, project):
        raise OgiveError(
            "No exported runs match the inputs and the model as they now are. Export the "
            "runs first."
        )
    return study


def import_outputs(project: Project, table: Table, progress: Progress = no_progress) -> Study:
    study, bound = exported_study(project), Bound.of(project)
    posterior = posterior_behind(study, bound, progress)
    exported = exported_columns(table, _experiment(study, bound, posterior))
    runs = with_outputs(study.runs, table, project.seed, exported)
    return with_runs(study, runs, project, posterior)


def _experiment(study: Study, bound: Bound, posterior: Posterior) -> experiments.Experiment:
    runs = study.runs
    batch = designs.batch_of(runs, np.arange(len(runs.scenarios)), bound.basis.project.seed)
    # The letters keep a spreadsheet from reading it as a number.
    mark = "ogive-" + digest_of(study.basis, *layout_of(study.design), runs.inner)[:10]
    return experiments.Experiment(posterior, batch, tuple(bound.decisions), mark)
