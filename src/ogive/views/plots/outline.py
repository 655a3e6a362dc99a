"""A curve in small, for a row of a list."""

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.views.plots.curves import view_range

_MOST_BARS = 12


def outline(curve: Distribution, points: int) -> tuple[float, ...]:
    """Evenly spaced heights from 0 to 1: of its bars if it has them, or else of its density."""
    if chances := _bars(curve):
        return tuple(chance / (max(chances) or 1) for chance in chances)
    masses = np.diff(curve.cdf(np.linspace(*view_range([curve], None), points + 1)))
    return (0.0, *(masses / (masses.max() or 1)).tolist(), 0.0)


def has_bars(curve: Distribution) -> bool:
    return bool(_bars(curve))


def _bars(curve: Distribution) -> tuple[float, ...]:
    """The chances of categories, or of a short table's values."""
    chances = tuple(curve.parameters.get("probabilities", ()))
    is_short = isinstance(curve, Categories) or len(chances) <= _MOST_BARS
    return chances[:_MOST_BARS] if is_short else ()
