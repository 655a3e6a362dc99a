"""Fitting several families to one sample and ranking them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.fitting.request import FitRequest
from ogive.core.fitting.sample import Sample
from ogive.core.progress import Progress, no_progress, portion

USUAL_REQUESTS = (FitRequest("bezier"), FitRequest("beta"), FitRequest("johnson"))


@dataclass(frozen=True)
class Candidate:
    """A fit without its data, as a project keeps it, or the reason that there is none."""

    request: FitRequest
    distribution: Distribution | None = None
    failure: str = ""
    method: str = ""
    estimated: int = 0
    loglik: float = math.nan
    ks: float = math.nan
    cvm: float = math.nan
    ad: float = math.nan
    notes: tuple[str, ...] = ()

    @property
    def aic(self) -> float:
        return 2 * self.estimated - 2 * self.loglik


def compare(
    sample: Sample, requests: Sequence[FitRequest], progress: Progress = no_progress
) -> Iterator[Candidate]:
    """One candidate for each request, as it finishes. A failure does not stop the others."""
    from ogive.core.fitting.fit import fit_sample  # projects load this module before scipy

    for index, request in enumerate(requests):
        share = portion(progress, index / len(requests), (index + 1) / len(requests))
        share(0)
        try:
            f = fit_sample(sample, request, share)
        except OgiveError as error:
            yield Candidate(request, failure=str(error))
        else:
            yield Candidate(
                request,
                f.distribution,
                "",
                f.method,
                f.estimated,
                f.loglik,
                f.ks,
                f.cvm,
                f.ad,
                f.notes,
            )


def ranked(candidates: Iterable[Candidate]) -> tuple[Candidate, ...]:
    """Best first by AIC, then fits whose likelihood is 0 or infinite, then failures."""

    def place(candidate: Candidate) -> tuple[int, float]:
        if candidate.distribution is None:
            return 2, 0.0
        return (0, candidate.aic) if math.isfinite(candidate.aic) else (1, candidate.ks)

    return tuple(sorted(candidates, key=place))
