"""Fitting every suitable family, for scripts."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from ogive.core.arguments import takes_values
from ogive.core.data.categories import holds_words
from ogive.core.data.nature import Direction, Kind, Limits, Nature, checked_limits
from ogive.core.data.recording import as_recorded
from ogive.core.data.sample import make_sample
from ogive.core.errors import OgiveError
from ogive.core.fitting.fit import Fit, fit
from ogive.core.fitting.methods.registry import TABULATED, methods_for
from ogive.core.fitting.ranking.comparison import COUNTING, attempts, ranked
from ogive.core.fitting.ranking.search import search
from ogive.core.fitting.request import FitRequest
from ogive.core.reprs import summary


class Fits(tuple[Fit, ...]):
    """Fits, best first."""

    failures: dict[str, str]
    """Why each of the other families has no fit."""

    def __repr__(self) -> str:
        return summary(
            self,
            best=self[0].distribution if self else None,
            families=[found.request.family for found in self],
        )


@takes_values("values", "censored", "upper", "counts", "rounding", "truncated", "limits")
def fit_all(
    values: ArrayLike,
    families: Iterable[str] | None = None,
    *,
    shift: bool = False,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    rounding: float | None = None,
    rounded: Direction = "nearest",
    truncated: Limits | None = None,
    limits: Limits | None = None,
    kind: Kind = "",
) -> Fits:
    """Fits that a simulation can use, by BIC, and then those that have `faults`.

    Without `families`, curves with masses, mixtures and cut curves are tried where the data call
    for them, and an empirical curve if nothing else will do. All get one likelihood: if the values
    are coarsely rounded, or are counts, it is the probability of each value's interval.
    `rounding=0` takes them as exact.

    `limits` are what no value can pass, and `kind` is "duration", "count" or "measure" where the
    values alone would not tell. The other arguments are those of `fit`.
    """
    if families is None and holds_words(values):
        only = Fits([fit(values, "categories", counts=counts)])
        only.failures = {}
        return only
    sample = make_sample(values, censored, upper, counts)
    window = checked_limits(truncated, "“truncated”")
    nature = Nature(kind, checked_limits(limits, "“limits”"), window, rounded)
    if isinstance(families, str):
        families = [families]
    names = None if families is None else list(families)
    for name in names or ():
        methods_for(name)  # a misspelt family is the caller's mistake, not a failed fit
    if rounding is None and sample.whole and set(names or ()) & set(COUNTING):
        rounding = 1
    sample = as_recorded(sample, rounding, nature)
    if names is None:
        outcomes = dict(search(sample, shift))
    else:
        outcomes = dict(attempts(sample, [FitRequest.usual(name, shift) for name in names]))
    order = ranked(outcomes)
    if names is None:  # unasked, a copy of the data is listed only where it ranks or leads
        order = (
            order[0],
            *(c for c in order[1:] if c.is_ranked or c.request.family not in TABULATED),
        )
    fits = Fits(found for candidate in order if (found := outcomes[candidate]))
    fits.failures = {c.request.family: c.failure for c in order if c.failure}
    if not fits:
        raise OgiveError(order[0].failure if order else "No family was named.")
    return fits
