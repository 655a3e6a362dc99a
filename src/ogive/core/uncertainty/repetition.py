"""Repeating a whole study on fresh data, in a world whose truth is known."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ogive.core.dependence.estimation import normal_scores, sample_correlation
from ogive.core.errors import OgiveError
from ogive.core.posterior.joint import Paired, joint_posterior
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.posterior.subject import Subject
from ogive.core.progress import Progress
from ogive.core.randomness import stream
from ogive.core.simulation.inputs import World
from ogive.core.simulation.simulator import Model, Simulator
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.analysis import analysed
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.fresh_data import fresh_subjects
from ogive.core.uncertainty.level import USUAL_LEVEL
from ogive.core.uncertainty.records import Design, Findings
from ogive.core.uncertainty.refitting import ArrivalsProcedure, InputProcedure

TRUTHS = {
    "curves": ("The fitted curves", "Fresh data come from the curves that the inputs have now"),
    "data": ("The data themselves", "Fresh data have the real ones’ shape, which no family has"),
}
_TRUTH, _STUDY, _DRAWS = Design("direct", 8000, 80), Design("auto", 600), 300
_MOST_FAILURES = 20


@dataclass(frozen=True, eq=False)
class Procedure:
    """How a posterior came from data. What has no procedure of its own is held fixed."""

    posterior: Posterior
    subjects: Sequence[Subject]
    inputs: Mapping[str, InputProcedure]
    """Of all that have data, since even a known curve's rows tell of correlations."""
    arrivals: Mapping[str, ArrivalsProcedure]
    sampler: str = ""

    @property
    def refitted(self) -> dict[str, InputProcedure]:
        marginals = self.posterior.marginals
        return {name: each for name, each in self.inputs.items() if name in marginals}

    def truth(self, kind: str, progress: Progress) -> Posterior:
        """Data say nothing of values that were never recorded, so there the curve stays."""
        fitted = self.posterior
        curves = dict(fitted.curves)
        flows = {name: replace(flow, draws=None) for name, flow in fitted.flows.items()}
        if kind == "data":
            for name, each in self.refitted.items():
                if not each.recorder.sample.is_truncated:
                    curves[name] = each.data_curve(progress)
            for name, arrivals in self.arrivals.items():
                flows[name] = replace(flows[name], process=arrivals.data_process())
        groups = tuple(replace(group, correlations=None) for group in fitted.groups)
        return replace(fitted, curves=curves, marginals={}, flows=flows, groups=groups, cautions=())

    def repeated(self, truth: Posterior, rng: np.random.Generator, progress: Progress) -> Posterior:
        """The posterior that fresh data from `truth` lead to."""
        recorders = [each.recorder for each in self.inputs.values()]
        fresh = fresh_subjects(World(truth, []), recorders, rng)
        subjects = {
            each.name: replace(each, belief=replace(each.belief, kind="known"))
            for each in self.subjects
        }
        series = dict(truth.series)
        for name, each in self.refitted.items():
            subjects[name] = each.refitted(fresh[name], progress)
            if name in series:
                subjects[name], series[name] = each.with_series(subjects[name])
        found = joint_posterior(
            list(subjects.values()),
            [_paired(group, fresh) for group in truth.groups],
            _DRAWS,
            int(rng.integers(2**31)),
            truth.coupling,
            self.sampler,
            progress,
        )
        flows = dict(truth.flows)
        for name, arrivals in self.arrivals.items():
            flows[name] = arrivals.repeated(flows[name].process, _DRAWS, rng)
        return replace(found, flows=flows, series=series)


def repetitions(
    procedure: Procedure,
    truth_kind: str,
    model: Model,
    decisions: Mapping[str, float],
    seed: int,
    progress: Progress,
    level: float = USUAL_LEVEL,
) -> Iterator[tuple[Findings, ...]]:
    """First the findings under the true inputs, then without end those from fresh data."""

    def studied(posterior: Posterior, design: Design, key: int) -> tuple[Findings, ...]:
        simulator = Simulator(posterior, model, tuple(decisions), raises=True)
        begun = designs.begun(design, posterior, decisions, key)
        return analysed(
            conduct(begun, design, posterior, simulator, key, progress), design, posterior
        )

    if not (procedure.refitted or procedure.arrivals):
        raise OgiveError("No input here was fitted to data, so there is nothing to collect afresh.")
    truth = procedure.truth(truth_kind, progress)
    yield studied(truth, _TRUTH, seed)
    rng, failures = stream(seed, "repetitions"), 0
    while True:
        try:
            fresh = procedure.repeated(truth, rng, progress)
            found = studied(fresh, replace(_STUDY, level=level), int(rng.integers(2**31)))
        except OgiveError as error:  # such as data that happen to have no fit
            failures += 1
            if failures == _MOST_FAILURES:
                raise OgiveError(f"Fresh data of this size seldom give a study. {error}") from None
            continue
        failures = 0
        yield found


def _paired(group: GroupPosterior, fresh: Mapping[str, Subject]) -> Paired:
    known = replace(group, correlations=None, tails=None, diagnosis=None)
    columns = [fresh[name].rows for name in group.names if name in fresh]
    given = [column for column in columns if column is not None]
    if not group.worth or len(given) < len(group.names):
        return Paired(known, None)
    rows = np.column_stack(given)
    complete = rows[~np.isnan(rows).any(axis=1)]
    if len(complete) > len(given) and np.ptp(complete, axis=0).all():
        known = replace(known, base=sample_correlation(normal_scores(complete), "pearson"))
    return Paired(known, rows)
