"""Fitting every suitable family, for scripts."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from ogive.core.data.rounding import as_recorded
from ogive.core.data.sample import make_sample
from ogive.core.errors import OgiveError
from ogive.core.fitting.fit import Fit
from ogive.core.fitting.methods.registry import methods_for
from ogive.core.fitting.ranking.comparison import COUNTING, attempts, ranked, usual_families
from ogive.core.fitting.request import FitRequest


class Fits(tuple[Fit, ...]):
    """Fits, best first."""

    failures: dict[str, str]
    """Why each of the other families has no fit."""


def fit_all(
    values: ArrayLike,
    families: Iterable[str] | None = None,
    *,
    shift: bool = False,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    rounding: float | None = None,
) -> Fits:
    """Fit each family by its default method and rank them by BIC.

    All get one likelihood: if the values are coarsely rounded, or are counts, it is the
    probability of each value's interval. `rounding=0` takes them as exact.
    """
    sample = make_sample(values, censored, upper, counts)
    if isinstance(families, str):
        families = [families]
    names = None if families is None else list(families)
    for name in names or ():
        methods_for(name)  # a misspelt family is the caller's mistake, not a failed fit
    if rounding is None and sample.whole and set(names or ()) & set(COUNTING):
        rounding = 1
    sample = as_recorded(sample, rounding)
    requests = [
        FitRequest.usual(name, shift)
        for name in (usual_families(sample) if names is None else names)
    ]
    outcomes = dict(attempts(sample, requests))
    if names is None and (limit := ranked(outcomes)[0].limit) and limit not in requests:
        outcomes.update(attempts(sample, [limit]))
    order = ranked(outcomes)
    fits = Fits(fit for candidate in order if (fit := outcomes[candidate]))
    fits.failures = {c.request.family: c.failure for c in order if c.failure}
    if not fits:
        raise OgiveError(order[0].failure if order else "No family was named.")
    return fits
