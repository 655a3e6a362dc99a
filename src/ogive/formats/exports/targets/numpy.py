"""NumPy, drawing one value from a Generator named `rng`."""

from ogive.formats.exports.choices import chained
from ogive.formats.exports.numbers import joined, plain
from ogive.formats.exports.target import Rates, Target, closed_inverses

FORMS = {
    "exponential": "rng.exponential({mean})",
    "gamma": "rng.gamma({k}, {s})",
    "weibull": "{s}*rng.weibull({k})",
    "lognormal": "rng.lognormal({mu}, {sigma})",
    "normal": "rng.normal({mean}, {sd})",
    "uniform": "rng.uniform({low}, {high})",
    "triangular": "rng.triangular({low}, {mode}, {high})",
    "beta": "{low} + {w}*rng.beta({alpha}, {beta})",
    "johnson_sb": "{xi} + {lam}/(1 + np.exp(-(rng.normal() - {gamma})/{delta}))",
    "johnson_su": "{xi} + {lam}*np.sinh((rng.normal() - {gamma})/{delta})",
    "loglogistic": "{s}*np.exp(rng.logistic()/{k})",
    "pearson5": "{s}/rng.gamma({k})",
    "pearson6": "{s}*rng.gamma({a1})/rng.gamma({a2})",
    "gumbel": "rng.gumbel({at}, {s})",
    "gev": "{at} + {ratio}*(rng.exponential()**{power} - 1)",
    "poisson": "rng.poisson({mean})",
    "binomial": "rng.binomial({N:i}, {p})",
    "negative_binomial": "rng.negative_binomial({r}, {p})",
    "geometric": "rng.geometric({p}) - 1",
    "discrete_uniform": "rng.integers({low:i}, {high:i}, endpoint=True)",
}


_SET_UP = "It needs rng = np.random.default_rng()."


def arrival_times(rates: Rates) -> tuple[str, str]:
    total = plain(rates.totals[-1])
    unit_rate = f"np.sort(rng.uniform(0, {total}, rng.poisson({total})))"
    return (
        f"np.interp({unit_rate}, [{joined(rates.totals)}], [{joined(rates.edges)}])",
        f"It gives one cycle’s arrival times. {_SET_UP}",
    )


TARGET = Target(
    FORMS,
    lambda table, _: f"rng.choice([{joined(table.x)}], p=[{joined(table.masses)}])",
    lambda table, _: f"np.interp(rng.random(), [{joined(table.cumulative)}], [{joined(table.x)}])",
    arrival_times,
    notes={"": _SET_UP},
    inverses=closed_inverses("np.log", "%s**%s"),
    level="rng.uniform({low}, {high})",
    redrawn="next(x for x in iter(lambda: {x}, None) if {low} <= x <= {high})",
    mixed=chained("({x} if rng.random() < {p} else {other})"),
    labelled=lambda table, labels: f"rng.choice({list(labels)!r}, p=[{joined(table.masses)}])",
)
