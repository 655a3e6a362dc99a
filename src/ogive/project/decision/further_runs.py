"""Running the points that would most improve a metamodel."""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.decision.records import FurtherRuns
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.simulation.simulator import Batch, Runner
from ogive.core.uncertainty.designs import seeds_of
from ogive.project.decision import metamodel
from ogive.project.simulation.binding import Bound, Machine
from ogive.project.state import Project, Study
from ogive.project.uncertainty import studies

_MOST_FURTHER = 300
_FIRST_STREAM = 15 * 10**8
"""Beyond those of any study or selection."""


def obstacle(study: Study, bound: Bound, further: FurtherRuns | None) -> str:
    """Why the next points cannot be run, if they cannot."""
    if bound.spec.kind == "table":
        return "The model runs in another program, so Ogive cannot run these points."
    if study.runs.made.sum() + len(study.runs.failures) < len(study.runs.scenarios):
        return "Finish the runs that are planned before adding others."
    if further and len(further.draws) >= _MOST_FURTHER:
        return "The metamodel has as many points as it can take."
    return ""


def run_next_points(
    project: Project,
    fitted: metamodel.StudyMetamodel,
    machine: Machine,
    progress: Progress = no_progress,
) -> FurtherRuns:
    """With the earlier further runs, which `fitted` includes."""
    study, bound = metamodel.current_runs(project), Bound.of(project)
    if reason := obstacle(study, bound, fitted.further):
        raise OgiveError(reason)
    posterior = studies.posterior_behind(study, bound, portion(progress, 0, 0))
    draws, earlier = np.array(fitted.next.chosen, dtype=np.int64), fitted.further
    places = np.arange(len(draws) * fitted.repeats)
    batch = Batch(
        places,
        seeds_of(project.seed, _FIRST_STREAM + (earlier.runs if earlier else 0) + places),
        places // fitted.repeats,
        np.repeat(draws[:, None], len(posterior.factors), axis=1),
        fitted.candidate_decisions[draws],
    )
    with bound.runner(posterior, machine) as runner:
        outputs = _outputs(runner, batch, list(study.runs.outputs), progress)
    means = {name: values.reshape(len(draws), -1).mean(axis=1) for name, values in outputs.items()}
    follows = len(study.runs.scenarios)
    made = FurtherRuns(
        metamodel.runs_digest(study, follows), follows, draws, batch.decisions, means, len(places)
    )
    return _joined(earlier, made) if earlier else made


def _outputs(
    runner: Runner, batch: Batch, names: list[str], progress: Progress
) -> dict[str, FloatArray]:
    found, count = {name: np.empty(len(batch)) for name in names}, 0

    def report(_: float) -> None:
        progress(count / len(batch))

    for done in runner.run(batch, report):
        if failure := next(iter(done.failures), None):
            raise OgiveError(
                f"A run at the next points failed with seed {failure.seed}: {failure.reason}."
            )
        for name in names:
            if np.isnan(values := done.outputs.get(name, np.nan)).any():
                raise OgiveError(f"A run at the next points gave no “{name}”.")
            found[name][done.runs] = values
        count += len(done.runs)
    return found


def _joined(earlier: FurtherRuns, made: FurtherRuns) -> FurtherRuns:
    return replace(
        made,
        draws=np.append(earlier.draws, made.draws),
        decisions=np.vstack([earlier.decisions, made.decisions]),
        means={name: np.append(earlier.means[name], new) for name, new in made.means.items()},
        runs=earlier.runs + made.runs,
    )
