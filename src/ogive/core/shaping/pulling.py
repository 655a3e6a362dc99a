"""Pulling a curve's CDF or density to a point, with the least change elsewhere.

Each step is a penalised least-squares problem. Pins weigh most, then the mouse, then the change
from the curve as it was grabbed, so that going back to the start gives that curve again.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions import bernstein
from ogive.core.distributions.base import Distribution, Moments
from ogive.core.distributions.counting import Counting
from ogive.core.distributions.families.bezier import Bezier
from ogive.core.errors import OgiveError
from ogive.core.fitting.bezier import curve as bezier
from ogive.core.fitting.bezier.objectives import moment_misses
from ogive.core.fitting.bezier.step import constrained_step
from ogive.core.shaping.anatomy import Anatomy, anatomy
from ogive.core.shaping.control_points import LEAST_RUN, raised
from ogive.core.shaping.freedom import HumpFreedom, freedom_of
from ogive.core.shaping.pins import SLACK, Pin, are_met, held_back, spread_of

Side = Literal["cdf", "pdf"]
_PIN, _MOUSE, _CARRIED = 1e4, 200.0, 10.0
"""Weights of residuals, beside 1 for the change in the CDF."""
_LAG = 0.005
"""A miss of the mouse by this share of the curve's height shows, and earns one more step."""
_LEVELS = (np.arange(24) + 0.5) / 24
_NEAR = 0.15
"""Within about this much probability of the grab, change is cheap."""
_TRIES = ((1e-3, 1.0), (0.05, 0.4), (2.0, 0.1), (100.0, 0.02))
"""The damping of a step and its greatest length, from bold to cautious."""
_STANDARD = Moments(0.0, 1.0, 0.0, 3.0)
_FAILURES = (OgiveError, ArithmeticError, ValueError)


class Goal(NamedTuple):
    """A height that the whole curve's CDF or density is to have at x."""

    side: Side
    x: float
    height: float
    weight: float


def _goal_misses(curve: Distribution, goals: Sequence[Goal]) -> list[float]:
    found = []
    for side, x, height, weight in goals:
        reached = curve.cdf(x) if side == "cdf" else curve.pdf(x)
        found.append(weight * (float(reached) - height))
    return found


class _Body(ABC):
    """A curve's body in coordinates that start at 0."""

    size: int
    normals: FloatArray
    floors: FloatArray
    """A vector is valid if vector @ normals ≥ floors."""

    def __init__(self, parts: Anatomy, pins: Sequence[Pin], spread: float) -> None:
        self.parts, self.pins, self.spread = parts, pins, spread

    @abstractmethod
    def whole(self, vector: FloatArray) -> Distribution: ...

    @abstractmethod
    def slopes(self, vector: FloatArray, goals: Sequence[Goal], here: FloatArray) -> FloatArray:
        """The Jacobian of `misses`, which are `here`."""

    @abstractmethod
    def cdf_slopes(self, x: FloatArray) -> FloatArray:
        """At the start."""

    def misses(self, curve: Distribution, goals: Sequence[Goal]) -> FloatArray:
        found = [_PIN * pin.miss(curve, self.spread) for pin in self.pins]
        return np.array(found + _goal_misses(curve, goals))


