"""The posterior of the parameters of a curve with masses, humps or limits."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.data.nature import EVERYWHERE, Range
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.pool import Pool, with_masses
from ogive.core.distributions.families.truncated import Truncated
from ogive.core.distributions.registry import MIXABLE
from ogive.core.fitting.composing import seen_within
from ogive.core.fitting.methods.mixtures import Mixing, mixing
from ogive.core.posterior.chains import Watch
from ogive.core.posterior.draws import Draws, ParameterDraws
from ogive.core.posterior.opinions import joined
from ogive.core.posterior.parametric import has_parameters, parameter_draws, target_for
from ogive.core.progress import Progress

_EM_STEPS = 60


@dataclass(frozen=True, eq=False, kw_only=True)
class MixtureDraws(Draws):
    """Each draw is the fit to the data under random weights (Newton and Raftery 1994)."""

    points: Mixing
    states: FloatArray

    def member(self, draw: int) -> Distribution:
        return self.points.mixture(self.states[draw])

    @cached_property
    def parameters(self) -> dict[str, FloatArray]:
        rows = []
        for state in self.states:
            humps = self.points.mixture(state).humps
            rows.append([(share, *hump.moments()[:2]) for hump, share in humps])
        found = {}
        for place, (shares, means, variances) in enumerate(np.transpose(rows, (1, 2, 0)), 1):
            if place > 1:
                found[f"share of hump {place}"] = shares
            found[f"mean of hump {place}"] = means
            found[f"sd of hump {place}"] = np.sqrt(variances)
        return found

    def reordered(self, order: IntArray) -> Self:
        return replace(self, states=self.states[order])


@dataclass(frozen=True, eq=False, kw_only=True)
class ComposedDraws(Draws):
    values: tuple[float, ...]
    """Those that are masses."""
    chances: FloatArray
    """By draw and mass."""
    rest: ParameterDraws | MixtureDraws
    limits: Range

    def member(self, draw: int) -> Distribution:
        masses = dict(zip(self.values, self.chances[draw].tolist(), strict=True))
        return with_masses(masses, self.rest.member(draw).cut(*self.limits))

    @property
    def parameters(self) -> dict[str, FloatArray]:
        chances = {f"chance of {v:g}": self.chances[:, i] for i, v in enumerate(self.values)}
        return chances | self.rest.parameters

    @cached_property
    def features(self) -> FloatArray:
        moments = np.array([self.member(k).moments()[:2] for k in range(len(self.chances))])
        own = np.column_stack([self.chances[:, :3], self.rest.features])
        return np.column_stack([moments, own]) if np.isfinite(moments).all() else own

    def reordered(self, order: IntArray) -> Self:
        return replace(self, chances=self.chances[order], rest=self.rest.reordered(order))


def has_composed_parameters(curve: Distribution, sample: Sample | None) -> bool:
    """Humps are refitted by EM, which knows nothing of censoring or of values unseen."""
    rest = curve.rest if isinstance(curve, Pool) else curve
    if not sample or not isinstance(curve, Pool | Truncated) or rest is None:
        return False
    if isinstance(curve, Pool) and curve.masses and sample.is_truncated:
        return False
    if not isinstance(rest, Pool):
        return has_parameters(rest.curve if isinstance(rest, Truncated) else rest)
    families = {hump.family for hump, _ in rest.humps}
    shifted = any(hump.parameters.get("shift") for hump, _ in rest.humps)
    plain = not (shifted or sample.is_truncated or sample.censored.any())
    return plain and len(families) == 1 and families <= set(MIXABLE)


def composed_draws(
    curve: Distribution,
    sample: Sample,
    imagined: Sample | None,
    locks: Mapping[str, float],
    size: int,
    rng: np.random.Generator,
    progress: Progress,
    watch: Watch,
) -> ComposedDraws:
    """The masses have a Dirichlet under Jeffreys' prior, and the rest its own posterior."""
    values = tuple(curve.masses) if isinstance(curve, Pool) else ()
    counts = np.zeros(len(values) + 1)
    parts: list[Sample | None] = []
    for part in (sample, imagined):
        if part is None:
            parts.append(None)
            continue
        rows = np.array([part.recorded_as(value) for value in values], dtype=bool)
        others = np.asarray(~rows.reshape(len(values), len(part.values)).any(axis=0))
        counts += [*(part.counts[row].sum() for row in rows), part.counts[others].sum()]
        parts.append(part.only(others) if others.any() else None)
    rest, limits = _rest_and_limits(curve)
    data = joined(*parts)
    if limits != EVERYWHERE:
        data = seen_within(data, limits)
    inner: ParameterDraws | MixtureDraws
    if isinstance(rest, Pool):
        inner = mixture_draws(rest, data, size, rng, progress)
    else:
        inner = parameter_draws(target_for(rest, data, None, locks), size, rng, progress, watch)
    return ComposedDraws(
        worth=float(counts.sum()),
        method=f"{inner.method}, and a Dirichlet for the masses" if values else inner.method,
        diagnosis=inner.diagnosis,
        values=values,
        chances=rng.dirichlet(counts + 0.5, size)[:, :-1],
        rest=inner,
        limits=limits,
    )


def _rest_and_limits(curve: Distribution) -> tuple[Distribution, Range]:
    """A count's zeros are all drawn as its mass, which leaves the family the other values."""
    rest = (curve.rest if isinstance(curve, Pool) else None) or curve
    limits = EVERYWHERE
    if isinstance(rest, Truncated):
        limits = rest.low, rest.high
        rest = rest.curve
    if isinstance(curve, Pool) and rest.discrete and 0 in curve.masses and rest.support[0] == 0:
        limits = max(limits[0], 1.0), limits[1]
    return rest, limits


def mixture_draws(
    mixture: Pool, sample: Sample, size: int, rng: np.random.Generator, progress: Progress
) -> MixtureDraws:
    points = mixing(sample, mixture.humps[0][0].family)
    fitted = points.run(points.state_of(mixture), _EM_STEPS)[0]
    states = np.empty((size, *fitted.shape))
    for draw in range(size):
        progress(draw / size)
        state, height = points.run(fitted, _EM_STEPS, rng.standard_gamma(points.counts))
        states[draw] = state if np.isfinite(height) else fitted
    return MixtureDraws(
        worth=sample.size, method="refits under random weights", points=points, states=states
    )
