"""How the output responds: metamodels of a project's finished runs, and calibration by them."""

import hashlib
import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.caches import remembered
from ogive.core.decision.calibration import Calibration, calibrate
from ogive.core.decision.metamodel import Metamodel, NextPoints
from ogive.core.decision.records import FurtherRuns, Questions
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.progress import Progress, Unkeyed, no_progress, portion
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.records import Design
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project, Study
from ogive.project.uncertainty import studies

_MOST_DRAWS, _MOST_POINTS = 1000, 500
_FEWEST_NEXT, _MOST_NEXT = 10, 50
_CORRELATION = re.compile(r"(mean )?correlation of ")
_SHARE = re.compile(r": (p|share of .*|chance of .*)$")


@dataclass(frozen=True, eq=False)
class StudyMetamodel:
    output: str
    model: Metamodel
    draws: dict[str, FloatArray]
    """Every factor under the posterior, with the decisions at the model's own values."""
    candidates: FloatArray
    """Points that could be simulated next: one for each draw, with decisions of its own."""
    candidate_decisions: FloatArray
    repeats: int
    """The runs of a point."""
    further: FurtherRuns | None
    """Those that are among the model's points."""
    run_variance: float
    signal: float
    """The part of the points' variance that is not the runs' noise."""

    @property
    def quality(self) -> float:
        """The part of the predictable variance that the Gaussian metamodel predicts."""
        return min(self.model.predicted_share("gaussian") / max(self.signal, 0.05), 1.0)

    @cached_property
    def next(self) -> NextPoints:
        """A fifth as many again as there are, since fewer would hardly show."""
        count = int(np.clip(len(self.model.y) // 5, _FEWEST_NEXT, _MOST_NEXT))
        return self.model.next_points(self.candidates, count)

    @cached_property
    def responses(self) -> FloatArray:
        """The mean response under each draw."""
        return np.asarray(self.model.band(self.model.points(self.draws))[1])

    @property
    def uncertain(self) -> dict[str, FloatArray]:
        """The draws of the model's factors that have a posterior."""
        return self.uncertain_in(self.model.points(self.draws))

    def uncertain_in(self, points: FloatArray) -> dict[str, FloatArray]:
        columns = zip(self.model.names, points.T, strict=True)
        return {name: values for name, values in columns if np.ptp(self.draws[name])}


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


def runs_digest(study: Study, count: int) -> str:
    """Of what the first runs gave. It outlasts more runs and new names, but no other change."""
    digest = hashlib.sha256(repr([each[1:] for each in study.design.ranges]).encode())
    for values in study.runs.outputs.values():
        digest.update(np.nan_to_num(values[:count]).tobytes())
    return digest.hexdigest()[:32]


def further_of(study: Study, questions: Questions) -> FurtherRuns | None:
    """The project's further runs, if they add to this study."""
    further = questions.further
    if not further or set(further.means) != set(study.runs.outputs):
        return None
    return further if further.basis == runs_digest(study, further.follows) else None


def project_metamodel(project: Project, progress: Progress = no_progress) -> StudyMetamodel:
    study, questions = current_runs(project), project.questions
    further = further_of(study, questions)
    return fit_metamodel(study, Bound.of(project), questions.output, progress, further)


def fit_metamodel(
    study: Study,
    bound: Bound,
    output: str,
    progress: Progress = no_progress,
    further: FurtherRuns | None = None,
) -> StudyMetamodel:
    runs = study.runs
    posterior = studies.posterior_behind(study, bound, portion(progress, 0, 0))
    output = output if output in runs.outputs else next(iter(runs.outputs))
    cells = Cells.of(runs.scenarios, runs.outputs[output])
    if len(cells.means) < 10:
        raise OgiveError("There are too few runs yet for a metamodel.")

    def joint(draws: IntArray) -> IntArray:
        return np.repeat(draws[:, None], len(posterior.factors), axis=1)

    used, means = cells.scenarios[:_MOST_POINTS], cells.means[:_MOST_POINTS]
    picks, decisions = runs.picks[used], runs.decisions[used]
    if further:
        picks = np.vstack([picks, joint(further.draws)])
        decisions = np.vstack([decisions, further.decisions])
        means = np.append(means, further.means[output])
    model = Metamodel.fit(_factors(posterior, bound, picks, decisions), means, progress)
    model = replace(model, chosen=len(means) - len(used))
    every = np.arange(min(posterior.draws, _MOST_DRAWS))
    usual = np.tile(list(bound.decisions.values()), (len(every), 1))
    # Where runs fail there are no points, which would make those decisions the first choice.
    tried = runs.decisions[cells.scenarios] if runs.failures else runs.decisions[1:]
    shuffled = tried[every[::-1] % len(tried)]
    signal = 1 - (
        model.noise_share
        if model.logged or not cells.freedom_within
        else cells.noise / cells.between
    )
    return StudyMetamodel(
        output,
        model,
        _factors(posterior, bound, joint(every), usual),
        model.points(_factors(posterior, bound, joint(every), shuffled)),
        shuffled,
        round(float(np.median(cells.counts))),
        further,
        cells.within,
        signal,
    )


def calibration_of(
    fitted: StudyMetamodel, questions: Questions, progress: Progress = no_progress
) -> Calibration:
    return _calibration(fitted, questions.observed, questions.bias, Unkeyed(progress))


@remembered(2)
def _calibration(
    fitted: StudyMetamodel, observed: tuple[float, ...], bias: float, watcher: Unkeyed
) -> Calibration:
    model = fitted.model
    return calibrate(
        model,
        model.points(fitted.draws),
        np.array(observed),
        fitted.run_variance,
        bias,
        np.array([_floor(name, fitted.draws) for name in model.names]),
        watcher.progress,
    )


def _floor(name: str, draws: dict[str, FloatArray]) -> float:
    """Of a factor that cannot pass 1 either. A category's share is known by the sum of them all."""
    if np.abs(draws[name]).max() > 1 or not np.ptp(draws[name]):
        return -np.inf
    if _CORRELATION.match(name):
        return -1.0
    owner = name.partition(": ")[0]
    total = sum(values for key, values in draws.items() if key.startswith(f"{owner}: "))
    return 0.0 if _SHARE.search(name) or np.allclose(total, 1) else -np.inf


def _factors(
    posterior: Posterior, bound: Bound, picks: IntArray, decisions: FloatArray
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
    return dict(zip(bound.decisions, decisions.T, strict=True)) | found
