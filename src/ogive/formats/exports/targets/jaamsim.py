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
    # The last argument is a stream, and -1 takes one that nothing else has.
    "weibull": "{one:u}*weibull({s}, {k}, -1)",
    "lognormal": "lognormal({one:u}, {mu}, {sigma})",
    "normal": "normal({mean:u}, {sd:u})",
    "uniform": "uniform({low:u}, {high:u})",
    "triangular": "triangular({low:u}, {mode:u}, {high:u})",
    # From gammas, because its own beta can search for ever.
    "beta": "x = gamma({alpha}, {alpha}); {low:u} + {w:u}*x/(x + gamma({beta}, {beta}))",
    "johnson_sb": "{xi:u} + {lam:u}/(1 + exp(-(normal(0, 1) - {gamma})/{delta}))",
    "johnson_su": "z = (normal(0, 1) - {gamma})/{delta}; {xi:u} + {lam:u}*(exp(z) - exp(-z))/2",
    "loglogistic": "loglogistic({s:u}, {k})",
    "pearson5": "{s:u}/gamma({k}, {k})",
    "pearson6": "{s:u}*gamma({a1}, {a1})/gamma({a2}, {a2})",
    "poisson": "{one:t}poisson({mean})",
    "binomial": "{one:t}binomial({N:i}, {p})",
    "negative_binomial": "{one:t}poisson(gamma({mean}, {r}))",
    "geometric": "{one:t}geometric({p})",
    # It rounds towards 0, so it is never given a negative end.
    "discrete_uniform": "{below:p}{one:t}discreteUniform({start:i}, {end:i})",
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
    """Each process has its own names, and a stream beyond those that JaamSim hands out."""
    suffix = str(rates.place) if rates.place > 1 else ""
    series, arrivals = f"ExpectedSoFar{suffix}", f"Arrivals{suffix}"
    hourly = rates.in_hours()
    points = " ".join(
        f"{{ {plain(t)} h {plain(total)} }}"
        for t, total in zip(hourly.edges, hourly.totals, strict=True)
    )
    lines = (
        f"Define TimeSeries {{ {series} }}",
        f"{series} UnitType {{ DimensionlessUnit }}",
        f"{series} Value {{ {points} }}",
        f"{series} CycleTime {{ {plain(hourly.edges[-1])} h }}",
        f"Define NonStatExponentialDist {{ {arrivals} }}",
        f"{arrivals} RandomSeed {{ {1000 + rates.place} }} ExpectedArrivals {{ {series} }}",
    )
    use = f"give {arrivals} as both FirstArrivalTime and InterArrivalTime"
    return "\n".join(lines), f"Put it in the .cfg file, and {use}."


TARGET = Target(
    FORMS,
    lambda table, unit: _lists("discrete", table.masses, table.x, unit),
    lambda table, unit: _lists("continuous", table.rising, table.x, unit),
    _rates,
    unit_form="[{}]",
    refuses=_never_returns,
    inverses=INVERSES,
    level="uniform({low}, {high})",
    mixed=_mixed,
)
