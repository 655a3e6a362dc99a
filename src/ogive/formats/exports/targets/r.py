"""R, drawing n values."""

import textwrap
from collections.abc import Sequence

from ogive.core.arrays import FloatArray
from ogive.formats.exports.choices import chained
from ogive.formats.exports.numbers import joined, plain
from ogive.formats.exports.tables import Tabulated
from ogive.formats.exports.target import Rates, Target, closed_inverses, extreme_values

INVERSES = {
    **closed_inverses("log", "%s^%s"),
    "gamma": "qgamma({U}, shape={k}, scale={s})",
    "lognormal": "qlnorm({U}, meanlog={mu}, sdlog={sigma})",
    "normal": "qnorm({U}, {mean}, {sd})",
    "triangular": "local({{u <- {U}; ifelse(u < {peak}, "
    "{low} + sqrt(u*{left}), {high} - sqrt((1 - u)*{right}))}})",
    "beta": "{low} + {w}*qbeta({U}, {alpha}, {beta})",
    "johnson_sb": "{xi} + {lam}*plogis((qnorm({U}) - {gamma})/{delta})",
    "johnson_su": "{xi} + {lam}*sinh((qnorm({U}) - {gamma})/{delta})",
    "pearson5": "{s}/qgamma(1 - {U}, shape={k})",
    "pearson6": "{s}*(1/qbeta(1 - {U}, {a2}, {a1}) - 1)",
    "poisson": "qpois({U}, {mean})",
    "binomial": "qbinom({U}, size={N:i}, prob={p})",
    "negative_binomial": "qnbinom({U}, size={r}, prob={p})",
    "geometric": "qgeom({U}, prob={p})",
}
FORMS = {
    **extreme_values(INVERSES, "runif(n)"),
    "exponential": "rexp(n, rate={rate})",
    "gamma": "rgamma(n, shape={k}, scale={s})",
    "weibull": "rweibull(n, shape={k}, scale={s})",
    "lognormal": "rlnorm(n, meanlog={mu}, sdlog={sigma})",
    "normal": "rnorm(n, {mean}, {sd})",
    "uniform": "runif(n, {low}, {high})",
    "triangular": INVERSES["triangular"].replace("{U}", "runif(n)"),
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


def _chosen(table: Tabulated, vector: str) -> str:
    return f"{vector}[sample.int({len(table.x)}, n, replace=TRUE, prob={_vector(table.masses)})]"


def _quoted(label: str) -> str:
    escaped = label.replace("\\", "\\\\").replace('"', '\\"')
    return '"' + "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in escaped) + '"'


def _labelled(table: Tabulated, labels: Sequence[str]) -> str | None:
    if any("\0" in label for label in labels):  # R's text cannot hold it
        return None
    quoted = [_quoted(label) for label in labels]
    between = ", " if sum(map(len, quoted)) < 500 else ",\n"
    return _chosen(table, f"c({between.join(quoted)})")


def _inverted(levels: FloatArray, values: FloatArray, at: str) -> str:
    return f'approx({_vector(levels)}, {_vector(values)}, xout={at}, ties="ordered")$y'


def _rates(rates: Rates) -> tuple[str, str]:
    total = plain(rates.totals[-1])
    return _inverted(
        rates.totals, rates.edges, f"sort(runif(rpois(1, {total}), 0, {total}))"
    ), "It gives one cycle’s arrival times."


TARGET = Target(
    FORMS,
    lambda table, _: _chosen(table, _vector(table.x)),
    lambda table, _: _inverted(table.cumulative, table.x, "runif(n)"),
    _rates,
    notes={"": "Set n to the number of values wanted."},
    inverses=INVERSES,
    level="runif(n, {low}, {high})",
    mixed=chained("ifelse(runif(n) < {p}, {x}, {other})"),
    labelled=_labelled,
)
