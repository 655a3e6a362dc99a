"""Observations, each known exactly or known to lie in an interval."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arrays import BoolArray, FloatArray, IntArray
from ogive.core.data.nature import EVERYWHERE, Direction, Nature, Range, as_range
from ogive.core.data.steps import Steps, estimate_steps
from ogive.core.distributions.base import Moments, weighted_moments
from ogive.core.errors import OgiveError
from ogive.core.wording import counted

_HAIR = 1e-8


@dataclass(frozen=True, eq=False)
class Sample:
    """Distinct observations in ascending order, with how often each occurred.

    An observation lies in (lower, upper], or is exact where the two are equal.
    """

    values: FloatArray
    """One number for each observation: as recorded, or the middle of its interval."""
    lower: FloatArray
    upper: FloatArray
    counts: FloatArray
    rounding: float = 0.0
    """The step to which the values were rounded, where that is taken into account."""
    offset: float = 0.0
    """How far `values` lie above what was recorded: half a step if that was rounded down."""
    nature: Nature = field(default_factory=Nature)
    weighted: bool = False
    """Whether `counts` are weights, which need not be whole."""
    labels: tuple[str, ...] = ()
    """Of categories. A value is then the number of its label, counted from 1."""
    notes: tuple[str, ...] = ()
    """What was done to the values, for whoever relies on them."""

    @cached_property
    def window(self) -> Range:
        """Where values could be recorded."""
        return as_range(self.nature.window)

    @property
    def is_truncated(self) -> bool:
        return self.window != EVERYWHERE

    @cached_property
    def limits(self) -> Range:
        """What a curve for these values must stay within."""
        low, high = as_range(self.nature.limits)
        under_zero = (np.isneginf(self.lower) & (self.upper <= 0)).any()  # its value is its top
        none_negative = self.span[0] - self.offset >= 0 and not under_zero
        positive = self.nature.kind == "duration" or none_negative
        if self.nature.limits[0] is None and positive and high > 0:
            low = 0.0
        return low, high

    @cached_property
    def size(self) -> float:
        return float(self.counts.sum())

    @cached_property
    def weights(self) -> FloatArray:
        return self.counts / self.size

    @cached_property
    def exact(self) -> BoolArray:
        return np.equal(self.lower, self.upper)

    @cached_property
    def all_exact(self) -> bool:
        return bool(self.exact.all())

    @cached_property
    def censored(self) -> BoolArray:
        """The observations known only to exceed their value."""
        return np.isposinf(self.upper)

    @cached_property
    def steps(self) -> Steps:
        """The empirical CDF."""
        if self.rounding and self.censored.any():
            recorded = self.unrounded()
            if (recorded.exact | self.censored).all():
                after = recorded.steps.after
                return Steps(
                    self.lower[recorded.exact], self.upper[recorded.exact], after, self.size
                )
        return estimate_steps(self.lower, self.upper, self.counts)

    @cached_property
    def moments(self) -> Moments:
        """Of `values`, with divisor n."""
        return weighted_moments(self.values, self.counts)

    @cached_property
    def whole(self) -> bool:
        """Whether every recorded number is whole."""
        recorded = (
            self.values if self.rounding or self.all_exact else np.append(self.lower, self.upper)
        )
        return bool((recorded == np.round(recorded)).all())

    @cached_property
    def span(self) -> tuple[float, float]:
        """The least and greatest of `values`."""
        return float(self.values.min()), float(self.values.max())

    @cached_property
    def spread(self) -> float:
        """An outlier-resistant scale, above 0 unless the sample is constant."""
        first, third = self.quantiles([0.25, 0.75])
        return float(third - first) / 1.349 or self.moments.sd

    def quantiles(self, probabilities: ArrayLike) -> FloatArray:
        """Of `values`, interpolated between order statistics placed at (i − ½)/n."""
        values, reached = self._ascending
        rank = np.asarray(probabilities, dtype=float) * self.size + 0.5
        below, above = (
            values[np.minimum(np.searchsorted(reached, r), len(values) - 1)]
            for r in (np.floor(rank), np.floor(rank) + 1)
        )
        return np.asarray(below + (above - below) * (rank - np.floor(rank)))

    @cached_property
    def _ascending(self) -> tuple[FloatArray, FloatArray]:
        order = np.argsort(self.values, kind="stable")
        return self.values[order], np.cumsum(self.counts[order])

    @cached_property
    def outer_ends(self) -> tuple[float, float]:
        """Ends just outside the data (Kuhl et al. 2006, equation 4), from distinct values."""
        values, (least, greatest) = self._ascending[0], self.span
        second = values[min(int(np.searchsorted(values, least, side="right")), len(values) - 1)]
        return 2 * least - float(second), 2 * greatest - float(
            values[np.searchsorted(values, greatest) - 1]
        )

    @cached_property
    def reach(self) -> tuple[float, float]:
        """What a support must pass, on each side, for every observation to be possible."""
        low, high = float(self.upper.min()), float(self.lower.max())
        return low, high if math.isfinite(high) else low

    @cached_property
    def extent(self) -> tuple[float, float]:
        """The least and greatest finite edges."""
        edges = np.append(self.lower, self.upper)
        return float(edges[edges > -np.inf].min()), float(edges[edges < np.inf].max())

    @cached_property
    def sketch(self) -> tuple[FloatArray, FloatArray]:
        """At most 300 ascending values with counts, enough for a first guess."""
        values, reached = self._ascending
        picks = np.unique(
            np.linspace(0, len(values) - 1, min(len(values), 300)).round().astype(int)
        )
        return values[picks], np.diff(reached[picks], prepend=0.0)

    def rounded(self, step: float, direction: Direction = "nearest") -> "Sample":
        """The same sample, with each exact value standing for all that would round to it.

        A censored unit outlasted every value that would have been recorded as its own.
        """
        if not isinstance(step, Real) or not 0 <= step < math.inf:
            raise OgiveError(f"The rounding step must be a number, 0 or more; it is {step!r}.")
        if not step or not self.exact.any():
            return self
        offset = {"nearest": 0.0, "down": step / 2, "up": -step / 2}[direction]
        # Rounding down leaves a multiple of the step in its own interval, which is open below.
        top = offset + step / 2 - (_HAIR * step if direction == "down" else 0.0)
        return replace(
            self,
            values=self.values + offset * (self.exact | self.censored),
            lower=self.lower + (top - step) * self.exact + top * self.censored,
            upper=self.upper + top * self.exact,
            rounding=step,
            offset=offset,
        )

    def unrounded(self) -> "Sample":
        if not self.rounding:
            return self
        was_exact = np.isclose(self.upper - self.lower, self.rounding, rtol=1e-6)
        lower = np.where(was_exact | self.censored, self.values, self.lower)
        upper = np.where(was_exact, self.values, self.upper)
        return replace(self, lower=lower, upper=upper, rounding=0.0)

    def only(self, kept: BoolArray) -> "Sample":
        """The observations that are marked."""
        return replace(
            self,
            values=self.values[kept],
            lower=self.lower[kept],
            upper=self.upper[kept],
            counts=self.counts[kept],
        )

    def recorded_as(self, value: float) -> BoolArray:
        """Marks the observations that were written down as this value."""
        slack = 1e-6 * self.rounding + 4 * math.ulp(value)
        return (np.abs(self.values - self.offset - value) <= slack) & ~self.censored

    def require(self, distinct: int, purpose: str) -> None:
        """Refuse a sample too small or too uniform to settle `distinct` parameters."""
        if len(self.values) == 1 and self.size > 1:
            raise OgiveError(
                f"All {self.size:,.0f} values are {self.values[0]:g}. A constant has no "
                "distribution to fit: use the number itself in your model."
            )
        if len(self.values) < distinct:
            raise OgiveError(
                f"Too few values: {purpose} needs at least {distinct} different ones, and the "
                f"data have {len(self.values)}."
            )
        if self.censored.all():
            raise OgiveError(
                "Every value is censored, so the data set no upper limit on the curve."
            )


def make_sample(
    values: ArrayLike,
    censored: ArrayLike | None = None,
    upper: ArrayLike | None = None,
    counts: ArrayLike | None = None,
    rows: IntArray | None = None,
) -> Sample:
    """Check and tally observations. Rows with NaN, which is an empty cell, are left out.

    A refusal names the file's `rows` if they are given.
    """
    lower = _vector("values", values)
    refuse = partial(_refuse, rows)
    if censored is None and upper is None and counts is None:
        refuse(np.isinf(lower), "Values must be finite")
        distinct, ties = np.unique(_some(lower[~np.isnan(lower)]), return_counts=True)
        return Sample(distinct, distinct, distinct, ties.astype(float))
    size = len(lower)
    top = lower if upper is None else _vector("upper", upper, size)
    top = np.where(np.isnan(top), np.inf, top)  # an empty upper end, as in "60 or more"
    flags = np.zeros(size) if censored is None else _vector("censored", censored, size)
    tally = np.ones(size) if counts is None else _vector("counts", counts, size)
    given = ~(np.isnan(lower) | np.isnan(flags) | np.isnan(tally))
    refuse(given & (flags != 0) & (flags != 1), "A censoring flag must be 0 or 1")
    refuse(given & ((tally < 0) | np.isinf(tally)), "Counts and weights must be 0 or more")
    top = np.where(flags == 1, np.inf, top)
    refuse(given & np.isinf(lower) & np.isinf(top), "Values must be finite")
    refuse(given & (top < lower), "An interval’s upper end cannot be below its lower end")
    keep = given & (tally > 0)
    sample = _tallied(_some(lower[keep]), top[keep], tally[keep])
    if (tally[keep] == np.round(tally[keep])).all():
        return sample
    return _with_weights(sample, int(keep.sum()))


def _with_weights(sample: Sample, rows: int) -> Sample:
    """Weights settle the curve. Only their total says how much evidence there is."""
    size = max(sample.size, rows)
    if abs(sample.size - 1) <= 0.02 or abs(sample.size - 100) <= 2:
        size = max(100, rows)
        note = (
            "The weights are shares, which do not say how many values were seen: tests and "
            f"intervals take them as {size:,.0f}."
        )
    else:
        note = f"Tests and intervals take the weights as {counted(round(size), 'value')}."
    counts = sample.counts * (size / sample.size)
    return replace(sample, counts=counts, weighted=True, notes=(note,))


def _tallied(lower: FloatArray, upper: FloatArray, counts: FloatArray) -> Sample:
    order = np.lexsort((upper, lower))
    lower, upper = lower[order], upper[order]
    first = np.flatnonzero(np.append(True, (lower[1:] != lower[:-1]) | (upper[1:] != upper[:-1])))
    lower = lower[first]
    upper = upper[first]
    counts = np.add.reduceat(counts[order], first)
    middle = np.where(np.isinf(upper), lower, np.where(np.isinf(lower), upper, (lower + upper) / 2))
    return Sample(middle, lower, upper, counts)


def _vector(name: str, values: ArrayLike, size: int | None = None) -> FloatArray:
    try:
        vector = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise OgiveError(f"“{name}” must hold numbers: {error}.") from None
    if vector.ndim != 1:
        raise OgiveError(f"“{name}” must be one column of numbers; its shape is {vector.shape}.")
    if size is not None and len(vector) != size:
        raise OgiveError(f"“{name}” has {len(vector):,} entries for {counted(size, 'value')}.")
    return vector


def _some(values: FloatArray) -> FloatArray:
    if not len(values):
        raise OgiveError("There are no values to fit.")
    if np.abs(values[np.isfinite(values)]).max(initial=0) > 1e100:
        raise OgiveError("Values beyond 1e100 are too large to fit. Change their unit.")
    return values


def _refuse(rows: IntArray | None, wrong: BoolArray, rule: str) -> None:
    if wrong.any():
        noun, places = (
            ("entry", np.flatnonzero(wrong) + 1) if rows is None else ("row", rows[wrong])
        )
        more = f" and {len(places) - 5:,} more" if len(places) > 5 else ""
        raise OgiveError(f"{rule}: see {noun} {', '.join(map(str, places[:5]))}{more}.")
