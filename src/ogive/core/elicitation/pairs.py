"""VIBES and VISIFIT: a beta or a Johnson SB from its ends and two judgements.

One judgement fixes a path of curves, and the other is followed along it. That finds every
solution, and the range that the other can take when there is none.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import optimize

from ogive.core.arrays import FloatArray
from ogive.core.caches import remembered
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.registry import family_class
from ogive.core.elicitation.judgements import SPREADS, Conflict, check_order, level_of, name_of
from ogive.core.elicitation.shapes import UNIT_FAMILIES, UnitFamily
from ogive.core.wording import number

Judgement = tuple[str, float]
_Along = Callable[[FloatArray], FloatArray]
_GRID = np.linspace(0, 1, 41)


def solve_pair(
    family: str, low: float, high: float, first: Judgement, second: Judgement
) -> list[Distribution]:
    """Every curve that fits, the most concentrated first. With none, `second` is asked to move."""
    check_order({"low": low, "high": high, **dict([first, second])})
    _check_keys(family, first[0], second[0])
    unit = UNIT_FAMILIES[family]
    held, followed = sorted(
        (_standard(j, low, high) for j in (first, second)), key=lambda j: _simplicity(unit, j[0])
    )
    with np.errstate(all="ignore"):
        places = _crossings(lambda t: unit.measure(followed[0], unit.path(*held, t)) - followed[1])
        if places is None:
            raise Conflict(
                f"Every symmetric curve has this {name_of(first[0])} and {name_of(second[0])}. A "
                "judgement of spread is missing: hold the standard deviation or another percentile."
            )
        if not places:
            raise _out_of_range(family, low, high, first, second)
        shapes = unit.path(*held, np.array(places))
    curves = [unit.placed(a, b, low, high) for a, b in zip(*shapes, strict=True)]
    return (
        curves if len(curves) == 1 else sorted(curves, key=lambda curve: curve.moments().variance)
    )


@remembered(64)
def feasible_range(
    family: str, low: float, high: float, held: Judgement, key: str
) -> tuple[float, float]:
    """The values of `key` that go with `held`. NaN if `held` is impossible by itself."""
    unit, standard = UNIT_FAMILIES[family], _standard(held, low, high)
    measured = _standard((key, 1.0), low, high)[0]
    with np.errstate(all="ignore"):
        values = _scan(lambda t: unit.measure(measured, unit.path(*standard, t)))[1]
    if np.isnan(values).all():
        return math.nan, math.nan
    width = high - low
    ends = np.array([np.nanmin(values), np.nanmax(values)]) * width
    if key == "variance":
        ends = ends**2
    elif key not in SPREADS:
        ends = low + ends
    least, greatest = ends.tolist()
    return least, greatest


def nearest_feasible(ends: tuple[float, float], value: float) -> float:
    """`value` moved just inside the range, whose ends are limits that no curve reaches."""
    margin = (ends[1] - ends[0]) / 200
    inside = min(max(value, ends[0] + margin), ends[1] - margin)
    return (
        value
        if inside == value or margin <= 0
        else round(inside, 1 - math.floor(math.log10(margin)))
    )


def _check_keys(family: str, *keys: str) -> None:
    if set(keys) == {"sd", "variance"} or keys[0] == keys[1]:
        raise Conflict("These two judgements say the same thing. Hold one other.")
    if family == "beta" and "width" in keys:
        raise Conflict("The width of the central 95% shapes a Johnson SB, not a beta.")


def _standard(judgement: Judgement, low: float, high: float) -> Judgement:
    key, value = judgement
    if key == "variance":
        return "sd", math.sqrt(value) / (high - low)
    return key, (value if key in SPREADS else value - low) / (high - low)


def _simplicity(unit: UnitFamily, key: str) -> int:
    return unit.path_order.index(key if level_of(key) is None else "")


def _crossings(miss: _Along) -> list[float] | None:
    """Where `miss` is 0, or None if it is 0 throughout."""
    t, values = _GRID, miss(_GRID)
    if (np.abs(values) < 1e-9).all():
        return None
    if not (values[:-1] * values[1:] <= 0).any() or np.isnan(values).any():
        t, values = _scan(miss)  # two close solutions, or one beside a gap, can hide from the grid
    found = []
    for i in np.flatnonzero((values[:-1] * values[1:] < 0) | (values[:-1] == 0)):
        found.append(_refined(miss, t[i], t[i + 1]) if values[i] else float(t[i]))
    return found


def _refined(miss: _Along, low: float, high: float) -> float:
    """The root of a Chebyshev interpolant, which takes one vectorised call in place of ten."""
    series = np.polynomial.Chebyshev.interpolate(miss, 11, domain=[low, high])
    if np.abs(series.coef[-2:]).max() < 1e-11 and series(low) * series(high) < 0:
        return optimize.brentq(series, low, high, xtol=1e-13)
    return optimize.brentq(lambda t: miss(np.array([t]))[0], low, high, xtol=1e-13)


def _scan(along: _Along) -> tuple[FloatArray, FloatArray]:
    """Values on a grid that is made finer around each turn and each edge of a gap."""
    t, values = _GRID, along(_GRID)
    for _ in range(3):
        rises, gap = np.diff(values), np.isnan(values)
        turns = np.flatnonzero((rises[:-1] * rises[1:] < 0) & (np.abs(rises[1:]) > 1e-13))[:4]
        cells = np.unique([*turns, *(turns + 1), *np.flatnonzero(gap[:-1] != gap[1:])]).astype(int)
        if not len(cells):
            break
        extra = (t[cells, None] + np.outer(t[cells + 1] - t[cells], np.arange(1, 12) / 12)).ravel()
        order = np.argsort(np.append(t, extra))
        t, values = np.append(t, extra)[order], np.append(values, along(extra))[order]
    return t, values


def _out_of_range(
    family: str, low: float, high: float, first: Judgement, second: Judgement
) -> Conflict:
    label = family_class(family).label
    for held, (key, value) in ((first, second), (second, first)):
        ends = feasible_range(family, low, high, held, key)
        if not math.isnan(ends[0]):
            least, greatest = (number(end, 4, ends[1] - ends[0]) for end in ends)
            room = f"be {least}" if least == greatest else f"lie between {least} and {greatest}"
            text = (
                f"For a {label} with a {name_of(held[0])} of {number(held[1], 6)}, the "
                f"{name_of(key)} must {room}; it is {number(value, 6)}."
            )
            return Conflict(text, key, nearest_feasible(ends, value))
    return Conflict(
        f"No {label} from {number(low)} to {number(high)} has this {name_of(first[0])} or this "
        f"{name_of(second[0])}."
    )
