"""JaamSim's expressions. A time carries its unit, and a gamma is given by its mean."""

from collections.abc import Mapping, Sequence

from ogive.core.arrays import FloatArray
from ogive.formats.exports.choices import Part, chained
from ogive.formats.exports.numbers import joined, plain
from ogive.formats.exports.target import Rates, Target, closed_inverses, extreme_values

INVERSES = closed_inverses("ln", "%s^%s")
FORMS = {
    **extreme_values(INVERSES, "uniform(0, 1)"),
    "exponential": "exponential({mean:u})",
    "gamma": "gamma({ks:u}, {k})",
    "weibull": "{one:u}*weibull({s}, {k}, 1)",
    "lognormal": "lognormal({one:u}, {mu}, {sigma})",
    "normal": "normal({mean:u}, {sd:u})",
    "uniform": "uniform({low:u}, {high:u})",
    "triangular": "triangular({low:u}, {mode:u}, {high:u})",
    "beta": "{low:u} + {w:u}*beta({alpha}, {beta}, 1)",
    "johnson_sb": "{xi:u} + {lam:u}/(1 + exp(-(normal(0, 1) - {gamma})/{delta}))",
    "johnson_su": "z = (normal(0, 1) - {gamma})/{delta}; {xi:u} + {lam:u}*(exp(z) - exp(-z))/2",
    "loglogistic": "loglogistic({s:u}, {k})",
    "pearson5": "{s:u}/gamma({k}, {k})",
    "pearson6": "{s:u}*(1/beta({a2}, {a1}, 1) - 1)",
    "poisson": "poisson({mean})",
    "binomial": "binomial({N:i}, {p})",
    "negative_binomial": "poisson(gamma({mean}, {r}))",
    "geometric": "geometric({p})",
    "discrete_uniform": "discreteUniform({low:i}, {high:i})",
}


def _lists(function: str, chances: FloatArray, values: FloatArray, unit: str) -> str:
    return f"{function}({{{joined(chances)}}}, {{{', '.join(plain(x) + unit for x in values)}}})"


def _mixed(parts: Sequence[Part]) -> str | None:
    """A local variable can be set only at the start, so just one part may have one."""
    split = [part.text.rpartition("; ") for part in parts]
    settings = [setting + mark for setting, mark, _ in split if setting]
    if len(settings) > 1:
        return None
    terms = [part._replace(text=term) for part, (_, _, term) in zip(parts, split, strict=True)]
    return "".join(settings) + chained("(uniform(0, 1) < {p} ? ({x}) : ({other}))")(terms)


def _never_returns(family: str, symbols: Mapping[str, float]) -> bool:
    """Its Poisson underflows above a mean of about 745."""
    if family == "negative_binomial":
        return bool(symbols["mean"] + 20 * symbols["odds"] * (1 + symbols["r"] ** 0.5) > 700)
    return family == "poisson" and symbols["mean"] > 700


def _rates(rates: Rates) -> tuple[str, str]:
    hourly = rates.in_hours()
    points = " ".join(
        f"{{ {plain(t)} h {plain(total)} }}"
        for t, total in zip(hourly.edges, hourly.totals, strict=True)
    )
    lines = (
        "Define TimeSeries { ExpectedSoFar }",
        "ExpectedSoFar UnitType { DimensionlessUnit }",
        f"ExpectedSoFar Value {{ {points} }}",
        f"ExpectedSoFar CycleTime {{ {plain(hourly.edges[-1])} h }}",
        "Define NonStatExponentialDist { Arrivals }",
        "Arrivals RandomSeed { 1 } ExpectedArrivals { ExpectedSoFar }",
    )
    return "\n".join(
        lines
    ), "Put it in the .cfg file, and give Arrivals as both FirstArrivalTime and InterArrivalTime."


TARGET = Target(
    FORMS,
    lambda table, unit: _lists("discrete", table.masses, table.x, unit),
    lambda table, unit: _lists("continuous", table.cumulative, table.x, unit),
    _rates,
    notes={"weibull": "The last argument is a seed: give each input its own."},
    unit_form="[{}]",
    refuses=_never_returns,
    inverses=INVERSES,
    level="uniform({low}, {high})",
    mixed=_mixed,
)
