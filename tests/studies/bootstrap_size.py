"""How often the bootstrap tests reject a true model at the 5% level."""

from concurrent.futures import ProcessPoolExecutor

import numpy as np
from long_runs import report

from ogive import distribution, fit, goodness_of_fit

DATA_SETS = 2000
RESAMPLES = 39  # 2/(39 + 1) is exactly 5%
GAMMA = distribution("gamma", shape=3, scale=2)
WEIBULL = distribution("weibull", shape=1.5, scale=10)
NORMAL = distribution("normal", mean=10, sd=2)


def censored(rng, longest):
    lives, limits = WEIBULL.sample(60, rng), rng.uniform(0, longest, 60)
    return fit(np.minimum(lives, limits), "weibull", censored=lives > limits)


CASES = {
    "gamma, n = 50": lambda rng: fit(GAMMA.sample(50, rng), "gamma"),
    "Weibull, n = 15": lambda rng: fit(WEIBULL.sample(15, rng), "weibull"),
    "gamma with a free shift, n = 200": lambda rng: fit(
        GAMMA.sample(200, rng), "gamma", shift=True
    ),
    "normal rounded to half its sd, n = 100": lambda rng: fit(
        NORMAL.sample(100, rng).round(), "normal", rounding=1
    ),
    "the same, taken as exact": lambda rng: fit(NORMAL.sample(100, rng).round(), "normal"),
    "Poisson, n = 100": lambda rng: fit(rng.poisson(4, 100), "poisson"),
    "Weibull, 30% censored, n = 60": lambda rng: censored(rng, 30),
    "Weibull, 55% censored, n = 60": lambda rng: censored(rng, 15),
}


def p_values(name, seed):
    return goodness_of_fit(CASES[name](np.random.default_rng(seed)), RESAMPLES, seed).p_values


def main():
    with ProcessPoolExecutor() as pool:
        for name in CASES:
            found = list(pool.map(p_values, [name] * DATA_SETS, range(DATA_SETS), chunksize=50))
            for test in found[0]:
                rate = 100 * np.mean([p[test] <= 0.05 for p in found])
                report(f"{name}: {test}", rate, "%", at_least=3.5, at_most=6.5)


if __name__ == "__main__":
    main()
