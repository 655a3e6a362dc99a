"""Edits of a Bézier's control points. Each returns a valid CDF, as near the wish as it can."""

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions import bernstein
from ogive.core.distributions.families.bezier import MOST_POINTS, Bezier, require_moderate
from ogive.core.errors import OgiveError

LEAST_RUN = 0.01
"""The least slope of x(t), as a share of its mean, that a drag may reach: 0 would be a spike."""
_LEAST_WIDTH = 0.01
"""The share of its width that a curve keeps when one end is dragged past the other."""


def starting_curve(low: float = 0.0, high: float = 10.0) -> Bezier:
    """A gentle hump, for shaping without data."""
    return Bezier(tuple(np.linspace(low, high, 6)), (0, 0.03, 0.25, 0.85, 0.98, 1))


def moved(curve: Bezier, index: int, x: float, z: float) -> Bezier:
    """Move a point towards (x, z).

    Validity limits each coordinate on its own, so a point that meets the edge slides along it.
    An end keeps its z, and pushes the other points ahead of it when it meets the edge.
    """
    require_moderate(x, z)
    xs, zs = np.array(curve.x), np.array(curve.z)
    last = len(xs) - 1
    anchor = xs[last - index]
    is_end = index in (0, last)
    if is_end and (x - anchor) / (xs[index] - anchor) < _LEAST_WIDTH:
        x = anchor + _LEAST_WIDTH * (xs[index] - anchor)
    wanted_x, wanted_z = xs.copy(), zs.copy()
    wanted_x[index], wanted_z[index] = x, z
    xs = _towards(xs, wanted_x, LEAST_RUN)
    if not is_end:
        zs = _towards(zs, wanted_z, 0.0)
    elif xs[index] != x:
        xs = anchor + (xs - anchor) * (x - anchor) / (xs[index] - anchor)
        xs[index] = x
    return _valid_or(curve, xs, zs)


def with_point(curve: Bezier, x: float, z: float) -> tuple[Bezier, int]:
    """Add a point at (x, z) between its neighbours along the curve. Also returns its index."""
    require_moderate(x, z)
    safe = raised(curve)
    xs, zs = np.array(curve.x), np.array(curve.z)
    index = 1 + _nearest_leg((xs - x) / (xs[-1] - xs[0]), zs - z)
    new_x = _towards(np.array(safe.x), np.insert(xs, index, x), LEAST_RUN)
    new_z = _towards(np.array(safe.z), np.insert(zs, index, z), 0.0)
    return _valid_or(safe, new_x, new_z), index


def without_point(curve: Bezier, index: int) -> Bezier:
    if index in (0, len(curve.x) - 1):
        raise OgiveError("The two end points mark the least and greatest values and must stay.")
    xs, zs = np.delete(curve.x, index), np.delete(curve.z, index)
    # Ordered points always make a CDF, so they are the fallback.
    even = np.linspace(0, 1, len(xs))
    ordered_x = np.sort(np.clip(xs, xs[0], xs[-1]))
    ordered_x += LEAST_RUN * (xs[0] + (xs[-1] - xs[0]) * even - ordered_x)
    ordered_x[-1] = xs[-1]
    safe = Bezier(tuple(ordered_x), tuple(np.sort(np.clip(zs, 0, 1))))
    return _valid_or(safe, _towards(ordered_x, xs, LEAST_RUN), _towards(np.array(safe.z), zs, 0.0))


def raised(curve: Bezier) -> Bezier:
    """The same curve with one more point."""
    if len(curve.x) == MOST_POINTS:
        raise OgiveError(f"A Bézier has at most {MOST_POINTS} control points.")
    return Bezier(*(tuple(bernstein.elevated(np.array(c))) for c in (curve.x, curve.z)))


def _towards(valid: FloatArray, wanted: FloatArray, least_slope: float) -> FloatArray:
    """As far from `valid` to `wanted` as keeps the slope above that share of its mean."""
    rows = bernstein.slope_bounds(len(valid) - 1, 6)

    def room(coefficients: FloatArray) -> FloatArray:
        offsets = coefficients - coefficients[0]
        return np.asarray(rows @ offsets - least_slope * offsets[-1])

    start, change = np.maximum(room(valid), 0), room(wanted) - room(valid)
    falling = change < -1e-13 * (valid[-1] - valid[0])
    share = (start[falling] / -change[falling]).min(initial=1.0)
    return wanted if share >= 1 else valid + share * (wanted - valid)


def _valid_or(fallback: Bezier, x: FloatArray, z: FloatArray) -> Bezier:
    if x[-1] - x[0] < 1e-10 * np.abs(x).max():  # too narrow for a float to tell points apart
        return fallback
    try:
        return Bezier(tuple(x), tuple(z))
    except OgiveError:  # rounding error, right at the edge
        return fallback


def _nearest_leg(x: FloatArray, z: FloatArray) -> int:
    """The side of the control polygon nearest the origin."""
    dx, dz = np.diff(x), np.diff(z)
    along = np.clip(-(x[:-1] * dx + z[:-1] * dz) / np.maximum(dx * dx + dz * dz, 1e-30), 0, 1)
    return int(np.argmin(np.hypot(x[:-1] + along * dx, z[:-1] + along * dz)))
