"""Fresh observations of inputs, ordered, grouped and recorded as their real ones were."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import scipy
from scipy import linalg, special

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.data.recording import as_recorded
from ogive.core.data.rounding import recording_step
from ogive.core.data.sample import Sample, make_sample
from ogive.core.dependence.arta import observed_autocorrelations, suggested_order
from ogive.core.dependence.estimation import normal_scores
from ogive.core.distributions.base import Distribution
from ogive.core.posterior.subject import Subject
from ogive.core.simulation.inputs import World

_WARM_UP = 2000
"""Values dropped from the start of a series, so that it is stationary."""
_EDGE = 1e-15


@dataclass(frozen=True, eq=False)
class Recorder:
    """Collects one input's data again."""

    subject: Subject
    sample: Sample
    """The real data."""
    rounding: float | None = None
    """The step that the user stated, if any."""
    series: FloatArray | None = None
    """The base autocorrelations that the input is simulated with."""
    blocks: IntArray | None = None
    """Each row's day or batch."""

    @property
    def size(self) -> int:
        rows = self.subject.rows
        return round(self.sample.size) if rows is None else len(rows)

    @cached_property
    def lags(self) -> FloatArray | None:
        """Of the normal scores: the model's or, unless days explain them, those in the data."""
        if self.series is not None or self.blocks is not None or not self.subject.ordered:
            return self.series
        return observed_autocorrelations(self._scores, "pearson", suggested_order(self._scores))

    @cached_property
    def day_share(self) -> float:
        """The days' part of the scores' variance, by one-way analysis of variance."""
        rows, blocks = self.subject.rows, self.blocks
        if rows is None or blocks is None or self.series is not None:
            return 0.0
        _, days, sizes = np.unique(blocks[~np.isnan(rows)], return_inverse=True, return_counts=True)
        scores, count = self._scores - self._scores.mean(), len(sizes)
        if not 1 < count < len(scores):
            return 0.0
        means = np.bincount(days, scores) / sizes
        within = float(((scores - means[days]) ** 2).sum()) / (len(scores) - count)
        usual_size = (len(scores) - sizes @ sizes / len(scores)) / (count - 1)
        between = max(float((sizes @ means**2 / (count - 1) - within) / usual_size), 0.0)
        return between / (between + within) if between else 0.0

    def collected(
        self, curve: Distribution, noise: FloatArray, days: FloatArray, rng: np.random.Generator
    ) -> Subject:
        """The subject with fresh data, from standard normal `noise` and effects of `days`."""
        subject = self.subject
        scores = (noise if self.lags is None else _filtered(noise, self.lags))[-self.size :]
        if self.blocks is not None:
            share = self.day_share
            scores = np.sqrt(1 - share) * scores + np.sqrt(share) * days[self.blocks]
        values = self._values(curve, special.ndtr(scores))
        if subject.rows is not None:
            values = np.where(np.isnan(subject.rows), np.nan, values)
        sample, values = self._recorded(values, rng)
        return replace(subject, sample=sample, rows=None if subject.rows is None else values)

    def _values(self, curve: Distribution, levels: FloatArray) -> FloatArray:
        if self.sample.is_truncated:
            low, high = self.sample.window
            first, last = curve.cdf(floats([np.nextafter(low, -np.inf), high]))
            levels = first + levels * (last - first)
        return floats(curve.ppf(np.clip(levels, _EDGE, 1 - _EDGE)))

    def _recorded(self, values: FloatArray, rng: np.random.Generator) -> tuple[Sample, FloatArray]:
        real = self.sample
        if real.labels:
            return replace(make_sample(values), labels=real.labels, nature=real.nature), values
        if len(self._classes):
            places = np.clip(np.searchsorted(self._classes, values), 1, len(self._classes) - 1)
            sample = make_sample(self._classes[places - 1], upper=self._classes[places])
        else:
            values, censored = self._rounded(values), None
            if real.censored.any():
                stops = self._stops(rng)
                values, censored = np.minimum(values, stops), values > stops
            sample = make_sample(values, censored)
        sample = as_recorded(sample, self.rounding, real.nature)
        low, high = sample.limits
        return sample, np.where((values < low) | (values > high), np.nan, values)

    def _rounded(self, values: FloatArray) -> FloatArray:
        if not (step := self._step):
            return values
        origin = float(self._written[0])
        steps = (values - origin) / step
        whole = {
            "nearest": np.round(steps),
            "down": np.floor(steps + 1e-9),
            "up": np.ceil(steps - 1e-9),
        }[self.sample.nature.rounded]
        decimals = 6 - int(np.floor(np.log10(step)))  # so that a mass comes back to the last bit
        return floats(np.round(origin + whole * step, decimals))

    def _stops(self, rng: np.random.Generator) -> FloatArray:
        """When watching ends for each unit, by Kaplan and Meier's estimate with roles reversed."""
        real = self.sample
        order = np.lexsort((real.censored, self._written))
        counts, censored = real.counts[order], real.censored[order]
        hazards = counts * censored / np.cumsum(counts[::-1])[::-1]
        ended = 1 - np.cumprod(1 - hazards)
        places: IntArray = np.searchsorted(ended, rng.random(self.size), side="right")
        return floats(np.append(self._written[order], np.inf)[places])

    @cached_property
    def _written(self) -> FloatArray:
        """Each distinct observation as it was written down."""
        return self.sample.values - self.sample.offset

    @cached_property
    def _step(self) -> float:
        """A few distinct values lie on a grid without having been rounded to it."""
        if self.sample.rounding or self.subject.is_closed_list:
            return self.sample.rounding
        return recording_step(self._written[self.sample.exact])

    @cached_property
    def _classes(self) -> FloatArray:
        """The edges of the classes, if most values were only recorded as lying in one."""
        real = self.sample.unrounded()
        grouped = ~(real.exact | real.censored | real.recorded_as(0))
        if self.subject.rows is not None or real.weights[grouped].sum() <= 0.5:
            return np.zeros(0)
        return np.unique(np.concatenate([real.lower, real.upper, real.limits]))

    @cached_property
    def _scores(self) -> FloatArray:
        rows = self.subject.rows
        assert rows is not None
        return normal_scores(rows[~np.isnan(rows)])


def fresh_subjects(
    world: World, recorders: Sequence[Recorder], rng: np.random.Generator
) -> dict[str, Subject]:
    """The same rows of a group's columns are correlated, and so are their days."""
    if not recorders:
        return {}
    size = max(each.size + _WARM_UP * int(each.lags is not None) for each in recorders)
    blocks = [each.blocks for each in recorders]
    count = max((int(each.max()) + 1 for each in blocks if each is not None), default=0)
    scores = special.ndtri(np.clip(world.levels(count + size, rng), _EDGE, 1 - _EDGE))
    by_name = dict(zip(world.distributions, scores, strict=True))
    found = {}
    for recorder in recorders:
        name = recorder.subject.name
        days, noise = np.split(by_name[name], [count])
        found[name] = recorder.collected(world.distributions[name], noise, days, rng)
    return found


def _filtered(noise: FloatArray, lags: FloatArray) -> FloatArray:
    """The autoregression of unit variance that has these autocorrelations."""
    weights = linalg.solve_toeplitz(np.append(1, lags[:-1]), lags)
    return floats(
        scipy.signal.lfilter([float(np.sqrt(1 - weights @ lags))], np.append(1, -weights), noise)
    )
