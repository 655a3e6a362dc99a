"""Members of every family, each with scipy's version of it where scipy has one."""

import numpy as np
from scipy import stats

from ogive import distribution

TWO_HUMPS = distribution(
    "bezier", x=[1.6, 2.26, 1.7, 4.5, 3.93, 5.1], z=[0, 0.07, 1.02, -0.48, 0.93, 1]
)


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
]
DISTRIBUTIONS = [member for member, _ in MEMBERS]
CONTINUOUS = [member for member in DISTRIBUTIONS if not member.discrete]


def family_of(value):
    return getattr(value, "family", "")
