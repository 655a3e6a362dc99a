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
from ogive.core.uncertainty.designs import FEWEST_CELLS
from ogive.core.uncertainty.records import Design, Findings, Runs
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


def _cautioned(found: Findings, posterior: Posterior, unread: Collection[str]) -> Findings:
    cautions = [caution for caution in posterior.cautions if caution.name not in unread]
    texts, sure = [caution.text for caution in cautions], True
    if unsettled := [f"“{name}”" for name, each in posterior.diagnoses.items() if not each.good]:
        texts.append(f"The chains of {listed(unsettled)} had not settled.")
    worths = [each.worth for name, each in posterior.marginals.items() if name not in unread]
    low, high = found.interval
    if low == high and low in (0, 1) and worths:
        # Clopper and Pearson's limit for something that none of n observations showed.
        chance = 1 - 0.025 ** (1 / min(worths))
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
    components, outer = _components(values, runs, design, posterior)
    found = _with_intervals(name, cells, runs, posterior, components, outer)
    plug_in = values[(runs.scenarios == 0) & ~np.isnan(values)]
    if len(plug_in) > 1:
        found = replace(
            found, intervals={"plug_in": intervals.for_mean(plug_in), **found.intervals}
        )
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


def _with_intervals(
    name: str,
    cells: Cells,
    runs: Runs,
    posterior: Posterior,
    components: dict[str, float],
    outer: FloatArray | None,
) -> Findings:
    first, count = cells.means[0], len(cells.means)
    mean = float(first + (cells.means - first).mean())
    variance, resolved = intervals.input_variance(cells) if posterior.factors else (0.0, True)
    independent = cells.means if outer is None else outer
    error = max(float((independent - first).var(ddof=1)) / len(independent), cells.noise / count)
    hidden, freedom = (0.0, count - 1) if outer is None else intervals.clustering(cells, outer)
    variance = max(variance + hidden, 0.0)
    lumpy = outer is not None and freedom < _FREEDOM_FOR_PERCENTILES
    found = {"adjusted": intervals.around(mean, variance + error, freedom)}
    honest = found["adjusted"]
    if resolved and variance > 0 and not lumpy:
        with suppress(OgiveError):
            found["johnson"] = intervals.johnson(honest, *intervals.shape_of(cells, variance))
        signal = min(variance / cells.between, 1.0)
        if signal > 0.4 and abs(weighted_moments(cells.means, np.ones(count)).skewness) > max(
            0.7, 3 * math.sqrt(6 / count)
        ):
            honest = found["percentiles"] = intervals.by_percentiles(
                cells.means, signal + 1 / count
            )
    exact = resolved and count >= 400 and not lumpy and cells.noise <= _NEGLIGIBLE_NOISE * variance
    found["perfect" if exact else "direct"] = intervals.direct(cells.means)
    honest = found["perfect"] if exact and variance else honest
    in_chain_order = np.argsort(runs.picks[cells.scenarios].sum(axis=1), kind="stable")
    found["posterior_mean"] = (
        intervals.for_mean(cells.means[in_chain_order], bool(posterior.diagnoses))
        if outer is None
        else intervals.for_mean(outer)
    )
    shrinkage = math.sqrt(variance / cells.between) if cells.between else 0.0
    estimate = max(cells.between + hidden - cells.noise, 0.0) if posterior.factors else 0.0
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
        components=components,
    )


def _components(
    values: FloatArray, runs: Runs, design: Design, posterior: Posterior
) -> tuple[dict[str, float], FloatArray | None]:
    """From the outermost cells that are complete, with those cells' means."""
    if design.kind not in ("nested", "families"):
        return {}, None
    levels = list(posterior.factors) if design.kind == "nested" else ["model", "parameters"]
    ordered = values[np.argsort(runs.scenarios, kind="stable")][
        np.count_nonzero(runs.scenarios == 0) :
    ]
    nested = ordered.reshape(-1, *[design.branches] * (len(levels) - 1), design.inner)
    means = nested.reshape(len(nested), -1).mean(axis=1)
    if np.count_nonzero(complete := ~np.isnan(means)) < 2:
        return {}, None
    return dict(
        zip([*levels, "stochastic"], nested_variance(nested[complete]).tolist(), strict=True)
    ), means[complete]
