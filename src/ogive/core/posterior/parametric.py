"""The posterior of one family's parameters: exact where it can be, and by MCMC elsewhere."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError
from ogive.core.fitting.rounding import with_ends_as_intervals
from ogive.core.fitting.sample import Sample
from ogive.core.posterior.chains import Watch, run_until_good, unwatched
from ogive.core.posterior.draws import ParameterDraws
from ogive.core.posterior.exact import exact_draws
from ogive.core.posterior.metropolis import Metropolis
from ogive.core.posterior.opinions import joined
from ogive.core.posterior.target import Target
from ogive.core.progress import Progress, no_progress
from ogive.core.wording import counted, number

_MOST_ROUNDS = 80


def has_parameters(curve: Distribution, with_data: bool = True) -> bool:
    """Whether it has any that vary continuously, and that `target_for` does not hold."""
    return any(p.is_number and p.role not in _held(with_data) for p in curve.declared())


def _held(with_data: bool) -> set[Role]:
    return {Role.WHOLE, Role.DIRECTION} | (
        set() if with_data else {Role.LOW, Role.HIGH, Role.WIDTH}
    )


def target_for(
    curve: Distribution, sample: Sample | None, imagined: Sample | None, locks: Mapping[str, float]
) -> Target:
    """Without data the curve's ends are held, as the limits that an expert gave."""
    roles = {p.name: p.role for p in curve.declared()}
    always = _held(bool(sample))
    fixed = {
        name: value
        for name, value in curve.parameters.items()
        if roles[name] in always or (name == "shift" and value == 0)
    } | dict(locks)
    if not set(roles) - set(fixed):
        raise OgiveError(f"This {curve.label} has no parameter left to be unsure of.")
    if sample and curve.discrete:
        sample = sample.unrounded() if sample.rounding == 1 else sample
    elif sample and curve.family not in ("exponential", "uniform"):
        low = next((fixed[name] for name in fixed if roles.get(name) is Role.LOW), math.nan)
        sample = with_ends_as_intervals(sample, low, fixed.get("high", math.nan))[0]
    target = Target(curve, joined(sample, imagined), fixed)
    _require_proper(target)
    return target


def parameter_draws(
    target: Target,
    size: int,
    rng: np.random.Generator,
    progress: Progress = no_progress,
    watch: Watch = unwatched,
) -> ParameterDraws:
    chart, worth = target.chart, target.sample.size
    if values := exact_draws(target, size, rng):
        rows = (
            dict(zip(values, row, strict=True))
            for row in zip(*(column.tolist() for column in values.values()), strict=True)
        )
        coordinates = np.array([chart.encode(row) for row in rows])
        return ParameterDraws(
            worth=worth, method="exact draws", target=target, values=values, coordinates=coordinates
        )
    unfold, start = _straightened(target)
    reached = 0.0

    def height(vector: FloatArray) -> float:
        progress(reached)
        try:
            return target.height(unfold(vector))
        except (OgiveError, ArithmeticError, ValueError):
            return -math.inf

    def note(fraction: float) -> None:
        nonlocal reached
        reached = fraction

    def advance() -> FloatArray:
        states = chains.advance()
        found = [chart.parameters(unfold(state)) for state in states.reshape(-1, len(start))]
        return np.array([[row[name] for name in target.names] for row in found]).reshape(
            *states.shape[:2], -1
        )

    with np.errstate(all="ignore"):
        mode, spread = target.summit(height, start)
        if spread is None:
            spread = np.eye(len(mode)) / math.sqrt(worth + 1)
        chains = Metropolis(height, mode, spread, rng)
        labels = {p.name: p.label for p in target.template.declared()}
        drawn, diagnosis = run_until_good(
            advance, [labels[name] for name in target.names], size, _MOST_ROUNDS, note, watch
        )
    coordinates = np.array(
        [
            chart.encode(target.held | dict(zip(target.names, row, strict=True)))
            for row in drawn.tolist()
        ]
    )
    return ParameterDraws(
        worth=worth,
        method="MCMC",
        diagnosis=diagnosis,
        target=target,
        values=dict(zip(target.names, drawn.T, strict=True)),
        coordinates=coordinates,
    )


def normal_approximation(draws: ParameterDraws) -> tuple[dict[str, float], dict[str, float]]:
    """Each parameter's posterior mode, and its sd from the curvature there if that is defined."""
    target = draws.target

    def height(vector: FloatArray) -> float:
        return target.height(vector) - target.log_stretch(vector)

    mode, spread = target.summit(height, max(draws.coordinates[:200], key=height))
    found = target.chart.parameters(mode)
    if spread is None:
        return found, {}
    moved = [target.chart.parameters(mode + 1e-4 * axis) for axis in spread.T]
    return found, {
        name: 1e4 * math.hypot(*(step[name] - found[name] for step in moved))
        for name in target.names
    }


def _require_proper(target: Target) -> None:
    sample, curve, free = target.sample, target.template, len(target.chart.free)
    seen = sample.counts[~sample.censored]
    needed = min(free, 2)
    if len(seen) < needed or seen.sum() < needed - 1e-9 or sample.spread == 0 < free - 1:
        raise OgiveError(
            f"The {curve.label}’s posterior is improper: it needs "
            f"{counted(needed, 'different uncensored value')}, "
            f"and has {number(min(len(seen), seen.sum()))}. Add data, or give an opinion "
            "more worth."
        )
    if not target.log_likelihood(target.start) > -math.inf:
        raise OgiveError(
            f"The data or the opinion include values that no such {curve.label} can take."
        )


def _straightened(target: Target) -> tuple[Callable[[FloatArray], FloatArray], FloatArray]:
    """A change of coordinates with Jacobian 1, and the start in them.

    A Johnson's γ and δ are all but fixed by its ends, along a sharply curved ridge. Measuring them
    from their best values for those ends removes it.
    """
    chart, start = target.chart, target.start
    if tuple(chart.free[:2]) != ("gamma", "delta"):
        return (lambda vector: vector), start
    values, counts = target.sample.sketch
    values, weights = np.clip(values, min(chart.span), max(chart.span)), counts / counts.sum()

    def unfold(vector: FloatArray) -> FloatArray:
        best = chart.kind.estimate(values, weights, chart.parameters(vector)).parameters
        gamma = vector[0] + best["gamma"] * math.exp(vector[1])
        return np.array([gamma, vector[1] + math.log(best["delta"]), *vector[2:]])

    return unfold, np.array([0.0, 0.0, *start[2:]])
