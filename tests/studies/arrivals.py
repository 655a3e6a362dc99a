"""The size of the cross-validated KS test, and the recovery of a known process."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import numpy as np
from long_runs import report
from scipy import stats

from ogive import fit_arrivals
from ogive.core.arrivals.checks import cross_validate
from ogive.core.arrivals.fitting import Form, _timed, fit_log

WEEK = np.array([1.2, 1.1, 1.0, 1.0, 1.1, 0.7, 0.5])


def thinned(rate, horizon, top, rng):
    times = np.sort(rng.uniform(0, horizon, rng.poisson(top * horizon)))
    return times[rng.random(len(times)) * top < rate(times)]


def rejections(fitted_days, step, seed):
    """Ogive's test and the printed one, on ten-hour days of 200 arrivals."""
    rng = np.random.default_rng(seed)
    days = [
        thinned(lambda t: 20 + 15 * np.sin(np.pi * t / 5), 10, 35, rng)
        for _ in range(fitted_days + 1)
    ]
    log = replace(
        _timed([np.floor(day / step) * step if step else day for day in days], 10, None), step=step
    )
    test = cross_validate(log, Form(), fit_log(log, Form()), rng, 39)
    return test.p_value <= 0.05, stats.kstest(test.gaps, "expon").pvalue <= 0.05


def nested_rate(t):
    return (
        (300 + 20 * (t // 7)) * WEEK[(t % 7).astype(int)] * (1 + 0.8 * np.sin(2 * np.pi * t) ** 3)
    )


def recovery(seed):
    process = fit_arrivals(
        thinned(nested_rate, 84, 1200, np.random.default_rng(seed)),
        84,
        "multiresolution",
        cycles=[7, 1],
    )
    t = np.arange(8400) / 100 + 0.005
    means = np.cumsum(nested_rate(t)) / 100
    return np.abs(process.rate(t) - nested_rate(t)).mean() / nested_rate(t).mean(), np.abs(
        process.mean_value(t + 0.005) - means
    ).max() / means[-1]


def main():
    with ProcessPoolExecutor() as pool:
        for days, step in ((1, 0), (5, 0), (20, 0), (5, 1 / 60)):
            ours, printed = 100 * np.mean(
                list(pool.map(rejections, [days] * 2000, [step] * 2000, range(2000), chunksize=50)),
                axis=0,
            )
            report(
                f"{days} fitted days{', times cut to the minute' * bool(step)}: true models "
                "rejected",
                ours,
                "%",
                at_least=3.5,
                at_most=6.5,
            )
            report("  by the test as printed", printed, "%")
        rate, mean = 100 * np.mean(list(pool.map(recovery, range(100))), axis=0)
    report("multiresolution, trend with weeks and days: mean error of the rate", rate, "%")
    report("  largest error of the mean value", mean, "%")


if __name__ == "__main__":
    main()
