"""Fitting several families to one sample and ranking them."""

import logging
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ogive.core.data.masses import are_all_masses, masses_of
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.errors import Cancelled, OgiveError
from ogive.core.fitting.goodness.assessment import Assessment
from ogive.core.fitting.request import FitRequest
from ogive.core.fitting.scores import Scores
from ogive.core.progress import Progress, no_progress, portion

if TYPE_CHECKING:
    from ogive.core.fitting.fit import Fit

# Quickest first, so that a table fills at once.
CONTINUOUS = (
    *("exponential", "gamma", "lognormal", "weibull", "normal", "loglogistic", "pearson5"),
    *("gumbel", "uniform", "triangular", "gev", "pearson6", "beta", "johnson", "bezier"),
)
QUICK = CONTINUOUS[:8]
"""Those with no end to search for, whose formulas also reach where nothing was recorded."""
COUNTING = ("poisson", "negative_binomial", "geometric", "binomial", "discrete_uniform")


@dataclass(frozen=True, eq=False, kw_only=True)
class Candidate(Scores):
    """A fit without its data, as a project keeps it, or the reason that there is none."""

    request: FitRequest
    distribution: Distribution | None = None
    failure: str = ""
    comparable: bool = True
    """False if its likelihood is on another scale than the others', as a mass is to a density."""
    assessment: Assessment | None = None

    @property
    def is_ranked(self) -> bool:
        return self.comparable and math.isfinite(self.bic)

    @property
    def passes(self) -> bool:
        """Whether it is a curve that a simulation can use."""
        return self.distribution is not None and not self.faults


def usual_families(sample: Sample) -> tuple[str, ...]:
    """Counts are tried only where every family's likelihood is a probability."""
    counting, continuous = (COUNTING[:3], QUICK) if sample.is_truncated else (COUNTING, CONTINUOUS)
    return (*counting, *continuous) if may_be_counts(sample) else continuous


def may_be_counts(sample: Sample) -> bool:
    return sample.rounding == 1 and sample.whole and sample.nature.kind in ("", "count")


def likely_counts(sample: Sample) -> bool:
    """Whole numbers that are spread widely are more often rounded durations."""
    return may_be_counts(sample) and (sample.nature.kind == "count" or len(sample.values) <= 60)


def usual_requests(sample: Sample, shift: bool = False) -> list[FitRequest]:
    if sample.labels:
        return [FitRequest("categories")]
    families = usual_families(sample)
    tabulated = "discrete" if may_be_counts(sample) or are_all_masses(sample) else "empirical"
    return [FitRequest.usual(family, shift) for family in (*families, tabulated)]


def attempts(
    sample: Sample, requests: Sequence[FitRequest], progress: Progress = no_progress
) -> Iterator[tuple[Candidate, "Fit | None"]]:
    """Each request's outcome, as it finishes. A failure does not stop the others."""
    from ogive.core.fitting.fit import fit_sample, judged  # projects load this module before scipy

    for index, request in enumerate(requests):
        share = portion(progress, index / len(requests), (index + 1) / len(requests))
        share(0)
        try:
            fit = judged(fit_sample(sample, request, share), sample)
        except Cancelled:
            raise
        except OgiveError as error:
            yield Candidate(request=request, failure=str(error)), None
        except Exception as error:
            logging.getLogger("ogive").exception("Fitting %s failed", request)
            yield (
                Candidate(request=request, failure=f"The computation broke down: {error!r}."),
                None,
            )
        else:
            fields = {name: value for name, value in vars(fit).items() if name != "sample"}
            yield Candidate(**fields, comparable=_on_one_scale(fit, sample)), fit


def _on_one_scale(fit: "Fit", sample: Sample) -> bool:
    """Whether its likelihood counts as masses and as densities the same values as the others'."""
    if fit.distribution.discrete:
        return bool(sample.labels) or not sample.exact.any()
    masses = fit.request.masses
    if masses and masses != masses_of(sample):
        return not any(sample.exact[sample.recorded_as(value)].any() for value in masses)
    return fit.sample is sample


def compare(
    sample: Sample, requests: Sequence[FitRequest], progress: Progress = no_progress
) -> Iterator[Candidate]:
    return (candidate for candidate, _ in attempts(sample, requests, progress))


def ranked(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    """Those that pass the rule, those that do not, then the failures. Within each, best BIC first,
    and then the fits that BIC cannot place.
    """

    def place(candidate: Candidate) -> tuple[int, int, float]:
        if candidate.distribution is None:
            return 2, 0, 0.0
        group = int(bool(candidate.faults))
        if candidate.is_ranked:
            # A mass and a density are not on one scale, so curves that lack a mass come later.
            lacks_mass = any(fault.kind == "mass" for fault in candidate.faults)
            return group, int(lacks_mass), candidate.bic
        return group, 2 if candidate.request.tail else 3, candidate.ks

    return tuple(sorted(candidates, key=place))
