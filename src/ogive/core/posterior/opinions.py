"""An opinion as imagined observations. For a conjugate family this is its conjugate prior."""

import math
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import optimize

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.dependence.score_maps import atoms
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.chart import Chart
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError
from ogive.core.wording import number

_Z90 = 1.6448536269514722
_MOVABLE = (Role.SHAPE, Role.REAL, Role.LOCATION, Role.SCALE, Role.PROBABILITY, Role.INSIDE)


def imagined(opinion: Distribution, worth: float, cells: int = 0) -> Sample | None:
    """Observations with the opinion's expectations: a quadrature rule, or equal `cells`."""
    if not 0 <= worth < math.inf:
        raise OgiveError(f"An opinion’s worth must be 0 or more observations; it is {worth!r}.")
    if not worth:
        return None
    if opinion.discrete and (table := atoms(opinion, 1000)):
        values, weights = table[0], opinion.pdf(table[0])
    elif cells:
        values, weights = opinion.ppf((np.arange(cells) + 0.5) / cells), np.ones(cells)
    else:
        scores, weights = np.polynomial.hermite_e.hermegauss(14)
        low, high = opinion.support
        values = np.clip(
            opinion.from_scores(scores), np.nextafter(low, high), np.nextafter(high, low)
        )
    values, places = np.unique(values, return_inverse=True)
    counts = worth * np.bincount(places, weights) / weights.sum()
    labels = opinion.labels if isinstance(opinion, Categories) else ()
    return Sample(values, values, values, counts, labels=labels)


def joined(first: Sample | None, second: Sample | None) -> Sample:
    if not (first and second):
        if only := first or second:
            return only
        raise OgiveError("It has neither data nor an opinion of any worth.")
    parts: dict[str, Any] = {
        name: np.append(getattr(first, name), getattr(second, name))
        for name in ("values", "lower", "upper", "counts")
    }
    order = np.lexsort((parts["upper"], parts["lower"]))
    return replace(first, **{name: part[order] for name, part in parts.items()})


def from_range(opinion: Distribution, low: float, high: float) -> tuple[Distribution, float]:
    """The opinion centred on a range, and the worth that leaves its mean 90% sure to be in it.

    A curve that cannot be set by its mean stays where it is.
    """
    if not low < high:
        raise OgiveError("Give the low end of the range first, then a higher one.")
    if any(p.role in _MOVABLE for p in opinion.declared()):
        opinion = with_moments(opinion, (low + high) / 2)
    elif not low < (mean := opinion.moments().mean) < high:
        raise OgiveError(
            f"This curve’s mean is {number(mean)} and cannot be moved here. Give a range around "
            "it, or reshape the curve first."
        )
    root = 2 * _Z90 * opinion.moments().sd / (high - low)
    if not math.isfinite(root * root):
        raise OgiveError("That range is too narrow. If the mean is certain, declare it known.")
    return opinion, max(2.0, root * root)


def with_moments(curve: Distribution, mean: float, sd: float | None = None) -> Distribution:
    """The member of the curve's family, with its ends, that has this mean and, if it can, sd."""
    now = curve.moments()
    free = [p.name for p in curve.declared() if p.role in _MOVABLE][-2:]
    if not free or not math.isfinite(now.variance):
        raise OgiveError(f"This {curve.label} cannot be set by its mean. Shape a curve instead.")
    if sd is not None and not sd > 0:
        raise OgiveError("The sd must be above 0.")
    wanted_sd = sd or now.sd
    chart = Chart(type(curve), curve.parameters, free, (now.mean, now.mean), now.sd)

    def errors(vector: FloatArray) -> list[float]:
        try:
            found = chart.decode(vector).moments()
            both = [math.asinh((found.mean - mean) / wanted_sd), math.log(found.sd / wanted_sd)]
        except (OgiveError, ArithmeticError, ValueError):
            both = [math.inf, math.inf]
        return both[: len(free)]

    start = chart.encode(curve.parameters)
    with np.errstate(all="ignore"), suppress(ValueError):  # raised where the search overflows
        solved = optimize.least_squares(errors, start, xtol=1e-14, ftol=1e-14, gtol=1e-14)
        if np.abs(solved.fun).max() <= 1e-6:
            return chart.decode(solved.x)
    spread = f" and sd {number(wanted_sd)}" if len(free) > 1 else ""
    raise OgiveError(f"No {curve.label} with these limits has mean {number(mean)}{spread}.")
