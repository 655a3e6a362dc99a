"""What the Pattern tab shows of a pair's Bézier surface."""

from dataclasses import dataclass

import numpy as np
import scipy

from ogive.core.arrays import FloatArray, floats
from ogive.core.caches import remembered
from ogive.core.dependence.bezier import surface
from ogive.core.dependence.bezier.pair import BezierPair, shortfall
from ogive.core.distributions.base import Distribution
from ogive.core.randomness import stream
from ogive.core.readable import readable
from ogive.core.wording import percent
from ogive.formats.tables.table import Table
from ogive.project.dependence.recipe import Recipe, cells_of
from ogive.project.dependence.surfaces import current_weights
from ogive.project.dependence.trials import SHOWN_POINTS
from ogive.project.state import DataLink
from ogive.views.dependence.figures import DATA_INK, MOST_ROWS, scatter
from ogive.views.message import Message
from ogive.views.plots.layers import Figure, Points, Tick

_LEVELS = (0.1, 0.3, 0.5, 0.7, 0.9)
SPOTS = tuple((across, up) for up in _LEVELS for across in _LEVELS)
"""Where the map can be taken hold of."""
_PIXELS = (np.arange(64) + 0.5) / 64
_DARKEST = 3.0


@dataclass(frozen=True, eq=False)
class Pattern:
    frame: Figure
    shades: FloatArray
    """From 0 to 1, in rows from the top."""
    scatter: Figure


def pattern(recipe: Recipe, seed: int) -> Pattern:
    weights = current_weights(recipe)
    points = BezierPair(recipe.marginals, weights).sample(SHOWN_POINTS, stream(seed, "scatter"))
    layers: tuple[Points, ...] = ()
    if recipe.table:
        across, up = _data_levels(recipe.table, recipe.links).T
        layers = (Points(across, up, DATA_INK, "data", 3),)
    frame = Figure(
        "Where pairs fall (more colour, more often)",
        f"{recipe.names[0]}, spaced by rank",
        f"{recipe.names[1]}, spaced by rank",
        layers,
        (0, 1),
        (0, 1),
        x_marks=_marks(recipe.marginals[0]),
        y_marks=_marks(recipe.marginals[1]),
    )
    heights = surface.density(weights, _PIXELS, _PIXELS).T[::-1]
    title = "Drawn together" if recipe.group.surface else "What this surface would draw"
    return Pattern(frame, np.tanh(heights / _DARKEST), scatter(recipe, (0, 1), points, title))


def sentence(recipe: Recipe) -> Message:
    if not (kept := recipe.group.surface):
        fit = ", or fit it to the data" if recipe.table else ""
        return Message(
            "A surface can say what no correlation can, such as one input being least where the "
            f"other is middling. To use one, drag a dot to where pairs should be likelier{fit}."
        )
    if kept.fitted and recipe.has_exact_rows:
        pair = BezierPair(recipe.marginals, recipe.weights)
        if warning := shortfall(pair, recipe.complete_rows):
            return Message(warning, "warning")
    origin = "Shaped by hand"
    if kept.fitted:
        origin = f"Fitted with degree {len(kept.weights)}, which best foretold rows left out"
        if len(kept.weights) == 1:
            origin = "The data show no pattern, so the two are drawn independently"
    return Message(
        f"{origin}. Both inputs keep their curves. Studies take this surface as known: their "
        "intervals leave out doubt about it."
    )


def pattern_miss(rows: FloatArray, vectors: FloatArray) -> str:
    """The most by which the share below two percentiles differs between two sets of pairs."""
    cuts = np.linspace(0.1, 0.9, 9)
    shares = []
    for pairs in (rows, vectors[:20_000]):
        low, high = (
            scipy.stats.rankdata(pairs, "min", axis=0) - 1,
            scipy.stats.rankdata(pairs, "max", axis=0),
        )
        below = np.clip((cuts[:, None, None] * len(pairs) - low) / (high - low), 0, 1)
        shares.append(below[:, :, 0] @ below[:, :, 1].T / len(pairs))
    return percent(np.abs(shares[0] - shares[1]).max(), 2)


@remembered(8)
def _marks(curve: Distribution) -> tuple[Tick, ...]:
    labels = curve.parameters.get("labels")
    texts = (labels[round(x) - 1] if labels else readable(x, 3) for x in curve.ppf(_LEVELS))
    return tuple(Tick(at, text, ruled=False) for at, text in zip(_LEVELS, texts, strict=True))


@remembered(2)
def _data_levels(table: Table, links: tuple[DataLink, ...]) -> FloatArray:
    """Of some rows. Tied and censored values are scattered over the ranks that they could have."""
    cells = cells_of(table, links)
    rng = stream(0, "levels")
    both = np.flatnonzero(~np.isnan(cells.lower).any(axis=1))
    low, high = np.array([cells.levels(0), cells.levels(1)]).transpose(1, 2, 0)
    picked = rng.permutation(both)[:MOST_ROWS]
    return floats(rng.uniform(low[picked], high[picked]))
