"""Excel, by inversion of one RAND()."""

import numpy as np

from ogive.core.errors import OgiveError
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
    "binomial": "BINOM.INV({N:i}, {p}, RAND())",
    "geometric": "INT(LN(1 - RAND())/{log_q})",
    "discrete_uniform": "{low:i} + INT({count:i}*RAND())",
}


_LONGEST_FORMULA = 8192


def _short_enough(text: str) -> str:
    if len(text) >= _LONGEST_FORMULA:
        raise OgiveError("This table is too long for an Excel formula. Write variates instead.")
    return text


def _masses(table: Tabulated, _: str) -> str:
    return _short_enough(
        f"LOOKUP(RAND(), {{{joined([0, *table.cumulative[:-1]], ',')}}}, "
        f"{{{joined(table.x, ',')}}})"
    )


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
    return _short_enough(
        f"LET(u, RAND(), n, MATCH(u, {starts}, 1), INDEX({values}, n) + (u - INDEX({starts}, "
        f"n))*INDEX({slopes}, n))"
    )


TARGET = Target(
    FORMS,
    _masses,
    _pieces,
    notes={"": "It is for English Excel with decimal points; LET needs Excel 2021."},
    wrapped="={x}",
)
