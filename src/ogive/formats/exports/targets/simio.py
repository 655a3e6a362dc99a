"""Simio. Its function reference was not available, so much here is unverified."""

import numpy as np

from ogive.formats.exports.choices import chained
from ogive.formats.exports.numbers import interleaved, rows
from ogive.formats.exports.target import Rates, Target, closed_inverses, extreme_values

INVERSES = closed_inverses("Math.Log", "Math.Pow(%s, %s)")
FORMS = {
    **extreme_values(INVERSES, "Random.Uniform(0, 1)"),
    "exponential": "Random.Exponential({mean})",
    "gamma": "Random.Gamma({k}, {s})",
    "weibull": "Random.Weibull({k}, {s})",
    "lognormal": "Random.Lognormal({mu}, {sigma})",
    "normal": "Random.Normal({mean}, {sd})",
    "uniform": "Random.Uniform({low}, {high})",
    "triangular": "Random.Triangular({low}, {mode}, {high})",
    "beta": "{low} + {w}*Random.Beta({alpha}, {beta})",
    "johnson_sb": "{xi} + {lam}/(1 + Random.Lognormal({anti}, {sd}))",
    "loglogistic": "{s}*Random.Weibull({k}, 1)/Random.Weibull({k}, 1)",
    "pearson5": "{s}/Random.Gamma({k}, 1)",
    "pearson6": "{s}*Random.Gamma({a1}, 1)/Random.Gamma({a2}, 1)",
    "poisson": "Random.Poisson({mean})",
}


def _rates(rates: Rates) -> tuple[str, str]:
    """Its intervals must be equal, so they take the longest whole minutes that fit every edge."""
    hourly = rates.in_hours()
    minutes = max(int(np.gcd.reduce(np.round(60 * hourly.edges).astype(np.int64))), 1)
    edges = np.linspace(
        0, hourly.edges[-1], int(np.clip(round(60 * hourly.edges[-1] / minutes), 1, 2000)) + 1
    )
    even = np.diff(np.interp(edges, hourly.edges, hourly.totals)) / edges[1]
    return (
        rows(even),
        f"These are events an hour, for a Rate Table of {len(even)} intervals of "
        f"{60 * edges[1]:g} minutes.",
    )


TARGET = Target(
    FORMS,
    lambda table, _: f"Random.Discrete({interleaved(table.x, table.cumulative)})",
    lambda table, _: f"Random.Continuous({interleaved(table.x, table.rising)})",
    _rates,
    unverified=(
        "gamma",
        "beta",
        "pearson5",
        "pearson6",
        "gumbel",
        "gev",
        "truncated",
        "pool",
        "masses",
        "pieces",
        "rates",
    ),
    inverses=INVERSES,
    level="Random.Uniform({low}, {high})",
    mixed=chained("Math.If(Random.Uniform(0, 1) < {p}, {x}, {other})"),
)
