"""One input's posterior, of whichever kind was asked for."""

from dataclasses import replace

import numpy as np

from ogive.core.distributions.registry import COMPOSED
from ogive.core.errors import OgiveError
from ogive.core.posterior.averaging.average import averaged_draws
from ogive.core.posterior.belief import ELICITED
from ogive.core.posterior.chains import Watch
from ogive.core.posterior.composed import composed_draws
from ogive.core.posterior.draws import Draws
from ogive.core.posterior.elicited import elicited_draws
from ogive.core.posterior.nonparametric.dirichlet import BASE_CELLS, Weighing, weight_draws
from ogive.core.posterior.nonparametric.weights import WeightDraws
from ogive.core.posterior.opinions import imagined
from ogive.core.posterior.paired.coupling import RowWeights, Shared
from ogive.core.posterior.parametric import parameter_draws, target_for
from ogive.core.posterior.subject import Subject
from ogive.core.progress import Progress


def marginal_draws(
    subject: Subject,
    size: int,
    rng: np.random.Generator,
    shared: Shared | None,
    progress: Progress,
    watch: Watch,
) -> Draws:
    if subject.kind in ELICITED:
        return elicited_draws(subject.kind, subject.curve, subject.belief, size, rng)
    try:
        if subject.kind in ("auto", "nonparametric"):
            return _by_weights(subject, size, rng, shared)
        sample = subject.sample and replace(
            subject.sample, counts=subject.sample.counts * subject.each
        )
        opinion = imagined(subject.opinion, subject.belief.worth)
        if subject.kind == "averaged" and sample:
            return averaged_draws(
                subject.priors, sample, opinion, size, rng, shared, progress, watch
            )
        if sample and subject.curve.family in COMPOSED:
            return composed_draws(
                subject.curve, sample, opinion, subject.locks, size, rng, progress, watch
            )
        target = target_for(subject.curve, sample, opinion, subject.locks)
        return parameter_draws(target, size, rng, progress, watch)
    except OgiveError as error:
        raise OgiveError(f"“{subject.name}”: {error}") from None


def _by_weights(
    subject: Subject, size: int, rng: np.random.Generator, shared: Shared | None
) -> WeightDraws:
    sample, each = subject.sample, subject.each
    is_censored = bool(sample and sample.censored.any())
    if not shared and not is_censored and subject.rows is not None and subject.blocks is not None:
        shared = subject.rows, RowWeights.of_blocks(size, subject.blocks, rng)
    if shared and subject.blocks is not None:
        each = shared[1].each
    weighing = Weighing(
        subject.curve.discrete, each, subject.kind == "auto", subject.is_closed_list
    )
    base = imagined(subject.opinion, subject.belief.worth, BASE_CELLS)
    found = weight_draws(sample, base, weighing, size, rng, shared)
    if subject.dependent and sample:
        return replace(found, worth=found.worth - sample.size + subject.dependent.worth)
    return found