class _ByDifferences(_Body):
    _STEP = 1e-5

    def __init__(self, parts: Anatomy, pins: Sequence[Pin], spread: float, x: float) -> None:
        super().__init__(parts, pins, spread)
        self._freedom = freedom_of(parts.body, x, [pin.kind for pin in pins])
        self._mass = (
            math.floor(x) if parts.body.discrete and math.floor(x) in parts.masses else None
        )
        self.size = self._freedom.size + (self._mass is not None)
        self.normals, self.floors = np.zeros((self.size, 1)), np.array([-1.0])

    def whole(self, vector: FloatArray) -> Distribution:
        parts = self.parts
        if self._mass is not None:  # extra zeros give when the zeros are pulled
            chance = parts.masses[self._mass] + float(vector[-1]) / 4
            parts = anatomy(parts.with_chance(self._mass, max(chance, 1e-4)))
        return parts.with_body(self._freedom.body(vector[: self._freedom.size]))

    def slopes(self, vector: FloatArray, goals: Sequence[Goal], here: FloatArray) -> FloatArray:
        is_plain = not (self.pins or self.parts.is_cut or self.parts.body.has_masses)
        if is_plain and isinstance(self._freedom, HumpFreedom):
            with suppress(*_FAILURES):
                return self._hump_slopes(self._freedom, vector, goals, here)
        found = np.zeros((len(here), self.size))
        for place, step in enumerate(self._STEP * np.eye(self.size)):
            with suppress(*_FAILURES):
                found[:, place] = (
                    self.misses(self.whole(vector + step), goals) - here
                ) / self._STEP
        return np.nan_to_num(found, posinf=0, neginf=0)

    def cdf_slopes(self, x: FloatArray) -> FloatArray:
        here = self.whole(np.zeros(self.size)).cdf(x)
        ahead = [self.whole(step).cdf(x) - here for step in self._STEP * np.eye(self.size)]
        return np.array(ahead).T / self._STEP

    def _hump_slopes(
        self, freedom: HumpFreedom, vector: FloatArray, goals: Sequence[Goal], here: FloatArray
    ) -> FloatArray:
        """Only one hump changes, so the mixture need not be built again for each coordinate."""
        own, hump = vector[:-1], freedom.hump
        alone = [goal._replace(height=0.0, weight=goal.weight * self.parts.share) for goal in goals]
        heights = np.array(_goal_misses(hump.body(own), alone))
        columns = [
            (np.array(_goal_misses(hump.body(own + step), alone)) - heights) / self._STEP
            for step in self._STEP * np.eye(hump.size)
        ]
        # With its odds, the mixture moves from where it is towards the hump.
        mixed = here.copy()
        for place, (side, x, height, weight) in enumerate(goals):
            passed = self.parts.height(x, 0) if side == "cdf" else 0.0
            mixed[place] += weight * (height - passed)
        found = freedom.share(vector) * np.column_stack([*columns, heights - mixed])
        return np.asarray(np.nan_to_num(found, posinf=0, neginf=0))


class _ControlPoints(_Body):
    """The inner points of a Bézier, in units of its width. Its ends stay."""

    def __init__(self, parts: Anatomy, pins: Sequence[Pin], spread: float, body: Bezier) -> None:
        super().__init__(parts, pins, spread)
        self._body, count = body, len(body.x)
        self._low, self._width = body.x[0], body.x[-1] - body.x[0]
        x, z = (np.array(body.x) - self._low) / self._width, np.array(body.z)
        self._start = bezier.join(x, z)
        self._inner = np.delete(np.arange(len(self._start)), [0, count - 1])
        self.size = len(self._inner)
        bounds = bernstein.slope_bounds(count - 1, 4)
        rows = np.kron(np.eye(2), bounds[:, 1:-1])
        room = np.append(bounds @ x - 5 * LEAST_RUN, bounds @ z - 1e-6)
        self.normals, self.floors = np.ascontiguousarray(rows.T), -np.maximum(room, 0)

    def whole(self, vector: FloatArray) -> Distribution:
        (x0, *xs, x1), (_, *zs, _) = self._body.x, self._body.z
        across, up = vector.reshape(2, -1)
        body = Bezier((x0, *(xs + self._width * across).tolist(), x1), (0, *(zs + up).tolist(), 1))
        return self.parts.with_body(body)

    def slopes(self, vector: FloatArray, goals: Sequence[Goal], here: FloatArray) -> FloatArray:
        full = self._start.copy()
        full[self._inner] += vector
        rows = [self._pin_slopes(pin, full) for pin in self.pins]
        for side, x, _, weight in goals:
            rows.append(weight * self._height_slopes(full, side, x))
        return np.array(rows)[:, self._inner]

    def cdf_slopes(self, x: FloatArray) -> FloatArray:
        places = np.clip((x - self._low) / self._width, 0, 1)
        return bezier.cdf_at(self._start, places)[1][:, self._inner]

    def _height_slopes(self, full: FloatArray, side: Side, x: float) -> FloatArray:
        place = np.array([min(max((x - self._low) / self._width, 1e-6), 1 - 1e-6)])
        scale = self.parts.height(x, 1) - self.parts.height(x, 0)
        if side == "cdf":
            return np.asarray(scale * bezier.cdf_at(full, place)[1][0])
        density, log_slopes = bezier.density_at(full, place)
        return np.asarray(scale * density[0] * log_slopes[0] / self._width)

    def _pin_slopes(self, pin: Pin, full: FloatArray) -> FloatArray:
        if pin.kind == "percentile":
            return _PIN * self._height_slopes(full, "cdf", pin.value)
        if pin.kind != "mean":
            return np.zeros(len(full))
        slopes = moment_misses(_STANDARD, full)[1][0]
        return np.asarray(_PIN * self.parts.share * self._width / self.spread * slopes)


