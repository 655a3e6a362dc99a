"""@RISK."""

from collections.abc import Mapping, Sequence

from ogive.formats.exports.choices import chained
from ogive.formats.exports.numbers import joined
from ogive.formats.exports.tables import Tabulated
from ogive.formats.exports.target import Target, extreme_values
from ogive.formats.exports.targets.excel import INVERSES, LONGEST_FORMULA, text_array

FORMS = {
    **extreme_values(INVERSES, "RiskUniform(0, 1)"),
    "exponential": "RiskExpon({mean})",
    "gamma": "RiskGamma({k}, {s})",
    "weibull": "RiskWeibull({k}, {s})",
    "lognormal": "RiskLognorm2({mu}, {sigma})",
    "normal": "RiskNormal({mean}, {sd})",
    "uniform": "RiskUniform({low}, {high})",
    "triangular": "RiskTriang({low}, {mode}, {high})",
    "beta": "RiskBetaGeneral({alpha}, {beta}, {low}, {high})",
    "johnson_sb": "{xi} + {lam}/(1 + RiskLognorm2({anti}, {sd}))",
    "johnson_su": "{xi} + {lam}*SINH(RiskNormal({y}, {sd}))",
    "loglogistic": "{s}*RiskWeibull({k}, 1)/RiskWeibull({k}, 1)",
    "pearson5": "{s}/RiskGamma({k}, 1)",
    "pearson6": "{s}*RiskGamma({a1}, 1)/RiskGamma({a2}, 1)",
    "binomial": "RiskBinomial({N:i}, {p})",
    "negative_binomial": "RiskNegbin({r:i}, {p})",
    "geometric": "RiskNegbin(1, {p})",
}


def _pieces(table: Tabulated, _: str) -> str:
    ends = joined(table.x[[0, -1]])
    if len(table.x) == 2:
        return f"RiskUniform({ends})"
    return (
        f"RiskCumul({ends}, {{{joined(table.x[1:-1], ',')}}}, "
        f"{{{joined(table.rising[1:-1], ',')}}})"
    )


def _labelled(table: Tabulated, labels: Sequence[str]) -> str | None:
    array, places = text_array(labels), joined(range(1, len(labels) + 1), ",")
    return array and f"INDEX({array}, RiskDiscrete({{{places}}}, {{{joined(table.masses, ',')}}}))"


def _out_of_range(family: str, symbols: Mapping[str, float]) -> bool:
    count = symbols.get("N", symbols.get("r", 1))
    return count > 32_767 or count != round(count)


TARGET = Target(
    FORMS,
    lambda table, _: f"RiskDiscrete({{{joined(table.x, ',')}}}, {{{joined(table.masses, ',')}}})",
    _pieces,
    wrapped="={x}",
    refuses=_out_of_range,
    longest=LONGEST_FORMULA,
    inverses=INVERSES,
    level="RiskUniform({low}, {high})",
    mixed=chained("IF(RiskUniform(0, 1) < {p}, {x}, {other})"),
    labelled=_labelled,
)
