"""Which runs a study makes."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import scipy

from ogive.core.arrays import FloatArray, IntArray, floats
from ogive.core.errors import OgiveError
from ogive.core.posterior.draws import AveragedDraws
from ogive.core.posterior.model import Posterior
from ogive.core.randomness import stream
from ogive.core.simulation.simulator import Batch
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.evenness import evenly_ordered
from ogive.core.uncertainty.level import checked_level
from ogive.core.uncertainty.nesting import level_counts, level_names, nested_picks
from ogive.core.uncertainty.records import Design, Runs

FEWEST_RUNS, MOST_RUNS = 20, 20_000_000
FEWEST_CELLS = 5
"""No interval is given from fewer draws."""
_FEWEST_DRAWS = 100
_SEEDS = 2**31 - 1
"""A prime, and the most that other simulators take for a seed."""


def run_count(design: Design, levels: int) -> int:
    """Without the plug-in interval's. `levels` are those of the design nested by input."""
    if design.kind == "nested":
        return math.prod(level_counts(design, levels)) * design.inner
    if design.kind == "families":
        return _family_cells(design) * design.branches * design.inner
    return design.runs


def plug_in_count(design: Design, levels: int) -> int:
    return _a_tenth_of(run_count(design, levels))


def _a_tenth_of(count: int) -> int:
    return min(max(count // 10, 10), 1000)


def outer_cells(design: Design) -> int:
    """Of a nested design."""
    return level_counts(design, 1)[0] if design.kind == "nested" else _family_cells(design)


def seeds_of(seed: int, runs: IntArray) -> IntArray:
    """Different for every run, and never 0."""
    offset = int(stream(seed, "runs").integers(_SEEDS - 1))
    return (offset + runs * 1_000_003) % (_SEEDS - 1) + 1


def batch_of(runs: Runs, chosen: IntArray, seed: int) -> Batch:
    return Batch(chosen, seeds_of(seed, chosen), runs.scenarios[chosen], runs.picks, runs.decisions)


def begun(
    design: Design,
    posterior: Posterior,
    decisions: Mapping[str, float],
    seed: int,
    plug_in: bool = True,
) -> Runs:
    """The scenarios, and the first runs: all of them, unless a pilot is to choose the rest."""
    factors, rng = len(posterior.factors), stream(seed, "design")
    count = run_count(design, len(level_names(posterior, design)))
    _check(design, factors, count)
    if design.kind == "nested":
        picks = nested_picks(posterior, design, rng)
    elif design.kind == "families":
        picks = _by_family(posterior, design, rng)
    else:
        order = rng.permutation(posterior.draws)
        if design.quasi_random:
            order = evenly_ordered(posterior, order, rng)
        picks = np.repeat(order[:, None], factors, axis=1)
    picks = np.vstack([np.full((1, factors), -1), picks]).astype(np.int32)
    first = np.zeros(_a_tenth_of(count) * plug_in, dtype=np.int64)
    runs = Runs(
        picks,
        _decisions(
            decisions, {name: (low, high) for name, low, high in design.ranges}, len(picks), rng
        ),
        first,
        inner=0 if design.kind == "auto" else design.inner,
    )
    if runs.inner:
        return filled(runs, design)
    return _with_counts(runs, np.full(min(_FEWEST_DRAWS, design.runs // 2, posterior.draws), 2))


def filled(runs: Runs, design: Design) -> Runs:
    """With the runs that the budget still allows: more draws while there are any, then more of
    each.
    """
    available = len(runs.picks) - 1
    count = available * design.inner if design.kind == "nested" else run_count(design, 0)
    _check(design, runs.picks.shape[1], count)
    if have := np.count_nonzero(runs.scenarios == 0):
        wanted = _a_tenth_of(count)
        runs = _with_added(runs, np.zeros(max(wanted - int(have), 0), dtype=np.int64))
    if design.kind in ("nested", "families"):
        return _with_counts(runs, np.full(available, design.inner))
    draws = min(available, max(design.runs // runs.inner, 2))
    return _with_counts(runs, design.runs // draws + (np.arange(draws) < design.runs % draws))


def chosen_inner(runs: Runs, design: Design, features: int) -> int:
    """About 1 + 1/τ for the neediest output, leaving enough draws for interval and metamodel."""
    most = max(2, design.runs // max(_FEWEST_DRAWS, 4 * features))
    wanted = 2.0
    for values in runs.outputs.values():
        cells = Cells.of(runs.scenarios, values)
        if len(cells.means) > 1 and cells.within:
            wanted = max(
                wanted, 1 + cells.within / max(cells.between - cells.noise, 0.05 * cells.within)
            )
    return min(round(wanted), most)


def _with_counts(runs: Runs, wanted: IntArray) -> Runs:
    have = np.bincount(runs.scenarios, minlength=len(wanted) + 1)[1 : len(wanted) + 1]
    return _with_added(runs, np.repeat(np.arange(1, len(wanted) + 1), np.maximum(wanted - have, 0)))


def _with_added(runs: Runs, added: IntArray) -> Runs:
    outputs = {
        name: np.append(values, np.full(len(added), np.nan))
        for name, values in runs.outputs.items()
    }
    return replace(runs, scenarios=np.append(runs.scenarios, added), outputs=outputs)


def _check(design: Design, factors: int, count: int) -> None:
    checked_level(design.level)
    if design.kind in ("nested", "families") and not factors:
        raise OgiveError("Every input is treated as known, so there is nothing to nest.")
    if not isinstance(count, int | np.integer):
        raise OgiveError(f"The runs must be a whole number; they are {count!r}.")
    if not FEWEST_RUNS <= count <= MOST_RUNS:
        raise OgiveError(
            f"A study takes from {FEWEST_RUNS} to {MOST_RUNS:,} runs, and this would take "
            f"{count:,}."
        )
    counts = design.levels if design.kind == "nested" and design.levels else (design.branches,)
    if design.kind in ("nested", "families") and min(design.inner, *counts) < 2:
        raise OgiveError(
            "A nested design needs at least 2 replications, and 2 draws at each level."
        )
    if design.kind != "auto" and count // design.inner < FEWEST_CELLS:
        more = "draws a level" if design.kind == "nested" else "runs"
        raise OgiveError(
            f"An interval needs {FEWEST_CELLS} draws or more, and {count:,} runs at "
            f"{design.inner:,} replications a draw give {count // design.inner}. Ask for "
            f"more {more}."
        )


def _family_cells(design: Design) -> int:
    return max(2, design.runs // (design.branches * design.inner))


def _by_family(posterior: Posterior, design: Design, rng: np.random.Generator) -> IntArray:
    factors = list(posterior.factors.values())
    if not any(isinstance(factor, AveragedDraws) for factor in factors):
        raise OgiveError(
            "No input is averaged over families. Choose “Family and parameters” on the "
            "Posterior page."
        )
    picks = rng.integers(
        posterior.draws, size=(_family_cells(design), design.branches, len(factors))
    )
    for index, factor in enumerate(factors):
        if isinstance(factor, AveragedDraws):
            families = np.array(factor.families)
            for cell in picks:
                cell[:, index] = rng.choice(
                    np.flatnonzero(families == families[cell[0, index]]), design.branches
                )
    return picks.reshape(-1, len(factors))


def _decisions(
    usual: Mapping[str, float],
    ranges: Mapping[str, tuple[float, float]],
    count: int,
    rng: np.random.Generator,
) -> FloatArray:
    """Those with a range follow a Halton sequence, so that any first part of it is even."""
    found = np.tile(np.array(list(usual.values()), dtype=np.float64), (count, 1))
    varied = [name for name in usual if name in ranges]
    points = (
        floats(scipy.stats.qmc.Halton(len(varied), rng=rng).random(count - 1)).T
        if varied
        else np.zeros(0)
    )
    for name, shares in zip(varied, points, strict=True):
        low, high = ranges[name]
        is_whole = all(value == math.floor(value) for value in (low, high, usual[name]))
        found[1:, list(usual).index(name)] = (
            np.floor(low + shares * (high - low + 1)) if is_whole else low + shares * (high - low)
        )
    return found
