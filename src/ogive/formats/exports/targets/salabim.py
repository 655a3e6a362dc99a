"""salabim, imported as `sim`. SciPy supplies the families that it lacks."""

from collections.abc import Sequence

from ogive.formats.exports.choices import Part
from ogive.formats.exports.numbers import interleaved, joined
from ogive.formats.exports.target import Target
from ogive.formats.exports.targets.numpy import arrival_times

FORMS = {
    "exponential": "sim.Exponential(mean={mean})",
    "gamma": "sim.Gamma(shape={k}, scale={s})",
    "weibull": "sim.Weibull(scale={s}, shape={k})",
    "lognormal": "sim.External(stats.lognorm, s={sigma}, loc={c}, scale={median})",
    "normal": "sim.Normal({mean}, {sd})",
    "uniform": "sim.Uniform({low}, {high})",
    "triangular": "sim.Triangular(low={low}, high={high}, mode={mode})",
    "beta": "{low} + {w}*sim.Beta({alpha}, {beta})",
    "johnson_sb": "sim.External(stats.johnsonsb, a={gamma}, b={delta}, loc={xi}, scale={lam})",
    "johnson_su": "sim.External(stats.johnsonsu, a={gamma}, b={delta}, loc={xi}, scale={lam})",
    "loglogistic": "sim.External(stats.fisk, c={k}, loc={c}, scale={s})",
    "pearson5": "sim.External(stats.invgamma, a={k}, loc={c}, scale={s})",
    "pearson6": "sim.External(stats.betaprime, a={a1}, b={a2}, loc={c}, scale={s})",
    "gumbel": "sim.External(stats.gumbel_r, loc={at}, scale={s})",
    "gev": "sim.External(stats.genextreme, c={power}, loc={at}, scale={s})",
    "poisson": "sim.Poisson({mean})",
    "binomial": "sim.External(stats.binom, n={N:i}, p={p})",
    "negative_binomial": "sim.External(stats.nbinom, n={r}, p={p})",
    "geometric": "sim.External(stats.geom, p={p}, loc=-1)",
    "discrete_uniform": "sim.IntUniform({low:i}, {high:i})",
}


def _as_a_value(part: Part) -> str:
    """Pdf asks its values for a mean that sums and Bounded do not keep."""
    if part.is_constant or (part.text.startswith("sim.") and "sim.Bounded" not in part.text):
        return part.text
    return f"sim.External(({part.text}).sample)"


def _mixed(parts: Sequence[Part]) -> str:
    texts = ", ".join(map(_as_a_value, parts))
    return f"sim.Pdf(({texts}), ({joined(part.chance for part in parts)}))"


TARGET = Target(
    FORMS,
    lambda table, _: f"sim.Pdf(({joined(table.x)},), ({joined(table.masses)},))",
    lambda table, _: f"sim.Cdf(({interleaved(table.x, table.cumulative)}))",
    arrival_times,
    notes={"": "It needs “import salabim as sim” and “from scipy import stats”."},
    redrawn="sim.Bounded({x}, {low}, {high}, number_of_retries=1000)",
    mixed=_mixed,
    labelled=lambda table, labels: f"sim.Pdf({tuple(labels)!r}, ({joined(table.masses)},))",
)
