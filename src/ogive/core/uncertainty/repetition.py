"""Repeating a whole study on fresh data, in a world where the fitted curves are the truth."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import make_sample
from ogive.core.dependence.estimation import normal_scores, sample_correlation
from ogive.core.errors import OgiveError
from ogive.core.fitting.fit import fit_sample
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.joint import Paired, joint_posterior
from ogive.core.posterior.model import Posterior
from ogive.core.posterior.subject import Subject
from ogive.core.progress import Progress
from ogive.core.randomness import stream
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.simulation.simulator import Model, Simulator
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.analysis import analysed
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.records import Design, Findings

_TRUTH, _STUDY, _DRAWS = Design("direct", 8000, 80), Design("auto", 600), 300


def repetitions(
    truth: Posterior,
    subjects: Sequence[Subject],
    model: Model,
    decisions: Mapping[str, float],
    seed: int,
    progress: Progress,
) -> Iterator[tuple[Findings, ...]]:
    """First the findings under the true inputs, then without end those from fresh data."""

    def studied(posterior: Posterior, design: Design, key: int) -> tuple[Findings, ...]:
        simulator = Simulator(posterior, model, tuple(decisions), raises=True)
        return analysed(
            conduct(
                designs.begun(design, posterior, decisions, key),
                design,
                posterior,
                simulator,
                key,
                progress,
            ),
            design,
            posterior,
        )

    sizes = {s.name: round(s.sample.size) for s in subjects if s.sample and s.kind != "known"}
    if not sizes:
        raise OgiveError("No input here was fitted to data, so there is nothing to collect afresh.")
    flows = {name: replace(flow, draws=None) for name, flow in truth.flows.items()}
    exact = replace(
        truth,
        marginals={},
        flows=flows,
        groups=tuple(replace(group, correlations=None) for group in truth.groups),
    )
    yield studied(exact, _TRUTH, seed)
    rng, failures = stream(seed, "repetitions"), 0
    while failures < 20:
        failures += 1
        data = Inputs(World(exact, []), {}, rng).sample(max(sizes.values()))
        try:
            fresh = _fresh(
                truth,
                subjects,
                {name: data[name][:size] for name, size in sizes.items()},
                int(rng.integers(2**31)),
                progress,
            )
            found = studied(
                replace(fresh, flows=flows, series=truth.series),
                _STUDY,
                int(rng.integers(2**31)),
            )
            failures = 0
        except OgiveError:  # such as data that happen to have no fit
            continue
        yield found
    raise OgiveError("Fresh data of this size can seldom be fitted by these families.")


def _fresh(
    truth: Posterior,
    subjects: Sequence[Subject],
    data: Mapping[str, FloatArray],
    seed: int,
    progress: Progress,
) -> Posterior:
    refitted = []
    for subject in subjects:
        if subject.name in data:
            sample, family = make_sample(data[subject.name]), subject.curve.family
            request = FitRequest(
                "empirical" if family == "pool" else family,
                fixed=subject.locks,
                shift=bool(subject.curve.parameters.get("shift")) and "shift" not in subject.locks,
            )
            refitted.append(
                replace(
                    subject, sample=sample, curve=fit_sample(sample, request, progress).distribution
                )
            )
        else:
            refitted.append(replace(subject, belief=replace(subject.belief, kind="known")))
    groups = []
    for group in truth.groups:
        known = replace(group, correlations=None, tails=None, diagnosis=None)
        rows = None
        if (
            group.worth
            and len({len(data.get(name, ())) for name in group.names}) == 1
            and group.names[0] in data
        ):
            rows = np.column_stack([data[name] for name in group.names])
            known = replace(known, base=sample_correlation(normal_scores(rows), "pearson"))
        groups.append(Paired(known, rows))
    return joint_posterior(refitted, groups, _DRAWS, seed, truth.coupling, progress=progress)
