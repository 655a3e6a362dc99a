"""How the output responds: metamodels of a project's finished runs, and calibration by them."""

from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.decision.metamodel import Metamodel
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.records import Design
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project, Study
from ogive.project.uncertainty import studies

_MOST_DRAWS = 1000


@dataclass(frozen=True, eq=False)
class StudyMetamodel:
    output: str
    model: Metamodel
    draws: dict[str, FloatArray]
    """Every factor under the posterior, with the decisions at the model's own values."""
    candidates: FloatArray
    """Points that could be simulated next."""
    run_variance: float
    signal: float
    """The part of the points' variance that is not the runs' noise."""

    @property
    def quality(self) -> float:
        """The part of the predictable variance that the Gaussian metamodel predicts."""
        return min(self.model.predicted_share("gaussian") / max(self.signal, 0.05), 1.0)


def exploring_design(project: Project) -> Design | None:
    """The runs across the decisions' ranges, if any has one."""
    questions, decisions = project.questions, Bound.of(project).decisions
    ranges = tuple(each for each in questions.ranges if each[0] in decisions)
    return Design("direct", questions.metamodel_runs, 2, ranges=ranges) if ranges else None


def current_runs(project: Project) -> Study:
    design = exploring_design(project)
    study = project.exploration if design else project.study
    if (
        not study
        or not study.runs.outputs
        or not studies.is_current(study, project)
        or (design and design.ranges != study.design.ranges)
    ):
        raise OgiveError(
            "This needs runs across these ranges."
            if design
            else "This needs a current result. Run the study first."
        )
    return study


def fit_metamodel(
    study: Study, bound: Bound, output: str, progress: Progress = no_progress
) -> StudyMetamodel:
    runs = study.runs
    posterior = studies.posterior_behind(study, bound, portion(progress, 0, 0))
    output = output if output in runs.outputs else next(iter(runs.outputs))
    cells = Cells.of(runs.scenarios, runs.outputs[output])
    names = list(bound.decisions)
    if len(cells.means) < 10:
        raise OgiveError("There are too few runs yet for a metamodel.")
    model = Metamodel.fit(
        _factors(
            posterior,
            bound,
            runs.picks[cells.scenarios],
            dict(zip(names, runs.decisions[cells.scenarios].T, strict=True)),
        ),
        cells.means,
        progress,
    )
    every = np.arange(min(posterior.draws, _MOST_DRAWS))
    draws = _factors(
        posterior,
        bound,
        np.repeat(every[:, None], len(posterior.factors), axis=1),
        {name: np.full(len(every), value) for name, value in bound.decisions.items()},
    )
    shuffled = dict(
        zip(names, runs.decisions[1:][every[::-1] % (len(runs.decisions) - 1)].T, strict=True)
    )
    signal = 1 - (
        model.gaussian.nugget
        if model.logged or not cells.freedom_within
        else cells.noise / cells.between
    )
    return StudyMetamodel(
        output, model, draws, model.points(draws | shuffled), cells.within, signal
    )


def _factors(
    posterior: Posterior, bound: Bound, picks: IntArray, decisions: dict[str, FloatArray]
) -> dict[str, FloatArray]:
    found: dict[str, FloatArray] = {}
    for place, (name, factor) in enumerate(posterior.factors.items()):
        values = factor.parameters
        if isinstance(factor, GroupPosterior):
            values = (
                {f"correlation of {pair}": each for pair, each in values.items()}
                if len(values) == factor.features.shape[1]
                else {f"mean correlation of {factor.names[0]}’s group": factor.features[:, 0]}
            )
        if name not in bound.unread:
            found |= {
                key if isinstance(factor, GroupPosterior) else f"{name}: {key}": each[
                    picks[:, place]
                ]
                for key, each in values.items()
            }
    return decisions | found
