"""Posterior probabilities of families, by fractional Bayes factors (O'Hagan 1995).

A few observations' worth of the likelihood makes each improper prior proper. Its arbitrary constant
then cancels, and the data's unit with it.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.pool import Pool
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.methods.mixtures import stands_for
from ogive.core.fitting.ranking.comparison import compare
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.averaging.choices import FLEXIBLE, MIXTURES
from ogive.core.posterior.opinions import joined
from ogive.core.posterior.parametric import target_for
from ogive.core.posterior.target import Target
from ogive.core.progress import Progress, portion

_TRAINING = 3.0
_NODES = np.linspace(-3, 3, 25)
_VALUES_A_PARAMETER = 4


@dataclass(frozen=True, eq=False)
class Refitted:
    """A Bézier or a mixture, whose draws are fits under random weights."""

    template: Distribution
    sample: Sample
    parameters: int


Candidate = Target | Refitted


def candidates(
    names: Sequence[str], sample: Sample, imagined: Sample | None, progress: Progress
) -> dict[str, Candidate]:
    """The families that these data allow, with likelihoods on one scale."""
    found: dict[str, Candidate] = {}
    for index, name in enumerate(names):
        share = portion(progress, index / len(names), (index + 1) / len(names))
        if name in MIXTURES or name == "bezier":
            if refitted := _refitted(name, joined(sample, imagined), share):
                found[name] = refitted
            continue
        (fitted,) = compare(sample, [FitRequest(name)], share)
        if fitted.distribution and fitted.comparable:
            with suppress(OgiveError):
                target = target_for(fitted.distribution, sample, imagined, {})
                if name not in FLEXIBLE or _has_enough(target.sample, len(target.names)):
                    found[name] = target
    if not found or _seen(sample) <= _TRAINING + 1:
        raise OgiveError(
            "Families cannot be weighed: that takes five uncensored values and a family that "
            "allows them."
        )
    return found


def _refitted(name: str, sample: Sample, progress: Progress) -> Refitted | None:
    """Refitting takes each value for a point, which a censored or coarsely grouped one is not."""
    if sample.is_truncated or sample.censored.any():
        return None
    family, humps = MIXTURES.get(name, (name, 1))
    (fitted,) = compare(sample, [FitRequest(family, "mle", humps=humps)], progress)
    if not (curve := fitted.distribution) or not fitted.is_ranked:
        return None
    if isinstance(curve, Pool):
        count, are_points = 3 * humps - 1, stands_for(sample, curve)
    else:
        count = 2 * len(curve.parameters["x"]) - 2
        are_points = (sample.upper - sample.lower).max() <= 0.5 * curve.moments().sd
    return Refitted(curve, sample, count) if are_points and _has_enough(sample, count) else None


def _has_enough(sample: Sample, parameters: int) -> bool:
    return _seen(sample) >= _VALUES_A_PARAMETER * parameters


def _seen(sample: Sample) -> float:
    return float(sample.counts[~sample.censored].sum())


def probabilities(
    found: Mapping[str, Candidate], progress: Progress, priors: Mapping[str, float]
) -> dict[str, float]:
    """Likeliest first."""
    logs = []
    for index, (name, each) in enumerate(found.items()):
        share = portion(progress, index / len(found), index / len(found))
        if isinstance(each, Target) and name not in FLEXIBLE:
            training = each.tempered(_TRAINING / _seen(each.sample))
            factor = log_evidence(each, share) - log_evidence(training, share)
        else:
            factor = approximate_log_factor(each, share)
        logs.append(factor + math.log(priors[name]))
    pairs = zip(found, special.softmax(logs).tolist(), strict=True)
    return dict(sorted(pairs, key=lambda pair: -pair[1]))


def approximate_log_factor(candidate: Candidate, progress: Progress) -> float:
    """Laplace's form, in which the prior and the curvature cancel.

    Three observations cannot train four parameters or more, so there the integrals would tell
    mostly of the prior. A family with ends is taken at its posterior mode, which is off the poles.
    """
    if isinstance(candidate, Refitted):
        height, count = log_likelihood(candidate.template, candidate.sample), candidate.parameters
    else:

        def climbed(vector: FloatArray) -> float:
            progress(0)
            return candidate.height(vector)

        mode = candidate.summit(climbed, candidate.start)[0]
        height, count = candidate.log_likelihood(mode), len(mode)
    fraction = _TRAINING / _seen(candidate.sample)
    return (1 - fraction) * height + count / 2 * math.log(fraction)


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
