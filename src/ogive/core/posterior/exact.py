"""Independent draws, for the families whose posterior has a closed form."""

from collections.abc import Callable, Mapping

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.posterior.target import Target

Values = dict[str, FloatArray]
_Sampler = Callable[[FloatArray, Sample, Mapping[str, float], int, np.random.Generator], Values]


def exact_draws(target: Target, size: int, rng: np.random.Generator) -> Values | None:
    family, sample = target.template.family, target.sample
    plain = sample.all_exact or (family == "exponential" and (sample.exact | sample.censored).all())
    plain = plain and not sample.is_truncated
    if not (plain and target.is_classical and set(target.held) <= {"shift", "trials"}):
        return None
    return _SAMPLERS[family](
        sample.values - target.held.get("shift", 0.0), sample, target.held, size, rng
    )


def _exponential(
    x: FloatArray, sample: Sample, held: Mapping[str, float], size: int, rng: np.random.Generator
) -> Values:
    return {
        "mean": (sample.counts @ x) / rng.standard_gamma(sample.counts[sample.exact].sum(), size)
    }


def _normal(
    x: FloatArray, sample: Sample, held: Mapping[str, float], size: int, rng: np.random.Generator
) -> Values:
    centre = sample.weights @ x
    sd = np.sqrt(sample.counts @ (x - centre) ** 2 / rng.chisquare(sample.size - 1, size))
    return {"mean": centre + sd * rng.standard_normal(size) / np.sqrt(sample.size), "sd": sd}


def _lognormal(
    x: FloatArray, sample: Sample, held: Mapping[str, float], size: int, rng: np.random.Generator
) -> Values:
    logs = _normal(np.log(x), sample, held, size, rng)
    return {"mu": logs["mean"], "sigma": logs["sd"]}


def _gamma(
    x: FloatArray, sample: Sample, held: Mapping[str, float], size: int, rng: np.random.Generator
) -> Values:
    """The shape by inverting its marginal on a grid, then the scale given the shape."""
    n, mean = sample.size, sample.weights @ x
    gap = -float(sample.weights @ np.log(x / mean))
    reach = 14 / np.sqrt(n)
    centre = np.log((3 - gap + np.sqrt((gap - 3) ** 2 + 24 * gap)) / (12 * gap))
    logs = centre + np.linspace(-1.5 * reach - 0.03, min(reach, 5) + 0.03, 8001)
    a = np.exp(logs)
    heights = special.gammaln(n * a) - n * special.gammaln(a) - n * a * (gap + np.log(n)) + logs
    density = np.exp(heights - heights.max())
    reached = np.append(0, np.cumsum(density[1:] + density[:-1]))
    shape = np.exp(np.interp(rng.random(size) * reached[-1], reached, logs))
    return {"shape": shape, "scale": n * mean / np.maximum(rng.standard_gamma(n * shape), 1e-100)}


def _poisson(
    x: FloatArray, sample: Sample, held: Mapping[str, float], size: int, rng: np.random.Generator
) -> Values:
    return {"mean": rng.standard_gamma(sample.counts @ x + 0.5, size) / sample.size}


def _binomial(
    x: FloatArray, sample: Sample, held: Mapping[str, float], size: int, rng: np.random.Generator
) -> Values:
    wins = sample.counts @ x
    return {"p": _inside(rng.beta(wins + 0.5, held["trials"] * sample.size - wins + 0.5, size))}


def _geometric(
    x: FloatArray, sample: Sample, held: Mapping[str, float], size: int, rng: np.random.Generator
) -> Values:
    return {"p": _inside(rng.beta(sample.size, sample.counts @ x + 0.5, size))}


def _inside(p: FloatArray) -> FloatArray:
    return np.clip(p, 1e-15, 1 - 1e-15)


_SAMPLERS: dict[str, _Sampler] = {
    "exponential": _exponential,
    "normal": _normal,
    "lognormal": _lognormal,
    "gamma": _gamma,
    "poisson": _poisson,
    "binomial": _binomial,
    "geometric": _geometric,
}
