"""Truths that no listed family matches, and responses whose true values are known from them."""

import numpy as np
from scipy import signal, special, stats

from ogive.core.kernels import kernel

CUSTOMERS, TRAFFIC = 300, 0.7


def long_jobs(rng, size):
    return rng.gamma(4, 0.25, size) * np.where(rng.random(size) < 0.1, 3.25, 0.75)


def heavy(rng, size):
    longer = np.where(rng.random(size) < 0.1, 2 * (1 + rng.pareto(3, size)), 1)
    return rng.gamma(2, 0.5, size) * longer / 1.2


def two_humps(rng, size):
    return rng.gamma(25, 0.04, size) * np.where(rng.random(size) < 0.6, 0.6, 1.6)


def gamma(rng, size):
    return rng.gamma(2, 0.5, size)


def lognormal(rng, size):
    return rng.lognormal(-0.5, 1, size)


def zeros(rng, size):
    return (rng.random(size) > 0.7) * (20 + rng.gamma(4, 5, size)) / 12


def left_tail(rng, size):
    """Yields: mostly near the top, with now and then a bad batch."""
    return (20 - 2 * long_jobs(rng, size)) / 18


def signed(rng, size):
    return 1 + 0.3 * rng.standard_t(4, size)


def heaped(rng, size):
    values = rng.gamma(2, 0.5, size)
    return np.where(rng.random(size) < 0.3, 1.0, values)


def counts(rng, size):
    """Orders: mostly a few, sometimes a bulk."""
    return rng.poisson(np.where(rng.random(size) < 0.1, 12, 2)).astype(float)


def extra_zeros(rng, size):
    return rng.poisson(5, size) * (rng.random(size) < 0.4).astype(float)


def days(rng, size):
    """Days of 20 values, with a quarter of the log variance the day's."""
    own = np.repeat(rng.normal(0, 0.3, size // 20), 20)
    return np.exp(own + rng.normal(-0.18, 0.6 * 0.75**0.5, size))


def series(rng, size):
    scores = signal.lfilter([0.8], [1, -0.6], rng.normal(size=size + 50))[50:]
    return stats.gamma.ppf(special.ndtr(scores), 2, scale=0.5)


@kernel
def mean_wait(services, gaps):
    wait = total = 0.0
    for service, gap in zip(services, gaps):  # noqa: B905 (numba's zip takes no strict)
        total += wait
        wait = max(wait + service - gap, 0.0)
    return total / len(services)


class Responses:
    """The mean, an M/G/1 queue's wait from empty, and the chance of passing a far percentile."""

    def __init__(self, truth, side=1):
        rng = np.random.default_rng(0)
        values = rng.permutation(truth(rng, 3_000_000))
        self.side, self.gap = side, values.mean() / TRAFFIC
        self.far = np.quantile(side * values, 0.98)
        waits = [self._wait(part, rng) for part in values.reshape(-1, CUSTOMERS)]
        self.true = {
            "mean": values.mean(),
            "wait": np.mean(waits),
            "tail": np.mean(side * values > self.far),
        }

    def __call__(self, inputs, rng):
        values = inputs.sample(CUSTOMERS)["x"]
        return {
            "mean": values.mean(),
            "wait": self._wait(values, rng),
            "tail": np.mean(self.side * values > self.far),
        }

    def _wait(self, values, rng):
        return mean_wait(np.maximum(values, 0), rng.exponential(self.gap, len(values)))
