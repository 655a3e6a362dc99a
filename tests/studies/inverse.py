"""The coverage of calibration where few draws suit the outputs, and what the next points gain.

`python -m studies.inverse PART COUNT` runs one part: coverage or next_points.
"""

import sys

import numpy as np
from long_runs import report

from ogive.core.decision.calibration import calibrate
from ogive.core.decision.metamodel import Metamodel

_NAMES = ("shape", "scale", "rate")


def _prior(rng, size):
    """A gamma service time's two parameters, along their ridge, and an arrival rate."""
    shape = rng.gamma(30, 0.1, size)
    return np.column_stack(
        [shape, rng.gamma(150, 1 / 150, size) / shape, rng.gamma(80, 0.006, size)]
    )


def _wait(points):
    """By Pollaczek and Khinchine."""
    shape, scale, rate = points.T
    return rate * shape * (shape + 1) * scale**2 / (2 * (1 - np.minimum(rate * shape * scale, 0.9)))


def _fitted(rng, points, noise):
    outputs = _wait(points) * np.exp(rng.normal(0, noise, len(points)))
    return Metamodel.fit(dict(zip(_NAMES, points.T, strict=True)), outputs)


def coverage(count=400):
    rng, hits, left = np.random.default_rng(1), [], []
    for trial in range(count):
        if trial % 10 == 0:
            points = _prior(rng, 1000)
            model = _fitted(rng, points[:100], 0.005)
        truth = _prior(rng, 1)
        found = calibrate(model, points, rng.normal(_wait(truth), 0.02, 30), 0)
        low, high = np.quantile(found.points, [0.025, 0.975], axis=0)
        hits.append([*((low < truth[0]) & (truth[0] < high)), found.afresh])
        left.append(found.effective)
    *covered, afresh = np.mean(hits, axis=0)
    for name, share in zip(_NAMES, covered, strict=True):
        report(f"the 95% interval covers the {name}", share, at_least=0.92)
    report("  drawn afresh", afresh)
    report("  median draws left by reweighting", np.median(left))


def next_points(count=30):
    """Forty points, then ten more: chosen, or at random. Errors are of the log of the wait."""
    rng, errors = np.random.default_rng(1), []
    for _ in range(count):
        points, seed = _prior(rng, 500), rng.integers(2**32)
        first = _fitted(np.random.default_rng(seed), points[:40], 0.05)
        chosen = points[first.next_points(points, 10).chosen]
        models = [first] + [
            _fitted(np.random.default_rng(seed), np.vstack([points[:40], more]), 0.05)
            for more in (points[40:50], chosen)
        ]
        ratios = [np.maximum(m.band(points)[1], 1e-3) / _wait(points) for m in models]
        errors.append(np.sqrt(np.mean(np.log(ratios) ** 2, axis=1)))
    before, at_random, chosen = np.mean(errors, axis=0)
    report("root-mean-square error of 40 points", before)
    report("  with 10 more at random", at_random)
    report("  with the next 10", chosen, at_most=at_random)


PARTS = {part.__name__: part for part in (coverage, next_points)}


def main():
    for part in PARTS.values():
        part()


if __name__ == "__main__":
    if sys.argv[1:]:
        PARTS[sys.argv[1]](*map(int, sys.argv[2:]))
    else:
        main()
