"""SciPy, as a frozen distribution."""

from ogive.formats.exports.numbers import joined
from ogive.formats.exports.target import Target
from ogive.formats.exports.targets.numpy import arrival_times

FORMS = {
    "exponential": "stats.expon(loc={c}, scale={mean})",
    "gamma": "stats.gamma({k}, loc={c}, scale={s})",
    "weibull": "stats.weibull_min({k}, loc={c}, scale={s})",
    "lognormal": "stats.lognorm({sigma}, loc={c}, scale={median})",
    "normal": "stats.norm(loc={mean}, scale={sd})",
    "uniform": "stats.uniform(loc={low}, scale={w})",
    "triangular": "stats.triang({peak}, loc={low}, scale={w})",
    "beta": "stats.beta({alpha}, {beta}, loc={low}, scale={w})",
    "johnson_sb": "stats.johnsonsb({gamma}, {delta}, loc={xi}, scale={lam})",
    "johnson_su": "stats.johnsonsu({gamma}, {delta}, loc={xi}, scale={lam})",
    "loglogistic": "stats.fisk({k}, loc={c}, scale={s})",
    "pearson5": "stats.invgamma({k}, loc={c}, scale={s})",
    "pearson6": "stats.betaprime({a1}, {a2}, loc={c}, scale={s})",
    "gumbel": "stats.gumbel_r(loc={at}, scale={s})",
    "gev": "stats.genextreme({power}, loc={at}, scale={s})",
    "poisson": "stats.poisson({mean})",
    "binomial": "stats.binom({N:i}, {p})",
    "negative_binomial": "stats.nbinom({r}, {p})",
    "geometric": "stats.geom({p}, loc=-1)",
    "discrete_uniform": "stats.randint({low:i}, {stop:i})",
}


TARGET = Target(
    FORMS,
    lambda table, _: f"stats.rv_discrete(values=([{joined(table.x)}], [{joined(table.masses)}]))",
    lambda table, _: (
        f"stats.rv_histogram(([{joined(table.masses)}], [{joined(table.x)}]), density=False)"
    ),
    arrival_times,
    notes={"": "It needs “from scipy import stats”; draw with .rvs()."},
    mirrored="",
)
