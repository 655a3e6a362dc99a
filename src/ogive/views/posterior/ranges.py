"""Credible ranges in words, at any level."""

from collections.abc import Mapping

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.readable import readable
from ogive.core.uncertainty.level import ends_of, level_text
from ogive.views.view import Gist, estimate, span


def with_median(level: float) -> list[float]:
    """The probabilities below a range's low end, its middle and its high end."""
    low, high = ends_of(level)
    return [low, 0.5, high]


def range_text(draws: FloatArray, level: float) -> str:
    return span(*np.quantile(draws, ends_of(level)).tolist())


def estimate_at(
    level: float, name: str, low: float, centre: float, high: float, unit: str, sure: bool
) -> Gist:
    gist = estimate(name, low, centre, high, unit, sure=False)
    if sure and gist.qualifier:
        return Gist(gist.value, f"from {span(low, high)}, {level_text(level)} sure")
    return gist


def gist_of(name: str, draws: FloatArray, level: float, unit: str = "", sure: bool = True) -> Gist:
    low, middle, high = np.quantile(draws, with_median(level)).tolist()
    return estimate_at(level, name, low, middle, high, unit, sure)


def estimates_table(
    rows: Mapping[str, FloatArray], level: float, best: Mapping[str, float] | None = None
) -> list[list[str]]:
    """An estimate is the median of its draws, unless `best` has another."""
    body = [
        [
            name,
            readable(
                (best or {}).get(name, float(np.median(values))),
                3,
                float(np.subtract(*np.quantile(values, ends_of(level)[::-1]))),
            ),
            range_text(values, level),
        ]
        for name, values in rows.items()
    ]
    heading = f"{level_text(level)} range (credible interval)"
    return [["Quantity", "Best estimate", heading], *body]
