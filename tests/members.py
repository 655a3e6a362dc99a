"""Members of every family, each with scipy's version of it where scipy has one."""

import numpy as np
from scipy import stats

from ogive import distribution

TWO_HUMPS = distribution(
    "bezier", x=[1.6, 2.26, 1.7, 4.5, 3.93, 5.1], z=[0, 0.07, 1.02, -0.48, 0.93, 1]
)


def pool(*parts):
    """From pairs of a weight and a curve, or a weight and the value of a mass."""
    curves = [
        distribution("discrete", values=[part], probabilities=[1]) if np.isscalar(part) else part
        for _, part in parts
    ]
    return distribution("pool", components=curves, weights=[weight for weight, _ in parts])


WAITS = pool((0.25, 0), (0.75, distribution("gamma", shape=2, scale=3)))
HEAPED = pool((0.1, 1), (0.3, 7.5), (0.6, distribution("lognormal", mu=2, sigma=0.4)))
OUTAGES = pool(
    (0.9, distribution("gamma", shape=4, scale=1)), (0.1, distribution("gamma", shape=9, scale=2))
)
EXTRA_ZEROS = pool((0.6, 0), (0.4, distribution("poisson", mean=5)))
_CUT_NORMAL = stats.truncnorm(-1.5, 2, 3, 2)


def _member(peer, family, **parameters):
    return distribution(family, **parameters), peer


MEMBERS = [
    (TWO_HUMPS, None),
    _member(stats.uniform(2, 3), "bezier", x=[2, 5], z=[0, 1]),
    # With evenly spaced x the Bézier is a mixture of betas, here just one.
    _member(stats.beta(2, 3), "bezier", x=np.linspace(0, 1, 5), z=[0, 0, 1, 1, 1]),
    _member(stats.beta(2.5, 4, 1, 8), "beta", alpha=2.5, beta=4, low=1, high=9),
    _member(stats.beta(0.7, 0.8, -1, 2), "beta", alpha=0.7, beta=0.8, low=-1, high=1),
    _member(stats.johnsonsb(1, 1.2, 3, 10), "johnson_sb", gamma=1, delta=1.2, location=3, scale=10),
    _member(stats.johnsonsb(-0.3, 0.5), "johnson_sb", gamma=-0.3, delta=0.5, location=0, scale=1),
    _member(stats.johnsonsu(-1, 2, 5, 2), "johnson_su", gamma=-1, delta=2, location=5, scale=2),
    _member(
        stats.lognorm(0.4, 1, 2 * np.exp(-0.4)),
        "johnson_sl",
        gamma=1,
        delta=2.5,
        location=1,
        scale=2,
    ),
    _member(None, "johnson_sl", gamma=-1, delta=3, location=10, scale=-1),
    _member(stats.norm(3, 2), "normal", mean=3, sd=2),
    _member(stats.expon(1, 2), "exponential", mean=2, shift=1),
    _member(stats.gamma(2.5, 0, 3), "gamma", shape=2.5, scale=3),
    _member(stats.gamma(2000, -5, 0.1), "gamma", shape=2000, scale=0.1, shift=-5),
    _member(stats.beta(3000, 5000), "beta", alpha=3000, beta=5000),
    _member(stats.weibull_min(1.7, 2, 3), "weibull", shape=1.7, scale=3, shift=2),
    _member(stats.weibull_min(5000, 0, 3), "weibull", shape=5000, scale=3),
    _member(stats.lognorm(0.5, 0, np.e), "lognormal", mu=1, sigma=0.5),
    _member(stats.fisk(9, 1, 3), "loglogistic", shape=9, scale=3, shift=1),
    _member(stats.fisk(800, 0, 3), "loglogistic", shape=800, scale=3),
    _member(stats.invgamma(11, 0, 3), "pearson5", shape=11, scale=3),
    _member(stats.betaprime(3, 12, 1, 5), "pearson6", shape1=3, shape2=12, scale=5, shift=1),
    _member(stats.uniform(-1, 4), "uniform", low=-1, high=3),
    _member(stats.triang(0.2, 0, 5), "triangular", low=0, mode=1, high=5),
    _member(stats.triang(0, 0, 5), "triangular", low=0, mode=0, high=5),
    _member(stats.triang(1, 0, 5), "triangular", low=0, mode=5, high=5),
    _member(
        stats.rv_histogram(([2, 5, 3], [0, 1, 3, 7]), density=False),
        "empirical",
        values=[0, 1, 3, 7],
        cumulative=[0, 0.2, 0.7, 1],
    ),
    _member(
        _CUT_NORMAL, "maximum_entropy", low=0, high=7, mean=_CUT_NORMAL.mean(), sd=_CUT_NORMAL.std()
    ),
    _member(None, "maximum_entropy", low=1, high=11, mean=5, sd=3.5),
    _member(stats.poisson(4.2), "poisson", mean=4.2),
    _member(stats.binom(12, 0.3), "binomial", trials=12, p=0.3),
    _member(stats.nbinom(2.5, 0.3), "negative_binomial", successes=2.5, p=0.3),
    _member(stats.geom(0.25, -1), "geometric", p=0.25),
    _member(stats.randint(-2, 5), "discrete_uniform", low=-2, high=4),
    _member(
        stats.rv_discrete(values=([1, 2, 7], [0.5, 0.3, 0.2])),
        "discrete",
        values=[7, 1, 2],
        probabilities=[0.2, 0.5, 0.3],
    ),
    _member(
        None,
        "pool",
        components=[
            distribution("gamma", shape=4, scale=1),
            TWO_HUMPS,
            distribution("normal", mean=9, sd=1),
        ],
        weights=[2, 1, 1],
    ),
    _member(stats.gumbel_r(3, 2), "gumbel", location=3, scale=2),
    _member(stats.genextreme(-0.05, 3, 2), "gev", location=3, scale=2, shape=0.05),
    _member(stats.genextreme(0.3, 3, 2), "gev", location=3, scale=2, shape=-0.3),
    _member(stats.genextreme(0.01, 3, 2), "gev", location=3, scale=2, shape=-0.01),
    _member(
        stats.truncnorm(-1.5, 2, 3, 2),
        "truncated",
        curve=distribution("normal", mean=3, sd=2),
        low=0,
        high=7,
    ),
    _member(None, "truncated", curve=distribution("lognormal", mu=1, sigma=0.6), low=2),
    _member(None, "truncated", curve=distribution("poisson", mean=1.5), low=1),
    _member(
        None, "categories", labels=["walk-in", "=booked", "<b>"], probabilities=[0.5, 0.3, 0.2]
    ),
    *((member, None) for member in (WAITS, HEAPED, OUTAGES, EXTRA_ZEROS)),
]
DISTRIBUTIONS = [member for member, _ in MEMBERS]
CONTINUOUS = [member for member in DISTRIBUTIONS if not member.has_masses]


def family_of(value):
    return getattr(value, "family", "")
