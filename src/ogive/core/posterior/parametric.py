"""The posterior of one family's parameters: exact where it can be, and by MCMC elsewhere."""

import math
from collections.abc import Callable, Mapping

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.rounding import with_ends_as_intervals
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.johnson import JohnsonSU
from ogive.core.distributions.parameters import Role
from ogive.core.errors import OgiveError
from ogive.core.posterior import unbounded
from ogive.core.posterior.chains import Diagnosis, Watch, run_until_good, unwatched
from ogive.core.posterior.draws import ParameterDraws
from ogive.core.posterior.exact import Values, exact_draws
from ogive.core.posterior.metropolis import Metropolis
from ogive.core.posterior.opinions import joined
from ogive.core.posterior.target import Target
from ogive.core.progress import Progress, no_progress
from ogive.core.wording import counted, number

_Unfold = Callable[[FloatArray], tuple[FloatArray, float]]
"""From the chains' coordinates to the chart's, with the log of the Jacobian."""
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
    diagnosis = None
    if not (values := exact_draws(target, size, rng)):
        values, diagnosis = _chain_draws(target, size, rng, progress, watch)
    rows = np.column_stack(list(values.values())).tolist()
    coordinates = [
        target.chart.encode(target.held | dict(zip(values, row, strict=True))) for row in rows
    ]
    return ParameterDraws(
        worth=target.sample.size,
        method="MCMC" if diagnosis else "exact draws",
        diagnosis=diagnosis,
        target=target,
        values=values,
        coordinates=np.array(coordinates),
    )


def _chain_draws(
    target: Target, size: int, rng: np.random.Generator, progress: Progress, watch: Watch
) -> tuple[Values, Diagnosis]:
    unfold, start = _straightened(target)

    def height(vector: FloatArray) -> float:
        try:
            place, log_jacobian = unfold(vector)
            return target.height(place) + log_jacobian
        except (OgiveError, ArithmeticError, ValueError):
            return -math.inf

    def climbed(vector: FloatArray) -> float:
        progress(0)
        return height(vector)

    def parameters(state: FloatArray) -> list[float]:
        found = target.chart.parameters(unfold(state)[0])
        return [found[name] for name in target.names]

    labels = [p.label for p in target.template.declared() if p.name in target.names]
    with np.errstate(all="ignore"):
        mode, spread = target.summit(climbed, start)
        if spread is None:
            spread = np.eye(len(mode)) / math.sqrt(target.sample.size + 1)
        chains = Metropolis(height, mode, spread, rng)
        drawn, diagnosis = run_until_good(
            lambda share: np.apply_along_axis(parameters, 2, chains.advance(share)),
            labels,
            size,
            _MOST_ROUNDS,
            progress,
            watch,
        )
    return dict(zip(target.names, drawn.T, strict=True)), diagnosis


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


def _straightened(target: Target) -> tuple[_Unfold, FloatArray]:
    """Coordinates for the chains, and the start in them.

    A Johnson's γ and δ are all but fixed by its ends, along a sharply curved ridge. Measuring them
    from their best values for those ends removes it.
    """
    chart, start = target.chart, target.start
    if chart.kind is JohnsonSU and not target.held:
        return unbounded.unfolded, unbounded.folded(start)
    if tuple(chart.free[:2]) != ("gamma", "delta"):
        return (lambda vector: (vector, 0.0)), start
    values, counts = target.sample.sketch
    values = np.clip(values, min(chart.span), max(chart.span))
    weights = counts / counts.sum()

    def unfold(vector: FloatArray) -> tuple[FloatArray, float]:
        best = chart.kind.estimate(values, weights, chart.parameters(vector)).parameters
        gamma = vector[0] + best["gamma"] * math.exp(vector[1])
        return np.array([gamma, vector[1] + math.log(best["delta"]), *vector[2:]]), 0.0

    return unfold, np.array([0.0, 0.0, *start[2:]])
