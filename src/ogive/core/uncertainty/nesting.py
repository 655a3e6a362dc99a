"""The levels of the design nested by input (Biller and Gunes 2010, Figure 1)."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import combinations

import numpy as np
from scipy import linalg

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.dependence.partials import from_partials, to_partials
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Factor, GroupPosterior, Posterior
from ogive.core.progress import Progress, portion
from ogive.core.randomness import stream
from ogive.core.uncertainty.records import Design

Redraw = Callable[[Mapping[str, IntArray], int, np.random.Generator, Progress], FloatArray]
"""So many correlation matrices, each given the inputs' draws with these numbers."""
_MOST_SPLIT = 4
"""Inputs in a group. Each further pair at least doubles the runs."""
_MOST_CELLS = 500_000


def level_names(posterior: Posterior, design: Design) -> list[str]:
    """Outermost first."""
    return [level for own in _levels(posterior, design).values() for level in own]


def level_counts(design: Design, levels: int) -> list[int]:
    """The last count serves for all further levels."""
    given = design.levels or (design.branches,)
    return [given[min(level, len(given) - 1)] for level in range(levels)]


def nested_picks(posterior: Posterior, design: Design, rng: np.random.Generator) -> IntArray:
    """Every cell of every level has a draw of its own, so the draws are two-stage, not joint.

    A group that `with_nested_dependence` draws afresh has a row there for each of its cells.
    """
    counts = level_counts(design, len(level_names(posterior, design)))
    columns, depth = [], 0
    for name, own in _levels(posterior, design).items():
        depth += len(own)
        cells = math.prod(counts[:depth])
        if not _is_redrawn(posterior.factors[name], design):
            drawn = rng.integers(posterior.draws, size=cells)
        elif cells <= _MOST_CELLS:
            drawn = np.arange(cells)
        else:
            raise OgiveError(
                f"These levels would take {cells:,} draws of the correlations, and the most is "
                f"{_MOST_CELLS:,}. Ask for fewer versions per level."
            )
        columns.append(np.repeat(drawn, math.prod(counts[depth:])))
    return np.column_stack(columns)


def with_nested_dependence(
    posterior: Posterior,
    design: Design,
    picks: IntArray,
    redraws: Mapping[tuple[str, ...], Redraw],
    seed: int,
    progress: Progress,
) -> Posterior:
    """The posterior that `picks`, from `nested_picks`, refer to.

    `redraws` are by a group's names. A group without one does not depend on its inputs' draws.
    """
    counts = level_counts(design, len(level_names(posterior, design)))
    tables, depth = {}, 0
    for place, (name, own) in enumerate(_levels(posterior, design).items()):
        group = posterior.factors[name]
        if isinstance(group, GroupPosterior) and _is_redrawn(group, design):
            redraw = redraws.get(group.names) or _resampling(group)
            rng, drawn = stream(seed, "nested dependence", str(place)), []
            for level in range(1, len(own) + 1):
                cells = math.prod(counts[: depth + level])
                given = dict(zip(posterior.factors, picks[:: len(picks) // cells].T, strict=True))
                drawn.append(redraw(given, cells, rng, portion(progress, 0, 0)))
            tables[group.names] = drawn[0] if len(own) == 1 else _spliced(group, drawn, progress)
        depth += len(own)
    groups = tuple(
        replace(group, correlations=tables.get(group.names, group.correlations))
        for group in posterior.groups
    )
    return replace(posterior, groups=groups)


def _levels(posterior: Posterior, design: Design) -> dict[str, list[str]]:
    """By factor."""
    found = {}
    for name, factor in posterior.factors.items():
        found[name] = [name]
        members = factor.names if isinstance(factor, GroupPosterior) else ()
        if _is_redrawn(factor, design) and len(members) <= _MOST_SPLIT:
            found[name] = _pair_names(members)
    return found


def _pair_names(names: tuple[str, ...]) -> list[str]:
    """In the C-vine's order."""
    found = []
    for first, second in combinations(range(len(names)), 2):
        kind = "partial correlation" if first else "correlation"
        found.append(f"{kind} of {names[first]} and {names[second]}")
    return found


def _is_redrawn(factor: Factor, design: Design) -> bool:
    """Pairs with tails are more than a matrix, and are learnt from ranks alone."""
    return bool(design.levels) and isinstance(factor, GroupPosterior) and not factor.shapes


def _resampling(group: GroupPosterior) -> Redraw:
    drawn = group.correlations
    assert drawn is not None
    return lambda given, size, rng, progress: drawn[rng.integers(len(drawn), size=size)]


def _spliced(group: GroupPosterior, drawn: list[FloatArray], progress: Progress) -> FloatArray:
    """Each pair from its own level's draws, given the pairs before it.

    On Fisher's scale, a partial correlation is its regression on the earlier ones plus a residual,
    and only that residual is taken from the level's draw. Any result is a valid matrix.
    """
    assert group.correlations is not None
    size, cells = len(group.names), len(drawn[-1])
    usual = _fisher_partials(group.correlations[:2000], progress)
    root = np.linalg.cholesky(np.cov(usual.T) + 1e-12 * np.eye(len(drawn)))
    residuals = np.empty((len(drawn), cells))
    for pair, matrices in enumerate(drawn):
        own = linalg.solve_triangular(root, _fisher_partials(matrices, progress).T, lower=True)
        residuals[pair] = np.repeat(own[pair], cells // len(matrices))
    first, second = np.triu_indices(size, 1)
    found = np.tile(np.eye(size), (cells, 1, 1))
    found[:, first, second] = found[:, second, first] = np.tanh(root @ residuals).T
    for cell, partials in enumerate(found):
        progress(0)
        found[cell] = from_partials(partials, "C")
    return found


def _fisher_partials(matrices: FloatArray, progress: Progress) -> FloatArray:
    upper, rows = np.triu_indices(matrices.shape[1], 1), []
    for matrix in matrices:
        progress(0)
        rows.append(to_partials(matrix, "C")[upper])
    return np.asarray(np.arctanh(np.clip(rows, -1 + 1e-9, 1 - 1e-9)))
