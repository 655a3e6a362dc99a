"""The whole recommendation and a Bézier's test, beside scipy's fits of twelve plain families."""

import numpy as np
from benchmarks.bezier import FAITHFUL
from benchmarks.fitting import scipy_fits
from benchmarks.timing import median_seconds, seconds
from long_runs import report

import ogive


def two_humps(rng, size):
    return np.where(rng.random(size) < 0.35, rng.normal(2, 0.3, size), rng.normal(4.3, 0.4, size))


def recommend(name, values, at_most=None, repeats=7):
    report(name, median_seconds(lambda: ogive.fit_all(values), repeats), "s", at_most=at_most)
    if len(values) <= 1000:  # the group `fitting` times scipy on 100,000
        report("  scipy", seconds(lambda: scipy_fits(values)), "s")


def main():
    rng = np.random.default_rng(1)
    recommend("300 values, one hump", rng.gamma(2, 3, 300), 0.15)
    recommend("300 values, two humps", two_humps(rng, 300), 0.15)
    recommend("300 whole minutes", np.round(rng.gamma(3, 5, 300)), 0.15)
    recommend("300 counts", rng.poisson(4, 300), 0.15)
    recommend("300 values rounded to halves", np.round(rng.gamma(2, 2, 300)) / 2, 0.15)
    recommend("300 values, 40% of them 0", rng.gamma(2, 3, 300) * (rng.random(300) < 0.6), 0.15)
    recommend("100,000 values, one hump", rng.gamma(2, 3, 100_000), 1, repeats=3)
    recommend("100,000 values, two humps", two_humps(rng, 100_000), 1, repeats=3)
    bezier = ogive.fit(ogive.read_table(FAITHFUL)["eruptions"], "bezier")
    testing = seconds(lambda: ogive.goodness_of_fit(bezier))
    report("999 refits of a Bézier to 272 values", testing, "s", at_most=10)


if __name__ == "__main__":
    main()
