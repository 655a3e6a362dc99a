"""FlexSim. The shift comes first, and its tables take percentages."""

import numpy as np

from ogive.formats.exports.choices import chained
from ogive.formats.exports.numbers import rows
from ogive.formats.exports.target import Target, closed_inverses, extreme_values

INVERSES = closed_inverses("Math.log", "Math.pow(%s, %s)")
FORMS = {
    **extreme_values(INVERSES, "uniform(0, 1)"),
    "exponential": "exponential({c}, {mean})",
    "gamma": "gamma({c}, {s}, {k})",
    "weibull": "weibull({c}, {s}, {k})",
    "lognormal": "lognormal2({c}, {median}, {sigma})",
    "normal": "normal({mean}, {sd})",
    "uniform": "uniform({low}, {high})",
    "triangular": "triangular({low}, {high}, {mode})",
    "beta": "beta({low}, {high}, {alpha}, {beta})",
    "johnson_sb": "{xi} + {lam}/(1 + lognormal2(0, {median}, {sd}))",
    "loglogistic": "loglogistic({c}, {s}, {k})",
    "pearson5": "{s}/gamma(0, 1, {k})",
    "pearson6": "{s}*gamma(0, 1, {a1})/gamma(0, 1, {a2})",
    "poisson": "poisson({mean})",
    "binomial": "binomial({N:i}, {p})",
    "negative_binomial": "poisson(gamma(0, {odds}, {r}))",
    "geometric": "poisson(exponential(0, {odds}))",
}


TARGET = Target(
    FORMS,
    lambda table, _: rows(100 * table.masses, table.x),
    lambda table, _: rows(np.append(0, 100 * table.masses), table.x),
    unverified=("gumbel", "gev", "truncated", "pool", "rates"),
    notes={
        "masses": "Paste it into a global table, and draw with dempirical(“its name”).",
        "pieces": "Paste it into a global table, and draw with cempirical(“its name”).",
    },
    inverses=INVERSES,
    level="uniform({low}, {high})",
    mixed=chained("(uniform(0, 1) < {p} ? {x} : {other})"),
    tables_are_terms=False,
)
