"""From runs to findings."""

import math
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.distributions.base import weighted_moments
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.uncertainty import intervals
from ogive.core.uncertainty.anova import Cells, nested_variance
from ogive.core.uncertainty.designs import FEWEST_CELLS, outer_cells
from ogive.core.uncertainty.level import ends_of
from ogive.core.uncertainty.nesting import level_counts, level_names
from ogive.core.uncertainty.records import Design, Findings, Interval, Runs
from ogive.core.uncertainty.shares import shares_of
from ogive.core.wording import counted, listed

INTERVALS = {
    "plug_in": (
        "Inputs as exact (plug-in)",
        "Takes the fitted inputs to be exactly right, so it only shows the runs’ noise",
    ),
    "adjusted": (
        "Inputs in doubt (normal)",
        "For the true mean: input uncertainty, with the runs’ noise taken out",
    ),
    "johnson": ("Inputs in doubt (skewed)", "The same, with Johnson’s allowance for skew"),
    "percentiles": (
        "Inputs in doubt (percentiles)",
        "The same, for a response so skewed that moments are erratic",
    ),
    "direct": (
        "Noise left in (direct)",
        "Percentiles of the draws’ averages; too wide while those are noisy",
    ),
    "perfect": (
        "Noise run out (perfect fidelity)",
        "Percentiles of the draws’ averages, whose noise is now negligible",
    ),
    "posterior_mean": (
        "The average only (Chick)",
        "Chick’s: how exactly the average over all draws is known, not where the truth lies",
    ),
}
_NEGLIGIBLE_NOISE = 0.02
_FREEDOM_FOR_PERCENTILES = 30


def analysed(
    runs: Runs, design: Design, posterior: Posterior, unread: Collection[str] = ()
) -> tuple[Findings, ...]:
    """For each output that has enough runs yet."""
    found = (
        _findings(name, values, runs, design, posterior, unread)
        for name, values in runs.outputs.items()
    )
    return tuple(_cautioned(each, posterior, unread) for each in found if each)


def at_level(found: Findings, runs: Runs, design: Design, level: float) -> Findings:
    """With other intervals. It takes the runs alone, so a stale study serves too."""
    if level == found.level:
        return found
    values = runs.outputs[found.output]
    cells = Cells.of(runs.scenarios, values)
    as_independent = intervals.for_mean(cells.means, level=found.level)
    chained = not np.allclose(found.intervals["posterior_mean"], as_independent, 1e-12, 0)
    anew = _with_intervals(found.output, cells, runs, replace(design, level=level), chained)
    low, high = anew.interval
    if low == high and found.interval[0] < found.interval[1]:  # a chance that no run showed
        power = math.log(ends_of(level)[0]) / math.log(ends_of(found.level)[0])
        chance = 1 - (1 - (found.interval[1] - found.interval[0])) ** power
        low, high = (0.0, chance) if low == 0 else (1 - chance, 1.0)
    return replace(found, interval=(low, high), intervals=anew.intervals, level=level)


def _cautioned(found: Findings, posterior: Posterior, unread: Collection[str]) -> Findings:
    cautions = [caution for caution in posterior.cautions if caution.name not in unread]
    texts, sure = [caution.text for caution in cautions], True
    if unsettled := [f"“{name}”" for name, each in posterior.diagnoses.items() if not each.good]:
        texts.append(f"The chains of {listed(unsettled)} had not settled.")
    worths = [each.worth for name, each in posterior.marginals.items() if name not in unread]
    low, high = found.interval
    if low == high and low in (0, 1) and worths:
        # Clopper and Pearson's limit for something that none of n observations showed.
        chance = 1 - ends_of(found.level)[0] ** (1 / min(worths))
        found = replace(found, interval=(0.0, chance) if low == 0 else (1 - chance, 1.0))
        texts.append(
            f"“{found.output}” was {low:g} in every run. The interval takes it for a chance, which "
            f"{counted(round(min(worths)), 'observation')} cannot put nearer to {low:g}."
        )
        sure = False
    sure = sure and not any(caution.breaks_promise for caution in cautions)
    return replace(found, warnings=tuple(texts), sure=sure)


def _findings(
    name: str,
    values: FloatArray,
    runs: Runs,
    design: Design,
    posterior: Posterior,
    unread: Collection[str],
) -> Findings | None:
    cells = Cells.of(runs.scenarios, values)
    if len(cells.means) < FEWEST_CELLS:
        return None
    found = _with_intervals(name, cells, runs, design, bool(posterior.diagnoses))
    found = replace(found, components=_components(values, runs, design, posterior))
    if not cells.between:
        return replace(
            found,
            shares=dict.fromkeys(posterior.factors, 0.0),
            share_errors=dict.fromkeys(posterior.factors, 0.0),
        )
    if not (shares := shares_of(posterior.factors, runs.picks[cells.scenarios], cells, unread)):
        return found
    coupled = posterior.coupling == "joint" and any(group.worth for group in posterior.groups)
    return replace(
        found,
        shares=shares.shares,
        share_errors=shares.errors,
        pair_shares=shares.pairs,
        shared_data=shares.shared_data if coupled else 0.0,
        explained=shares.explained if found.resolved else 1.0,
    )


