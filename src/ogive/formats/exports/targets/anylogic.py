"""AnyLogic, in Java. Its exponential takes a rate, and its normal the sd first."""

from ogive.formats.exports.choices import chained
from ogive.formats.exports.numbers import rows
from ogive.formats.exports.target import Target, closed_inverses, extreme_values

INVERSES = closed_inverses("Math.log", "Math.pow(%s, %s)")
FORMS = {
    **extreme_values(INVERSES, "uniform(0, 1)"),
    "exponential": "exponential({rate}, {c})",
    "gamma": "gamma({k}, {s}, {c})",
    "weibull": "weibull({k}, {s}, {c})",
    "lognormal": "lognormal({mu}, {sigma}, {c})",
    "normal": "normal({sd}, {mean})",
    "uniform": "uniform({low}, {high})",
    "triangular": "triangular({low}, {high}, {mode})",
    "beta": "beta({alpha}, {beta}, {low}, {high})",
    "johnson_sb": "{xi} + {lam}/(1 + lognormal({anti}, {sd}, 0.0))",
    "johnson_su": "{xi} + {lam}*Math.sinh(normal({sd}, {y}))",
    "loglogistic": "{s}*weibull({k}, 1.0, 0.0)/weibull({k}, 1.0, 0.0)",
    "pearson5": "{s}/gamma({k}, 1.0, 0.0)",
    "pearson6": "{s}*gamma({a1}, 1.0, 0.0)/gamma({a2}, 1.0, 0.0)",
    "poisson": "poisson({mean})",
    "binomial": "binomial({p}, {N:i})",
    "negative_binomial": "poisson(gamma({r}, {odds}, 0.0))",
    "geometric": "geometric({p})",
    "discrete_uniform": "uniform_discr({low:i}, {high:i})",
}


TARGET = Target(
    FORMS,
    lambda table, _: rows(table.x, table.masses),
    lambda table, _: rows(table.x[:-1], table.x[1:], table.masses),
    unverified=("pieces", "rates"),
    notes={
        "masses": "Paste these values and weights into a Custom Distribution of type Discrete.",
        "pieces": "Paste these starts, ends and weights into a Custom Distribution of type "
        "Continuous, "
        "defined by Ranges.",
    },
    inverses=INVERSES,
    level="uniform({low}, {high})",
    mixed=chained("(uniform(0, 1) < {p} ? {x} : {other})"),
    tables_are_terms=False,
)
