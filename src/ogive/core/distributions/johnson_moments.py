"""Moments of the three Johnson curves with ξ = 0 and λ = 1."""

import math

import numpy as np
from scipy import special

from ogive.core.distributions.base import Moments, weighted_moments

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_AROUND_STEP = np.array([-38, -28, -20, -14, -9, -5, -2, 0, 2, 5, 9, 14, 20, 28, 38.0])


def lognormal_moments(mu: float, sigma: float) -> Moments:
    with np.errstate(over="ignore", invalid="ignore"):
        m = np.expm1(sigma * sigma)
        mean = np.exp(mu + sigma * sigma / 2)
        kurtosis = 3 + m * (16 + m * (15 + m * (6 + m)))
        return Moments(*map(float, (mean, mean * mean * m, (m + 3) * np.sqrt(m), kurtosis)))


def unbounded_moments(gamma: float, delta: float) -> Moments:
    """Johnson's closed forms, divided through by cosh 2Ω so that they do not overflow."""
    with np.errstate(all="ignore"):
        m = np.expm1(np.float64(delta) ** -2)
        w, omega = 1 + m, gamma / delta
        cosh = np.cosh(2 * omega)
        spread = w + 1 / cosh
        mean = -np.sqrt(w) * np.sinh(omega)
        lean = np.sign(omega) * np.sqrt(np.tanh(omega) * np.tanh(2 * omega) / 2)
        third = lean * (w * (w + 2) * (2 + 1 / cosh) + 3 / cosh)
        skewness = -np.sqrt(w * m / 2) * third / spread**1.5
        line = lognormal_moments(0, 1 / delta).kurtosis
        fourth = w * w * (line * (2 - cosh**-2) + 4 * (w + 2) / cosh) + 3 * (2 * w + 1) / cosh**2
        kurtosis = fourth / (2 * spread**2) if np.isfinite(line) else np.inf
        return Moments(*map(float, (mean, m * spread * cosh / 2, skewness, kurtosis)))


def bounded_moments(gamma: float, delta: float) -> Moments:
    """Gauss-Legendre quadrature on the normal scale.

    Panels crowd around z = γ, where a small δ makes the logistic a step, and reach as far up as
    the fourth moment does near the lognormal line.
    """
    if gamma < 0:
        return bounded_moments(-gamma, delta).scaled(1, -1)
    top = min(gamma, 4 / delta, 28) + 10
    step = gamma + delta * _AROUND_STEP
    edges = np.sort(
        np.append(np.linspace(-10, top, int(top) + 1), step[(step > -10) & (step < top)])
    )
    half = np.diff(edges)[:, None] / 2
    z = (edges[:-1, None] + half * (1 + _NODES)).ravel()
    log_y = special.log_expit((z - gamma) / delta)
    unit = float(log_y[-1])  # y itself can underflow
    masses = (half * _WEIGHTS).ravel() * np.exp(-z * z / 2)
    mean, variance, skewness, kurtosis = weighted_moments(np.exp(log_y - unit), masses)
    return Moments(mean * math.exp(unit), variance * math.exp(2 * unit), skewness, kurtosis)
