"""Solving a pair of judgements, beside scipy's general root finder on scipy's distributions."""

from itertools import combinations

from benchmarks.timing import median_seconds
from long_runs import report
from scipy import optimize, stats

from ogive import distribution, elicit
from ogive.core.elicitation.judgements import implied
from ogive.core.elicitation.pairs import solve_pair

CURVES = {
    distribution("beta", alpha=2.5, beta=4, low=0, high=10): (
        2,
        ("mode", "mean", "sd", "0.25", "0.75"),
    ),
    distribution("johnson_sb", gamma=1, delta=1.2, location=0, scale=10): (
        5,
        ("mode", "mean", "sd", "width", "0.25", "0.75"),
    ),
}


def milliseconds(curve, keys):
    pair = [(key, implied(curve, key)) for key in keys]
    return 1000 * median_seconds(lambda: solve_pair(curve.family, 0, 10, *pair), 21)


def main():
    for curve, (target, keys) in CURVES.items():
        times = {pair: milliseconds(curve, pair) for pair in combinations(keys, 2)}
        slowest = max(times, key=times.get)
        report(
            f"{curve.label}: the median pair",
            sorted(times.values())[len(times) // 2],
            "ms",
            at_most=target,
        )
        report(f"  the slowest, {' and '.join(slowest)}", times[slowest], "ms", at_most=target)
    quartiles = stats.beta(2.5, 4).ppf([0.25, 0.75])
    peer = median_seconds(
        lambda: optimize.fsolve(lambda s: stats.beta.cdf(quartiles, *s) - [0.25, 0.75], [2, 2])
    )
    report("scipy's fsolve, a beta's two quartiles", 1000 * peer, "ms")
    for family in ("beta", "bezier"):
        judged = {"low": 0, "high": 100, "quantiles": {0.25: 25, 0.5: 30, 0.75: 40}}
        report(
            f"three quartiles, {family}",
            1000 * median_seconds(lambda f=family, j=judged: elicit(f, **j)),
            "ms",
        )


if __name__ == "__main__":
    main()
