"""The search for a curve that passes the rule: plain families, then what the data call for."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from ogive.core.data.masses import are_all_masses, masses_of
from ogive.core.data.nature import NO_LIMITS
from ogive.core.data.sample import Sample
from ogive.core.distributions.registry import MIXABLE
from ogive.core.fitting.ranking.comparison import (
    COUNTING,
    QUICK,
    Candidate,
    attempts,
    likely_counts,
    ranked,
    usual_requests,
)
from ogive.core.fitting.request import FitRequest
from ogive.core.progress import Progress, no_progress, portion

if TYPE_CHECKING:
    from ogive.core.fitting.fit import Fit

DECISIVE = 10.0
"""A difference in BIC that is very strong evidence, on Kass and Raftery's scale."""
_FEWEST_FOR_HUMPS = 30
_WITH_ENDS = ("beta", "triangular", "johnson", "bezier")
_Stage = Callable[[Sample, Sequence[Candidate]], list[FitRequest]]
"""What else to try, given the ranking so far."""


def compare_all(
    sample: Sample, shift: bool, progress: Progress = no_progress
) -> Iterator[Candidate]:
    return (candidate for candidate, _ in search(sample, shift, progress))


def search(
    sample: Sample, shift: bool, progress: Progress = no_progress
) -> Iterator[tuple[Candidate, "Fit | None"]]:
    """Each outcome as it finishes. What was tried unasked is listed only if it has a fit."""
    tried, found = usual_requests(sample, shift), []
    for outcome in attempts(sample, tried, portion(progress, 0, 0.7)):
        found.append(outcome[0])
        yield outcome
    for index, stage in enumerate(_STAGES):
        requests = [request for request in stage(sample, ranked(found)) if request not in tried]
        tried += requests
        done = 0.7 + 0.3 * index / len(_STAGES)
        for outcome in attempts(sample, requests, portion(progress, done, done)):
            if outcome[1]:
                found.append(outcome[0])
                yield outcome


def _counts_with_other_zeros(sample: Sample, ranking: Sequence[Candidate]) -> list[FitRequest]:
    """Extra zeros or none, and any other value that stands out."""
    if not likely_counts(sample) or are_all_masses(sample):
        return []
    masses, families = masses_of(sample), COUNTING[:3]
    requests = [FitRequest(family, masses=masses) for family in families if masses]
    if sample.span[0] == 0:
        with_zero = tuple(sorted({0.0, *masses}))
        if with_zero != masses:
            requests += [FitRequest(family, masses=with_zero) for family in families]
    elif sample.span[0] == 1:
        requests += [FitRequest(family, masses=masses, limits=(1.0, None)) for family in families]
    return requests


def _beside_masses(sample: Sample, ranking: Sequence[Candidate]) -> list[FitRequest]:
    if not masses_of(sample) or not _needs_a_curve(sample):
        return []
    families = QUICK if sample.is_truncated else (*QUICK, "triangular", "uniform")
    requests = [FitRequest(family, masses=masses_of(sample)) for family in families]
    # Times that are either 0 or well above it, as when a set-up is needed or is not.
    return [*requests, FitRequest("gamma", shift=True, masses=masses_of(sample))]


def _two_humps(sample: Sample, ranking: Sequence[Candidate]) -> list[FitRequest]:
    if not _needs_a_curve(sample) or sample.size < _FEWEST_FOR_HUMPS:
        return []
    if sample.is_truncated and ranking[0].passes:  # unseen humps are slow to fit, and a guess
        return []
    return [FitRequest(family, humps=2, masses=masses_of(sample)) for family in MIXABLE]


def _three_humps(sample: Sample, ranking: Sequence[Candidate]) -> list[FitRequest]:
    """Only where one hump is not enough."""
    best = ranking[0]
    if (
        best.passes
        and best.is_ranked
        and best.request.humps == 1
        and best.request.family != "bezier"
    ):
        return []
    return [replace(request, humps=3) for request in _two_humps(sample, ranking)]


def _limiting_family(sample: Sample, ranking: Sequence[Candidate]) -> list[FitRequest]:
    """What the best fits have run away towards, if they have."""
    return [c.limit for c in _ahead(ranking, 0.0)[:1] + list(ranking[:1]) if c.limit][:1]


def _held_to_limits(sample: Sample, ranking: Sequence[Candidate]) -> list[FitRequest]:
    """Fits that would lead but pass a limit: with an end locked on it, or else cut there.

    Few simulators can say "cut", so that takes a decisive lead.
    """
    requests = []
    for candidate in _ahead(ranking, 0.0):
        request, curve = candidate.request, candidate.distribution
        kinds = {fault.kind for fault in candidate.faults}
        if not curve or "limits" not in kinds or kinds & {"mass", "whole"}:
            continue
        low, high = sample.limits
        passed = {
            "low": low if curve.support[0] < low else None,
            "high": high if curve.support[1] > high else None,
        }
        ends = {name: end for name, end in passed.items() if end is not None}
        if request.family in _WITH_ENDS:
            requests.append(replace(request, fixed={**request.fixed, **ends}))
        elif candidate in _ahead(ranking, DECISIVE) and request.limits == NO_LIMITS:
            requests.append(replace(request, limits=(passed["low"], passed["high"])))
    return requests[:3]


def _last_resort(sample: Sample, ranking: Sequence[Candidate]) -> list[FitRequest]:
    best = ranking[0]
    if best.passes and best.request.family != "empirical":
        return []
    return [FitRequest("empirical", masses=masses_of(sample), tail=True)]


def _needs_a_curve(sample: Sample) -> bool:
    return sample.nature.kind != "count" and not are_all_masses(sample)


def _ahead(ranking: Sequence[Candidate], margin: float) -> list[Candidate]:
    """The fits that fail the rule, but whose BIC beats by `margin` that of all that pass."""
    best = min((c.bic for c in ranking if c.passes and c.is_ranked), default=math.inf)
    return [c for c in ranking if c.faults and c.is_ranked and c.bic < best - margin]


_STAGES: tuple[_Stage, ...] = (
    _counts_with_other_zeros,
    _beside_masses,
    _limiting_family,
    _two_humps,
    _three_humps,
    _held_to_limits,
    _last_resort,
)
