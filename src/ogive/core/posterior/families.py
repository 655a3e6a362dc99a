"""Posterior probabilities of families, by fractional Bayes factors (O'Hagan 1995).

A few observations' worth of the likelihood makes each improper prior proper. Its arbitrary constant
then cancels, and the data's unit with it.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import product

import numpy as np
from scipy import special

from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.core.fitting.ranking.comparison import compare
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.parametric import target_for
from ogive.core.posterior.target import Target
from ogive.core.progress import Progress, portion

CONTINUOUS = ("exponential", "gamma", "weibull", "lognormal", "loglogistic", "pearson5", "normal")
COUNTING = ("poisson", "negative_binomial", "geometric")
_TRAINING = 3.0
_NODES = np.linspace(-3, 3, 25)


def candidates(
    families: Sequence[str], sample: Sample, imagined: Sample | None, progress: Progress
) -> dict[str, Target]:
    """The families that these data allow, with likelihoods on one scale."""
    if unknown := [name for name in families if name not in (*CONTINUOUS, *COUNTING)]:
        raise OgiveError(
            f"“{unknown[0]}” cannot be averaged over. Choose among "
            f"{', '.join((*CONTINUOUS, *COUNTING))}."
        )
    found = {}
    for fitted in compare(sample, [FitRequest(family) for family in families], progress):
        if fitted.distribution and fitted.comparable:
            with suppress(OgiveError):
                found[fitted.request.family] = target_for(fitted.distribution, sample, imagined, {})
    if not found or sample.counts[~sample.censored].sum() <= _TRAINING + 1:
        raise OgiveError(
            "Families cannot be weighed: that takes five uncensored values and a family that "
            "allows them."
        )
    return found


def probabilities(targets: Mapping[str, Target], progress: Progress) -> dict[str, float]:
    """From equal prior probabilities, likeliest first."""
    logs = []
    for index, target in enumerate(targets.values()):
        share = portion(progress, index / len(targets), index / len(targets))
        training = target.tempered(_TRAINING / target.sample.counts[~target.sample.censored].sum())
        logs.append(log_evidence(target, share) - log_evidence(training, share))
    found = zip(targets, special.softmax(logs).tolist(), strict=True)
    return dict(sorted(found, key=lambda pair: -pair[1]))


def log_evidence(target: Target, progress: Progress) -> float:
    """By the trapezoid rule after a sinh stretch about the mode, which suits heavy tails."""
    mode, spread = target.summit(target.height, target.start)
    spread = np.eye(len(mode)) if spread is None else spread
    terms = []
    with np.errstate(all="ignore"):
        for node in map(np.array, product(_NODES, repeat=len(mode))):
            progress(0)
            terms.append(target.height(mode + spread @ np.sinh(node)) + np.log(np.cosh(node)).sum())
    volume = np.linalg.slogdet(spread)[1] + len(mode) * math.log(_NODES[1] - _NODES[0])
    return float(special.logsumexp(terms) + volume)
