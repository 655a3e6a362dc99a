"""Bézier fits and variates, beside scipy's polynomial inversion of the same curve."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
from benchmarks.timing import median_seconds, seconds
from long_runs import report
from scipy.stats.sampling import NumericalInversePolynomial

import ogive

FAITHFUL = Path(__file__).parents[2] / "resources" / "examples" / "faithful.csv"


def main():
    rng = np.random.default_rng(1)
    mixture = np.concatenate([rng.normal(10, 1.5, 6000), rng.normal(18, 2.5, 4000)])
    data = {"faithful": ogive.read_table(FAITHFUL)["eruptions"], "mixture": mixture}
    published = {
        ("faithful", 6): 6.0e-5,
        ("faithful", 11): 3.0e-5,
        ("mixture", 6): 8.6e-5,
        ("mixture", 11): 9.5e-7,
    }
    for (name, points), error in published.items():
        values = np.sort(data[name])
        curve = ogive.fit(values, "bezier", points=points).distribution
        misses = curve.cdf(values) - (np.arange(len(values)) + 0.5) / len(values)
        report(
            f"mean squared error, {name}, {points} points", np.mean(misses**2), at_most=1.5 * error
        )
    report(
        "fit 10,000 values, 11 points",
        median_seconds(lambda: ogive.fit(mixture, "bezier", points=11)),
        "s",
        at_most=0.1,
    )
    report(
        "fit 10,000 values, points chosen",
        median_seconds(lambda: ogive.fit(mixture, "bezier")),
        "s",
    )
    report(
        "variates, 11 points",
        2 / median_seconds(lambda: curve.sample(2_000_000, rng)),
        "M/s",
        at_least=5,
    )
    peers = []
    source = SimpleNamespace(pdf=lambda x: float(curve.pdf(x)))
    set_up = seconds(
        lambda: peers.append(NumericalInversePolynomial(source, domain=curve.support, center=10))
    )
    report("  scipy's approximate inversion: set-up", set_up, "s")
    report("  and then", 2 / median_seconds(lambda: peers[0].ppf(rng.random(2_000_000))), "M/s")


if __name__ == "__main__":
    main()