class Pull:
    """One drag, from a grab of the CDF or the density at `x`.

    With `log`, a miss in the density counts as it shows on a log axis, which is x times as much.
    """

    def __init__(
        self, curve: Distribution, side: Side, x: float, pins: Sequence[Pin] = (), log: bool = False
    ) -> None:
        self._side = side
        self._pins = pins
        self._spread = spread_of(curve)
        self._log = log
        parts = anatomy(curve)
        body = parts.body
        self._body: _Body
        if isinstance(body, Bezier):
            while len(body.x) < 5:  # fewer points cannot bend in just one place
                body = raised(body)
            self._body = _ControlPoints(parts, pins, self._spread, body)
        else:
            self._body = _ByDifferences(parts, pins, self._spread, x)
        if not self._body.size or curve.family == "categories":
            raise OgiveError(f"This {curve.label} has nothing that a pull could change.")
        self._first = self._curve = curve
        self._vector = np.zeros(self._body.size)
        self._first_try = 0
        """A little bolder than the last step that gained, since far bolder ones seldom do."""
        self._grabbed, self._level, self._height = x, float(curve.cdf(x)), float(curve.pdf(x))
        values = parts.rest.ppf(_LEVELS)
        heights = parts.rest.pdf(values) * (values if log else 1)
        self._tallest = parts.share * float(np.quantile(heights, 0.9))
        self._carried = _CARRIED * _peakedness(parts.rest, x)
        distance = (_LEVELS - float(parts.rest.cdf(x))) / _NEAR
        weights = (1.05 - np.exp(-distance * distance)) / len(_LEVELS)
        slopes = self._body.cdf_slopes(values)
        self._metric = (slopes.T * weights) @ slopes
        # A ridge keeps coordinates that hardly show in the CDF from running wild.
        ridge = 0.02 if isinstance(body, Bezier) else 1e-4
        self._metric += np.eye(len(self._vector)) * (ridge * self._metric.diagonal().mean() + 1e-9)

    def to(self, x: float, height: float, steps: int = 3) -> Distribution:
        """The curve through this point, or as near it as the family and the pins allow.

        It goes on from the last answer, so a mouse that moves a little needs few `steps`.
        """
        return self._settled(self._goals(x, height), steps)

    def onto_pins(self) -> Distribution:
        return self._settled([], 12)

    def _goals(self, x: float, height: float) -> list[Goal]:
        curve = self._curve
        if curve.discrete:
            x = self._whole_steps_to(x)
        elif isinstance(self._body, _ControlPoints) or self._body.parts.is_cut:
            low, high = self._body.parts.rest.support
            margin = 1e-3 * min(high - low, self._spread, x if self._log else math.inf)
            x = min(max(x, low + margin), high - margin)
        if self._side == "cdf":
            return [Goal("cdf", x, min(max(height, 1e-4), 1 - 1e-4), _MOUSE)]
        tallest = self._tallest / x if self._log else self._tallest
        goals = [Goal("pdf", x, max(height, 1e-3 * tallest), _MOUSE / tallest)]
        # What was grabbed comes along, so that a peak moves and does not widen.
        if not curve.discrete or x != self._grabbed:
            goals.append(Goal("cdf", x, self._level, self._carried * self._hold(height)))
        return goals

    def _hold(self, height: float) -> float:
        """A Bézier's peak that is pressed down is let go, or its values would pile up beside it."""
        if not isinstance(self._body, _ControlPoints) or not height < self._height:
            return 1.0
        return (max(height, 0.0) / self._height) ** 24

    def _whole_steps_to(self, x: float) -> float:
        """A count goes sideways by whole numbers. A table's values and extra zeros stay put."""
        parts = self._body.parts
        if not isinstance(parts.body, Counting) or math.floor(self._grabbed) in parts.masses:
            return self._grabbed
        low, high = parts.rest.support
        moved = self._grabbed + round(x - self._grabbed)
        return self._grabbed if moved == self._grabbed else min(max(moved, low), high)

    def _settled(self, goals: Sequence[Goal], steps: int) -> Distribution:
        vector, curve = self._vector, self._curve
        here = self._body.misses(curve, goals)
        if steps > 1:  # a single step follows a small move, which the last answer is nearest to
            at_first = self._body.misses(self._first, goals)
            if at_first @ at_first < here @ here + vector @ self._metric @ vector:
                vector, curve, here = np.zeros(len(vector)), self._first, at_first
        for step in range(steps + 1 + 8 * bool(self._pins)):
            found = self._improved(vector, here, goals)
            if found is None:
                break
            moved = float(np.abs(found[0] - vector).max())
            vector, curve, here = found
            # A pin keeps the curve from the mouse, however many steps are taken.
            lags = bool(goals) and not self._pins and abs(here[len(self._pins)]) > _LAG * _MOUSE
            if (moved < 2e-3 or step >= steps - 1 + lags) and self._keeps_pins(here):
                break
        if not self._keeps_pins(here):
            raise held_back(self._pins)
        self._vector, self._curve = vector, curve
        return curve

    def _keeps_pins(self, misses: FloatArray) -> bool:
        return all(abs(miss) < SLACK * _PIN for miss in misses[: len(self._pins)].tolist())

    def _improved(
        self, vector: FloatArray, here: FloatArray, goals: Sequence[Goal]
    ) -> tuple[FloatArray, Distribution, FloatArray] | None:
        """A Gauss-Newton step, damped until it gains."""
        body, here = self._body, np.nan_to_num(here, posinf=1e9, neginf=-1e9)
        slopes = body.slopes(vector, goals, here)
        gradient = here @ slopes + self._metric @ vector
        hessian = slopes.T @ slopes + self._metric
        cost = here @ here + vector @ self._metric @ vector
        for index, (damping, longest) in list(enumerate(_TRIES))[self._first_try :]:
            aim, promised = constrained_step(
                vector, gradient, hessian, damping, body.normals, body.floors
            )
            if promised < 1e-10:
                return None
            trial = vector + (aim - vector) / max(1.0, float(np.abs(aim - vector).max()) / longest)
            with suppress(*_FAILURES), np.errstate(all="ignore"):
                trial, curve, there = self._on_pins(trial, goals, slopes)
                slips = goals and not self._keeps_pins(there)
                if not slips and there @ there + trial @ self._metric @ trial < cost:
                    self._first_try = max(index - 1, 0)
                    return trial, curve, there
        return None

    def _on_pins(
        self, vector: FloatArray, goals: Sequence[Goal], slopes: FloatArray
    ) -> tuple[FloatArray, Distribution, FloatArray]:
        """A straight step leaves a pin's curved path, and would be refused for that alone."""
        body, count = self._body, len(self._pins)
        curve = body.whole(vector)
        misses = body.misses(curve, [])
        for _ in range(3):
            if not count or np.abs(misses).max() < SLACK * _PIN / 2:
                break
            hessian = slopes.T @ slopes + self._metric
            aim, promised = constrained_step(
                vector, misses @ slopes[:count], hessian, 0.0, body.normals, body.floors
            )
            if math.isnan(promised):
                break
            vector, curve = aim, body.whole(aim)
            misses = body.misses(curve, [])
        return vector, curve, np.append(misses, _goal_misses(curve, goals))


def _peakedness(curve: Distribution, x: float) -> float:
    """1 on top of a hump, and near 0 in a tail, which is to stretch and not drag the hump along."""
    around = np.clip(float(curve.cdf(x)) + np.array([-0.04, 0.04]), 1e-3, 1 - 1e-3)
    here = float(curve.pdf(x))
    ratio = here / (max(here, float(curve.pdf(curve.ppf(around)).max())) or 1.0)
    return ratio**8 if math.isfinite(ratio) else 1.0


def holding(curve: Distribution, pins: Sequence[Pin], x: float) -> Distribution:
    """The nearest curve that meets the pins again, after a handle at `x` has changed it."""
    if are_met(pins, curve, spread_of(curve)):
        return curve
    return Pull(curve, "cdf", x, pins).onto_pins()
