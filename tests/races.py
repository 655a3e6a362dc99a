"""Selections whose right answer is known. Each set-up gives its true means and a way to run it.

A run's luck depends on its stream alone, so common random numbers work as in a real model. The
largest mean is the best, and costs are negated.
"""

import numpy as np
from scipy import special

from ogive.core.decision.selection import select

STREAMS = 2**16
SPEEDS = np.array([1.25, 1.5, 1.8, 2.2])


def _normal(rng, means):
    """Under common random numbers, two systems have a correlation of a half."""
    shared, own = rng.normal(size=STREAMS), rng.normal(size=(len(means), STREAMS))
    return means, lambda i, key: means[i] + (shared[key] + own[i, key]) / 2**0.5


def spaced(rng):
    """Chick's Figure 5."""
    return _normal(rng, -0.5 * np.arange(10))


def easy(rng):
    return _normal(rng, -3.0 * np.arange(4))


def close(rng):
    return _normal(rng, rng.normal(0, 0.2, 4))


def queue_costs(rng, runs=12_000, customers=100):
    """The mean wait in an M/M/1 queue plus twice its speed. Each run has its own posterior draw of
    both rates, from 50 values each. Runs are drawn from a pool, whose means are thus the truth.
    """
    arrival, service = rng.gamma(50, size=(2, runs)) / rng.gamma(50, size=(2, 1))
    wait, total = np.zeros((2, len(SPEEDS), runs))
    for _ in range(customers):
        work, gap = rng.exponential(size=(2, runs))
        wait = np.maximum(wait + work / service / SPEEDS[:, None] - gap / arrival, 0)
        total += wait
    gains = -(total / customers + 2 * SPEEDS[:, None])
    picks = rng.integers(runs, size=STREAMS)
    return gains.mean(axis=1), lambda i, key: gains[i, picks[key]]


def rare_costs(rng, spread=1.0):
    """The less that is spent on prevention, the likelier a loss of 20: from 1% to 8%."""
    chances = np.array([0.08, 0.05, 0.03, 0.01])
    spent = np.array([0, 0.6, 1.0, 1.4]) + rng.normal(0, spread, 4)
    luck, noise = rng.random(STREAMS), rng.normal(0, 0.2, (4, STREAMS))
    return (
        -spent - 20 * chances,
        lambda i, key: noise[i, key] - spent[i] - 20 * (luck[key] < chances[i]),
    )


def rare_close_costs(rng):
    """So close, for their noise, that the budget often runs out."""
    return rare_costs(rng, 0.3)


def successes(rng):
    """Outputs of 0 or 1, with about nine successes in ten."""
    chances, luck = special.expit(rng.normal(2.2, 0.6, 4)), rng.random(STREAMS)
    return chances, lambda i, key: 1.0 * (luck[key] < chances[i])


def race(set_up, rules, seed):
    """Whether the selection was right, the probability that it stated, and its runs."""
    means, run = set_up(np.random.default_rng(seed))
    found = select(lambda systems, streams: run(systems, streams % STREAMS), len(means), rules)
    return found.best == means.argmax(), found.pcs, found.runs.sum()


def tally(set_up, rules, races):
    return np.mean([race(set_up, rules, seed) for seed in range(races)], axis=0)
