"""Ciw, which draws no negative values and cuts its normal off at 0."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ogive.formats.exports.choices import Part
from ogive.formats.exports.numbers import joined, plain
from ogive.formats.exports.tables import Tabulated
from ogive.formats.exports.target import Rates, Target

FORMS = {
    "exponential": "ciw.dists.Exponential(rate={rate})",
    "gamma": "ciw.dists.Gamma(shape={k}, scale={s})",
    "weibull": "ciw.dists.Weibull(scale={s}, shape={k})",
    "lognormal": "ciw.dists.Lognormal(mean={mu}, sd={sigma})",
    "normal": "ciw.dists.Normal(mean={mean}, sd={sd})",
    "uniform": "ciw.dists.Uniform(lower={low}, upper={high})",
    "triangular": "ciw.dists.Triangular(lower={low}, mode={mode}, upper={high})",
    "poisson": "ciw.dists.Poisson(rate={mean})",
    "binomial": "ciw.dists.Binomial(n={N:i}, prob={p})",
    "geometric": "ciw.dists.Geometric(prob={p}) - ciw.dists.Deterministic(1)",
}


def _chances(table: Tabulated) -> str:
    """In 2⁻³⁰ths, because Ciw wants their sum in floating point to be exactly 1."""
    levels = np.round(table.levels * 2**30) / 2**30
    return ", ".join(map(repr, np.diff(levels).tolist()))


def _pieces(table: Tabulated, _: str) -> str:
    pieces = (f"ciw.dists.Uniform({plain(low)}, {plain(high)})" for low, high in pairwise(table.x))
    return f"ciw.dists.MixtureDistribution([{', '.join(pieces)}], [{_chances(table)}])"


def _mixed(parts: Sequence[Part]) -> str:
    texts = ", ".join(part.text for part in parts)
    return f"ciw.dists.MixtureDistribution([{texts}], [{joined(part.chance for part in parts)}])"


def _rates(rates: Rates) -> tuple[str, str]:
    text = (
        f"ciw.dists.PoissonIntervals(rates=[{joined(rates.rates)}], "
        f"endpoints=[{joined(rates.edges[1:])}], max_sample_date={plain(rates.edges[-1])})"
    )
    return (
        text,
        "Raise max_sample_date to your run’s length, and build it anew after each ciw.seed().",
    )


TARGET = Target(
    FORMS,
    lambda table, _: f"ciw.dists.Pmf(values=[{joined(table.x)}], probs=[{_chances(table)}])",
    _pieces,
    _rates,
    shifted="ciw.dists.Deterministic({c}) + {x}",
    mirrored="",
    refuses=lambda family, symbols: symbols.get("c", 0) < 0,
    least=0.0,
    mixed=_mixed,
    constant="ciw.dists.Deterministic({x})",
)
