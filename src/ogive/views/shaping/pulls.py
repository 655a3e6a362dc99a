"""The curve that a grab of its picture asks for, from the coordinates of the plot."""

from collections.abc import Callable, Sequence

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.categories import with_probability
from ogive.core.shaping.pins import Pin
from ogive.core.shaping.pulling import Pull, Side
from ogive.core.shaping.whole_ends import EndPull
from ogive.views.plots.categories import shown_categories
from ogive.views.plots.layers import Range
from ogive.views.plots.scales import plain_density

Pulling = Callable[[float, float, int], Distribution]
"""From where the grabbed point is wanted, and how many steps the search may take."""
MOVE, JUMP, RELEASE = 1, 8, 12
"""Steps for a mouse that has moved a little, has moved far, and has been let go."""


def reach_of(curve: Distribution) -> Range:
    """The x at which it can be grabbed."""
    if isinstance(curve, Categories):
        return 0, 200
    low, high = curve.support
    return low - curve.discrete / 2, high + curve.discrete / 2


def pulling(
    curve: Distribution, side: Side, x: float, y: float, pins: Sequence[Pin], log: bool
) -> Pulling:
    """For a grab of the picture at (x, y)."""
    if isinstance(curve, Categories):
        return _of_category(curve, side, x, round(-y))
    value = _value_at(curve, side, x) if curve.discrete else x
    by_its_ends = anatomy(curve).body.family == "discrete_uniform"
    pull = EndPull(curve, side, value, pins) if by_its_ends else Pull(curve, side, value, pins, log)
    level, mass = float(curve.cdf(value)), float(curve.mass(value))

    def to(across: float, up: float, steps: int) -> Distribution:
        if side == "cdf":  # a jump can be held anywhere along its height
            height = level + up - y
        elif curve.discrete:
            height = mass * up / y if y > 0 else up
        else:
            height = plain_density(across, up, log)
        return pull.to(across + (value - x), height, steps)

    return to


def _value_at(curve: Distribution, side: Side, x: float) -> float:
    """That of the step or the bar at x."""
    level = float(curve.cdf(x + 1e-9 * abs(x)))
    below, above = curve.ppf([max(level - 1e-12, 1e-12), min(level + 1e-12, 1 - 1e-12)]).tolist()
    return float(below if side == "cdf" or x - below <= above - x else above)


def _of_category(table: Categories, side: Side, x: float, row: int) -> Pulling:
    """The end of its bar moves as the mouse does, in the running total too."""
    places = shown_categories(table)
    if side == "cdf":
        places.sort(key=lambda place: -table.probabilities[place])
    place = places[row]

    def to(across: float, _: float, __: int) -> Distribution:
        wanted = table.probabilities[place] + (across - x) / 100
        return with_probability(table, place, min(max(wanted, 0), 0.999))

    return to
