"""Coverage at other levels than 95%, and of averages that include the Bézier and mixtures."""

import warnings

import numpy as np
from long_runs import report

from ogive import posterior, propagate

HUMPS = ["gamma", "lognormal", "bezier", "two_gammas", "two_normals"]


def noisy_mean(inputs, rng):
    return inputs.sample(100)["x"].mean()


def levels(sets=300):
    for level in (0.5, 0.8, 0.99):
        rng, hits = np.random.default_rng(round(100 * level)), 0
        for seed in range(sets):
            known = posterior({"x": rng.exponential(size=50)}, "exponential", 200, seed)
            low, high = propagate(known, noisy_mean, 400, seed, level=level).interval
            hits += low <= 1 <= high
        reach = 300 * np.sqrt(level * (1 - level) / sets)
        limits = {"at_least": 100 * level - reach, "at_most": min(100 * level + reach, 100)}
        report(f"an exponential's mean, at {level:.0%}: coverage", 100 * hits / sets, "%", **limits)


def two_humps(sets=100):
    for families in (["bezier"], HUMPS):
        rng, hits = np.random.default_rng(1), np.zeros(2)
        for seed in range(sets):
            values = rng.gamma(25, np.where(rng.random(150) < 0.6, 0.6, 1.6) / 25)
            known = posterior({"x": values}, {"x": families}, 200, seed)
            members = [known.member("x", k) for k in range(200)]
            drawn = [(each.moments().mean, each.cdf(0.6)) for each in members]
            low, high = np.quantile(drawn, [0.025, 0.975], axis=0, method="weibull")
            hits += (low <= [1, 0.316]) & (high >= [1, 0.316])
        name = f"two humps, {', '.join(families)}: coverage of"
        report(f"{name} the mean", 100 * hits[0] / sets, "%", at_least=89)
        report("  of the chance under 0.6", 100 * hits[1] / sets, "%", at_least=89)


def main():
    warnings.simplefilter("ignore")
    levels()
    two_humps()


if __name__ == "__main__":
    main()
