"""The numbers that the targets' templates can name, for each family."""

import math
from collections.abc import Callable
from typing import Any

Symbols = dict[str, float]


def _ends(low: float, high: float, **others: float) -> Symbols:
    return {"low": low, "high": high, "w": high - low, **others}


def _shape_and_scale(shape: float, scale: float, shift: float) -> Symbols:
    return {"k": shape, "s": scale, "ks": shape * scale, "c": shift}


def _lognormal(mu: float, sigma: float, shift: float) -> Symbols:
    mean = math.exp(mu + sigma**2 / 2)
    return {
        "mu": mu,
        "sigma": sigma,
        "c": shift,
        "median": math.exp(mu),
        "M": mean,
        "SD": mean * math.sqrt(math.expm1(sigma**2)),
    }


def _johnson(gamma: float, delta: float, location: float, scale: float) -> Symbols:
    """With Y = (Z − γ)/δ, `y` and `sd` are Y's mean and sd, and `anti` is −Y's mean."""
    y = -gamma / delta
    return {
        "gamma": gamma,
        "delta": delta,
        "xi": location,
        "lam": scale,
        "y": y,
        "anti": -y,
        "sd": 1 / delta,
        "median": math.exp(-y),
    }


def _gev(location: float, scale: float, shape: float) -> Symbols:
    """With E a unit exponential, a value is at + ratio·(E^power − 1)."""
    return {"at": location, "s": scale, "ratio": scale / shape, "power": -shape}


def _whole_numbers(low: float, high: float) -> Symbols:
    """A value is also `below` plus one from `start` to `end`, neither of which is negative."""
    below = min(low, 0)
    ends = _ends(low, high, count=high - low + 1, stop=high + 1)
    return {**ends, "below": below, "start": low - below, "end": high - below}


def _failures(p: float, successes: float = 1) -> Symbols:
    odds = (1 - p) / p
    return {"p": p, "r": successes, "odds": odds, "mean": successes * odds, "log_q": math.log1p(-p)}


SYMBOLS: dict[str, Callable[..., Any]] = {
    "exponential": lambda mean, shift: {"mean": mean, "rate": 1 / mean, "c": shift},
    **dict.fromkeys(("gamma", "weibull", "loglogistic", "pearson5"), _shape_and_scale),
    "pearson6": lambda shape1, shape2, scale, shift: {
        "a1": shape1,
        "a2": shape2,
        "s": scale,
        "c": shift,
    },
    "lognormal": _lognormal,
    "normal": dict,
    "uniform": _ends,
    "triangular": lambda low, mode, high: _ends(
        low,
        high,
        mode=mode,
        peak=(mode - low) / (high - low),
        left=(high - low) * (mode - low),
        right=(high - low) * (high - mode),
    ),
    "beta": _ends,
    "johnson_sb": _johnson,
    "johnson_su": _johnson,
    "gumbel": lambda location, scale: {"at": location, "s": scale},
    "gev": _gev,
    "poisson": dict,
    "binomial": lambda trials, p: {"N": trials, "p": p},
    "negative_binomial": _failures,
    "geometric": _failures,
    "discrete_uniform": _whole_numbers,
}
