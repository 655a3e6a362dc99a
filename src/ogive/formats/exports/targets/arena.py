"""Arena. Scales come before shapes, and LOGN takes the moments of X itself."""

import re
from collections.abc import Sequence

import numpy as np

from ogive.formats.exports.choices import Part, in_turn
from ogive.formats.exports.numbers import interleaved, plain, rows
from ogive.formats.exports.target import Rates, Target, closed_inverses, extreme_values

INVERSES = closed_inverses("LN", "%s**%s")
FORMS = {
    **extreme_values(INVERSES, "UNIF(0, 1)"),
    "exponential": "EXPO({mean})",
    "gamma": "GAMM({s}, {k})",
    "weibull": "WEIB({s}, {k})",
    "lognormal": "LOGN({M}, {SD})",
    "normal": "NORM({mean}, {sd})",
    "uniform": "UNIF({low}, {high})",
    "triangular": "TRIA({low}, {mode}, {high})",
    "beta": "{low} + {w}*BETA({alpha}, {beta})",
    "johnson_sb": "{xi} + {lam}/(1 + EP(NORM({anti}, {sd})))",
    "johnson_su": "{xi} + {lam}*HSIN(NORM({y}, {sd}))",
    "loglogistic": "{s}*WEIB(1, {k})/WEIB(1, {k})",
    "pearson5": "{s}/GAMM(1, {k})",
    "pearson6": "{s}*GAMM(1, {a1})/GAMM(1, {a2})",
    "poisson": "POIS({mean})",
    "geometric": "AINT(LN(1 - UNIF(0, 1))/{log_q})",
    "discrete_uniform": "{low:i} + AINT({count:i}*UNIF(0, 1))",
}


def _masses_beside_a_curve(parts: Sequence[Part]) -> str | None:
    """A factor of 0 or 1 switches the curve off. Two curves would need the same factor twice."""
    if not all(part.is_constant for part in parts[:-1]):
        return None
    text = parts[-1].text
    for mass in reversed(in_turn(parts)):
        switch = f"DISC({plain(mass.chance)},0, 1.0,1)"
        if mass.text != plain(0):
            text = f"{mass.text} + {switch}*({text} - {mass.text})"
        elif re.fullmatch(r"[A-Z]+\([^()]*\)", text):
            text = f"{switch}*{text}"
        else:
            text = f"{switch}*({text})"
    return text


def _rates(rates: Rates) -> tuple[str, str]:
    hourly = rates.in_hours()
    return (
        rows(hourly.rates, np.diff(hourly.edges)),
        "Enter these (value, duration) pairs in a Schedule of type Arrival, with Time Units "
        "of Hours.",
    )


TARGET = Target(
    FORMS,
    lambda table, _: f"DISC({interleaved(table.cumulative, table.x)})",
    lambda table, _: f"CONT({interleaved(table.rising, table.x)})",
    _rates,
    inverses=INVERSES,
    level="UNIF({low}, {high})",
    mixed=_masses_beside_a_curve,
)
