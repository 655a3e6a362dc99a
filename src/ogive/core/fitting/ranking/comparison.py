"""Fitting several families to one sample and ranking them."""

import logging
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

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
    *("uniform", "triangular", "pearson6", "beta", "johnson", "bezier"),
)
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


def usual_families(sample: Sample) -> tuple[str, ...]:
    """Counts are tried only where every family's likelihood is a probability."""
    return (*COUNTING, *CONTINUOUS) if sample.rounding == 1 and sample.whole else CONTINUOUS


def usual_requests(sample: Sample, shift: bool = False) -> list[FitRequest]:
    families = usual_families(sample)
    tabulated = "discrete" if COUNTING[0] in families else "empirical"
    return [FitRequest.usual(family, shift) for family in (*families, tabulated)]


def attempts(
    sample: Sample, requests: Sequence[FitRequest], progress: Progress = no_progress
) -> Iterator[tuple[Candidate, "Fit | None"]]:
    """Each request's outcome, as it finishes. A failure does not stop the others."""
    from ogive.core.fitting.fit import fit_sample  # projects load this module before scipy

    for index, request in enumerate(requests):
        share = portion(progress, index / len(requests), (index + 1) / len(requests))
        share(0)
        try:
            fit = fit_sample(sample, request, share)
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
            same_scale = (
                not sample.exact.any() if fit.distribution.discrete else fit.sample is sample
            )
            fields = {name: value for name, value in vars(fit).items() if name != "sample"}
            yield Candidate(**fields, comparable=same_scale), fit


def compare(
    sample: Sample, requests: Sequence[FitRequest], progress: Progress = no_progress
) -> Iterator[Candidate]:
    return (candidate for candidate, _ in attempts(sample, requests, progress))


def compare_all(
    sample: Sample, shift: bool, progress: Progress = no_progress
) -> Iterator[Candidate]:
    """Every usual family, and the limit of the winner if that has run away."""
    requests, found = usual_requests(sample, shift), []
    for candidate in compare(sample, requests, progress):
        found.append(candidate)
        yield candidate
    if (limit := ranked(found)[0].limit) and limit not in requests:
        yield from compare(sample, [limit], portion(progress, 1, 1))


def ranked(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    """Best first by BIC, then the fits that it cannot place, then the failures."""

    def place(candidate: Candidate) -> tuple[int, float]:
        if candidate.distribution is None:
            return 2, 0.0
        return (0, candidate.bic) if candidate.is_ranked else (1, candidate.ks)

    return tuple(sorted(candidates, key=place))
