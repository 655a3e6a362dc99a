"""Excel, by inversion of one RAND()."""

from collections.abc import Sequence

import numpy as np

from ogive.formats.exports.choices import chained
from ogive.formats.exports.numbers import joined
from ogive.formats.exports.tables import Tabulated
from ogive.formats.exports.target import Target

FORMS = {
    "exponential": "{mean}*(-LN(1 - RAND()))",
    "gamma": "GAMMA.INV(RAND(), {k}, {s})",
    "weibull": "{s}*(-LN(1 - RAND()))^(1/{k})",
    "lognormal": "LOGNORM.INV(RAND(), {mu}, {sigma})",
    "normal": "NORM.INV(RAND(), {mean}, {sd})",
    "uniform": "{low} + {w}*RAND()",
    "triangular": "LET(u, RAND(), IF(u < {peak}, {low} + SQRT(u*{left}), {high} - SQRT((1 - "
    "u)*{right})))",
    "beta": "BETA.INV(RAND(), {alpha}, {beta}, {low}, {high})",
    "johnson_sb": "{xi} + {lam}/(1 + EXP(-(NORM.S.INV(RAND()) - {gamma})/{delta}))",
    "johnson_su": "{xi} + {lam}*SINH((NORM.S.INV(RAND()) - {gamma})/{delta})",
    "loglogistic": "{s}*(1/(1 - RAND()) - 1)^(1/{k})",
    "pearson5": "{s}/GAMMA.INV(1 - RAND(), {k}, 1)",
    # From the mirrored beta, since in a long tail the plain one rounds to 1 and gives #DIV/0!.
    "pearson6": "{s}*(1/BETA.INV(1 - RAND(), {a2}, {a1}) - 1)",
    "gumbel": "{at} - {s}*LN(-LN(RAND()))",
    "gev": "{at} + {ratio}*((-LN(RAND()))^{power} - 1)",
    "binomial": "BINOM.INV({N:i}, {p}, RAND())",
    "geometric": "INT(LN(1 - RAND())/{log_q})",
    "discrete_uniform": "{low:i} + INT({count:i}*RAND())",
}
INVERSES = {family: form.replace("RAND()", "{U}") for family, form in FORMS.items()}
LONGEST_FORMULA = 8192
_LONGEST_TEXT = 255


def text_array(labels: Sequence[str]) -> str | None:
    """None for text that a formula cannot hold, or that would paste into several cells."""
    quoted = [label.replace('"', '""') for label in labels]
    if not all(
        text.isprintable() and len(text.encode("utf-16-le")) <= 2 * _LONGEST_TEXT for text in quoted
    ):
        return None
    return "{" + ",".join(f'"{text}"' for text in quoted) + "}"


def _looked_up(table: Tabulated, array: str) -> str:
    return f"LOOKUP(RAND(), {{{joined(table.levels[:-1], ',')}}}, {array})"


def _labelled(table: Tabulated, labels: Sequence[str]) -> str | None:
    array = text_array(labels)
    return array and _looked_up(table, array)


def _pieces(table: Tabulated, _: str) -> str:
    kept = table.masses > 0
    starts, values, slopes = (
        f"{{{joined(column, ',')}}}"
        for column in (
            table.cumulative[:-1][kept],
            table.x[:-1][kept],
            np.diff(table.x)[kept] / table.masses[kept],
        )
    )
    return (
        f"LET(u, RAND(), n, MATCH(u, {starts}, 1), INDEX({values}, n) + (u - INDEX({starts}, "
        f"n))*INDEX({slopes}, n))"
    )


TARGET = Target(
    FORMS,
    lambda table, _: _looked_up(table, f"{{{joined(table.x, ',')}}}"),
    _pieces,
    notes={"": "It is for English Excel with decimal points."},
    needs={"LET(": "LET needs Excel 2021."},
    wrapped="={x}",
    longest=LONGEST_FORMULA,
    inverses=INVERSES,
    level="({low} + {w}*RAND())",
    mixed=chained("IF(RAND() < {p}, {x}, {other})"),
    labelled=_labelled,
)
