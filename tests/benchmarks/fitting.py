"""Twelve families with free shifts, beside scipy's `fit`. Ogive's time includes its distances."""

import warnings

import numpy as np
from benchmarks.timing import median_seconds
from long_runs import report
from scipy import stats

import ogive

PEERS = {
    "exponential": stats.expon,
    "gamma": stats.gamma,
    "weibull": stats.weibull_min,
    "lognormal": stats.lognorm,
    "normal": stats.norm,
    "beta": stats.beta,
    "triangular": stats.triang,
    "uniform": stats.uniform,
    "loglogistic": stats.fisk,
    "pearson5": stats.invgamma,
    "johnson_sb": stats.johnsonsb,
    "johnson_su": stats.johnsonsu,
}


def scipy_fits(values):
    with warnings.catch_warnings(action="ignore"):
        return {
            family: peer.logpdf(values, *peer.fit(values)).sum() for family, peer in PEERS.items()
        }


def compare(size, speed_up, repeats):
    values = np.random.default_rng(1).gamma(3, 2, size)
    ours = median_seconds(lambda: ogive.fit_all(values, PEERS, shift=True))
    theirs = median_seconds(lambda: scipy_fits(values), repeats)
    report(f"n = {size:,}: Ogive", ours, "s")
    report("  scipy", theirs, "s")
    report("  times faster", theirs / ours, at_least=speed_up)
    logliks = scipy_fits(values)
    fits = ogive.fit_all(values, PEERS, shift=True)
    shortfall = max(logliks[fit.distribution.family] - fit.loglik for fit in fits)
    report("  largest shortfall in log-likelihood", shortfall, at_most=1e-6)


def main():
    compare(1000, speed_up=5, repeats=5)
    compare(100_000, speed_up=10, repeats=1)


if __name__ == "__main__":
    main()