def _with_intervals(name: str, cells: Cells, runs: Runs, design: Design, chained: bool) -> Findings:
    """`chained` is whether any of the posterior's draws follow a Markov chain."""
    values, level, is_unsure = runs.outputs[name], design.level, bool(runs.picks.shape[1])
    complete = _complete_cells(values, runs, design)
    outer = None if complete is None else complete.mean(axis=1)
    first, count = cells.means[0], len(cells.means)
    mean = float(first + (cells.means - first).mean())
    variance, resolved = intervals.input_variance(cells) if is_unsure else (0.0, True)
    independent = cells.means if outer is None else outer
    error = max(float((independent - first).var(ddof=1)) / len(independent), cells.noise / count)
    hidden, freedom, lumpy = 0.0, count - 1.0, False
    if outer is not None:
        hidden, freedom = intervals.clustering(cells, outer, level)
        lumpy = intervals.clustering(cells, outer)[1] < _FREEDOM_FOR_PERCENTILES
    variance = max(variance + hidden, 0.0)
    found: dict[str, Interval] = {}
    if len(plug_in := values[(runs.scenarios == 0) & ~np.isnan(values)]) > 1:
        found["plug_in"] = intervals.for_mean(plug_in, level=level)
    honest = found["adjusted"] = intervals.around(mean, variance + error, freedom, level)
    if resolved and variance > 0 and not lumpy:
        found |= _skewed(cells, variance, honest, level)
        honest = found.get("percentiles", honest)
    exact = resolved and count >= 400 and not lumpy and cells.noise <= _NEGLIGIBLE_NOISE * variance
    found["perfect" if exact else "direct"] = intervals.direct(cells.means, level)
    honest = found["perfect"] if exact and variance else honest
    in_chain_order = np.argsort(runs.picks[cells.scenarios].sum(axis=1), kind="stable")
    found["posterior_mean"] = (
        intervals.for_mean(cells.means[in_chain_order], chained, level)
        if outer is None
        else intervals.for_mean(outer, level=level)
    )
    shrinkage = math.sqrt(variance / cells.between) if cells.between else 0.0
    estimate = max(cells.between + hidden - cells.noise, 0.0) if is_unsure else 0.0
    return Findings(
        name,
        mean,
        (honest[0], honest[2]),
        estimate,
        cells.within,
        error,
        resolved,
        found,
        (mean + (cells.means - mean) * shrinkage)[:2000],
        len(cells.values),
        level=level,
    )


def _skewed(cells: Cells, variance: float, normal: Interval, level: float) -> dict[str, Interval]:
    """Johnson's form, and the percentiles too if the averages are clearly skewed."""
    found, count = {}, len(cells.means)
    with suppress(OgiveError):
        found["johnson"] = intervals.johnson(normal, *intervals.shape_of(cells, variance), level)
    signal = min(variance / cells.between, 1.0)
    skewness = weighted_moments(cells.means, np.ones(count)).skewness
    if signal > 0.4 and abs(skewness) > max(0.7, 3 * math.sqrt(6 / count)):
        found["percentiles"] = intervals.by_percentiles(cells.means, signal + 1 / count, level)
    return found


def _complete_cells(values: FloatArray, runs: Runs, design: Design) -> FloatArray | None:
    """A row of outputs for each finished outermost cell of a nested design, if there are two."""
    if design.kind not in ("nested", "families"):
        return None
    ordered = values[np.argsort(runs.scenarios, kind="stable")]
    rows = ordered[np.count_nonzero(runs.scenarios == 0) :].reshape(outer_cells(design), -1)
    complete = rows[~np.isnan(rows).any(axis=1)]
    return complete if len(complete) > 1 else None


def _components(
    values: FloatArray, runs: Runs, design: Design, posterior: Posterior
) -> dict[str, float]:
    if (complete := _complete_cells(values, runs, design)) is None:
        return {}
    names, inner = ["model", "parameters"], [design.branches]
    if design.kind == "nested":
        names = level_names(posterior, design)
        inner = level_counts(design, len(names))[1:]
    found = nested_variance(complete.reshape(-1, *inner, design.inner))
    return dict(zip([*names, "stochastic"], found.tolist(), strict=True))
