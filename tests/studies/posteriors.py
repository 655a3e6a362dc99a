"""Calibration of the exact samplers, and coverage of the rest and of the couplings."""

import warnings

import numpy as np
from long_runs import report
from scipy import special, stats

from ogive import OgiveError, distribution, posterior
from ogive.core.dependence.partials import from_partials

DRAWS = 400


def inventory(products):
    """Biller and Corlu's demands: means, base correlation, and base stocks that fill 90%."""
    means = 10 * np.arange(products, 0, -1) / products
    base = from_partials(0.3 + 0.7 * np.eye(products), "C")
    return means, base, means * np.log(10)


def demands(means, base, rng, rows=100):
    scores = rng.multivariate_normal(np.zeros(len(means)), base, rows)
    return {
        f"product {i + 1}": -mean * special.log_ndtr(-scores[:, i]) for i, mean in enumerate(means)
    }


def covers(values, truth):
    low, high = np.quantile(values, [0.025, 0.975], method="weibull")
    return low <= truth <= high


def calibration(rng, sets=2000):
    """With the truth drawn from the prior, its rank among the draws must be uniform."""

    def normal():
        sd = np.sqrt(6 * 4 / rng.chisquare(5))
        return {"mean": 10 + sd * rng.normal() / np.sqrt(6), "sd": sd}

    def lognormal():
        return dict(zip(("mu", "sigma"), np.array(list(normal().values())) / 10, strict=True))

    def gamma():
        logs = np.linspace(-5, 5, 4001)
        a, mean_log = np.exp(logs), special.digamma(3) + np.log(2)
        heights = (
            special.gammaln(6 * a) - 6 * special.gammaln(a) + 6 * a * (mean_log - np.log(36)) + logs
        )
        shape = rng.choice(a, p=special.softmax(heights))
        return {"shape": shape, "scale": 36 / rng.gamma(6 * shape)}

    cases = {  # the opinion, worth 6, and the prior that it stands for
        "exponential": ({"mean": 10}, lambda: {"mean": 60 / rng.gamma(6)}),
        "normal": ({"mean": 10, "sd": 2}, normal),
        "lognormal": ({"mu": 1, "sigma": 0.2}, lognormal),
        "gamma": ({"shape": 3, "scale": 2}, gamma),
        "poisson": ({"mean": 4}, lambda: {"mean": rng.gamma(24.5) / 6}),
        "binomial": ({"trials": 10, "p": 0.3}, lambda: {"trials": 10, "p": rng.beta(18.5, 42.5)}),
        "geometric": ({"p": 0.2}, lambda: {"p": rng.beta(6, 24.5)}),
    }
    for family, (opinion, prior) in cases.items():
        ranks, options = [], {"priors": {"x": (distribution(family, **opinion), 6)}}
        options["fixed"] = {"x": {"trials": 10}} if family == "binomial" else {}
        for seed in range(sets):
            truth = prior()
            values = distribution(family, **truth).sample(4, rng)
            drawn = posterior({"x": values}, {"x": family}, 99, seed, **options).parameters["x"]
            ranks.append([(drawn[name] < truth[name]).sum() // 10 for name in drawn])
        p = min(
            stats.chisquare(np.bincount(column, minlength=10)).pvalue
            for column in np.transpose(ranks)
        )
        report(f"calibration of the {family}: least p-value", p, at_least=0.001)


def couplings(rng, sets=1000):
    for family, sizes in (("exponential", (1, 2, 3, 5, 10)), ("nonparametric", (2, 10))):
        for products in sizes:
            means, base, stocks = inventory(products)
            hits = {"two_stage": 0, "joint": 0}
            for seed in range(sets):
                data = demands(means, base, rng)
                for coupling in hits:
                    found = posterior(data, dict.fromkeys(data, family), DRAWS, seed, coupling)
                    rates = [
                        [found.member(name, k).cdf(stock) for k in range(DRAWS)]
                        if family == "nonparametric"
                        else -np.expm1(-stock / found.parameters[name]["mean"])
                        for name, stock in zip(data, stocks, strict=True)
                    ]
                    hits[coupling] += covers(np.mean(rates, axis=0), 0.9)
            show(f"inventory, {family}, k = {products}", hits, sets)
    for rho in (0.8, -0.8):
        hits = {"two_stage": 0, "joint": 0}
        for seed in range(sets):
            a, b = rng.multivariate_normal([0, 0], [[1, rho], [rho, 1]], 100).T
            for coupling in hits:
                found = posterior(
                    {"a": a, "b": b}, {"a": "normal", "b": "normal"}, DRAWS, seed, coupling
                ).parameters
                hits[coupling] += covers(found["a"]["mean"] + found["b"]["mean"], 0)
        show(f"mean of a normal sum, ρ = {rho}", hits, sets)


def show(name, hits, sets):
    report(f"{name}: joint", 100 * hits["joint"] / sets, "%", at_least=93, at_most=97)
    report("  two-stage", 100 * hits["two_stage"] / sets, "%")


TRUTHS = (
    distribution("weibull", shape=1.5, scale=3),
    distribution("beta", alpha=2, beta=4, low=1, high=5),
    distribution("johnson_sb", gamma=0.5, delta=1, location=1, scale=5),
    distribution("johnson_sl", gamma=0.5, delta=1.5, location=1, scale=1),
    distribution("johnson_su", gamma=0.5, delta=1.5, location=1, scale=5),
)


def chains(truths, sets=200):
    rng = np.random.default_rng(2)
    warnings.simplefilter("ignore")
    for truth in truths:
        hits, unsettled = [], 0
        for seed in range(sets):
            try:
                found = posterior({"x": truth.sample(100, rng)}, {"x": truth.family}, DRAWS, seed)
            except OgiveError:
                hits.append(False)
                continue
            hits.append(
                covers([found.member("x", k).ppf(0.9) for k in range(DRAWS)], truth.ppf(0.9))
            )
            unsettled += not found.diagnoses["x"].good
        report(f"{truth.label}: coverage of the 90th percentile", 100 * np.mean(hits), "%")
        report("  chains that had not settled", unsettled)


def main():
    for seed, study in enumerate((calibration, couplings)):
        study(np.random.default_rng(seed))
    chains(TRUTHS[:-1])
    chains(TRUTHS[-1:])  # from a fresh generator, so it can be repeated alone


if __name__ == "__main__":
    main()
