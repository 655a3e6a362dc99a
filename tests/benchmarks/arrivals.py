"""Fitting and generating arrivals, beside thinning in numpy."""

import tracemalloc

import numpy as np
from benchmarks.timing import median_seconds
from long_runs import report

from ogive import fit_arrivals


def rate(t):
    return 1 + 0.8 * np.sin(2 * np.pi * t)


def thinned(count, rng):
    times = np.sort(rng.uniform(0, 84, round(1.8 * count)))
    return times[rng.random(len(times)) * 1.8 < rate(times)]


def main():
    rng = np.random.default_rng(1)
    for method, options, target in (
        ("leemis", {}, 1),
        ("multiresolution", {"cycles": [7, 1]}, 5),
        ("eptmp", {}, None),
    ):
        for count in (10**6, 4 * 10**6):
            times = rng.permutation(thinned(count, rng))

            def fit(times=times, method=method, options=options):
                return fit_arrivals(times, 84, method, **options)

            report(
                f"{method}: fit {count:,} unsorted times",
                median_seconds(fit, 3),
                "s",
                at_most=target if count == 10**6 else None,
            )
            tracemalloc.start()
            process = fit()
            report("  peak memory", tracemalloc.get_traced_memory()[1] / 1e6, "MB")
            tracemalloc.stop()
        report(
            "  arrivals by inversion",
            4 / median_seconds(lambda p=process: p.sample(rng), 3),
            "M/s",
            at_least=10,
        )
    report("thinning in numpy", 4 / median_seconds(lambda: thinned(4 * 10**6, rng), 3), "M/s")


if __name__ == "__main__":
    main()
