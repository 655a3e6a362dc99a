"""R, drawing n values."""

import textwrap

from ogive.core.arrays import FloatArray
from ogive.formats.exports.numbers import joined, plain
from ogive.formats.exports.target import Rates, Target

FORMS = {
    "exponential": "rexp(n, rate={rate})",
    "gamma": "rgamma(n, shape={k}, scale={s})",
    "weibull": "rweibull(n, shape={k}, scale={s})",
    "lognormal": "rlnorm(n, meanlog={mu}, sdlog={sigma})",
    "normal": "rnorm(n, {mean}, {sd})",
    "uniform": "runif(n, {low}, {high})",
    "triangular": "local({{u <- runif(n); ifelse(u < {peak}, "
    "{low} + sqrt(u*{left}), {high} - sqrt((1 - u)*{right}))}})",
    "beta": "{low} + {w}*rbeta(n, {alpha}, {beta})",
    "johnson_sb": "{xi} + {lam}*plogis((rnorm(n) - {gamma})/{delta})",
    "johnson_su": "{xi} + {lam}*sinh((rnorm(n) - {gamma})/{delta})",
    "loglogistic": "{s}*exp(rlogis(n)/{k})",
    "pearson5": "{s}/rgamma(n, shape={k})",
    "pearson6": "{s}*rgamma(n, shape={a1})/rgamma(n, shape={a2})",
    "poisson": "rpois(n, {mean})",
    "binomial": "rbinom(n, size={N:i}, prob={p})",
    "negative_binomial": "rnbinom(n, size={r}, prob={p})",
    "geometric": "rgeom(n, prob={p})",
    "discrete_uniform": "{low:i} - 1 + sample.int({count:i}, n, replace=TRUE)",
}


def _vector(values: FloatArray) -> str:
    """In lines, because R's console cuts a pasted one off at 4,095 bytes."""
    lines = textwrap.fill(joined(values), 1000, break_on_hyphens=False)
    return f"c({lines})"


def _inverted(levels: FloatArray, values: FloatArray, at: str) -> str:
    return f'approx({_vector(levels)}, {_vector(values)}, xout={at}, ties="ordered")$y'


def _rates(rates: Rates) -> tuple[str, str]:
    total = plain(rates.totals[-1])
    return _inverted(
        rates.totals, rates.edges, f"sort(runif(rpois(1, {total}), 0, {total}))"
    ), "It gives one cycle’s arrival times."


TARGET = Target(
    FORMS,
    lambda table, _: (
        f"{_vector(table.x)}[sample.int({len(table.x)}, n, replace=TRUE, "
        f"prob={_vector(table.masses)})]"
    ),
    lambda table, _: _inverted(table.cumulative, table.x, "runif(n)"),
    _rates,
    notes={"": "Set n to the number of values wanted."},
)
