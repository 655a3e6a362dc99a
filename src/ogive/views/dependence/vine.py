"""What the Vine tab says of a group's pairs and their tails."""

from dataclasses import dataclass

from ogive.core.arrays import FloatArray
from ogive.core.dependence import partials
from ogive.core.dependence.pair_copulas import FAMILIES, Family, PairShape
from ogive.core.dependence.vines import tail_coefficients
from ogive.core.wording import counted, listed, number
from ogive.project.dependence.recipe import Recipe
from ogive.project.state import Group
from ogive.views.message import Message

KINDS = (
    ("C", "Star (C-vine)", "The first input is tied to all others, then the second, and so on"),
    ("D", "Chain (D-vine)", "The inputs form a chain, as along a line or in time"),
)
_TAIL = (
    "The chance that one is extremely {} given that the other is. It is 0 for the normal. With a "
    "negative partial, it is of a corner where one is high and the other low."
)
COLUMNS = {
    "Pair": "",
    "Holding fixed": "The inputs that are held fixed",
    "Correlation left": "The partial correlation: what is left once those are held fixed",
    "Extremes linked": "The pair’s copula",
    "Both very low": _TAIL.format("low"),
    "Both very high": _TAIL.format("high"),
}
_LINKED = {
    "normal": "none",
    "t": "both alike",
    "clayton": "low",
    "gumbel": "high",
    "two_tailed": "both",
}
_ALL_TREES_UP_TO = 8
_EXTRA_NAMES = {"t": "degrees of freedom", "two_tailed": "upper tail’s share"}


@dataclass(frozen=True)
class PairTable:
    edges: list[tuple[int, int]]
    rows: list[list[str]]
    tree: int
    """The selected pair's, from 1."""
    one_tree: bool
    """Whether the vine is so large that only that tree is listed."""


@dataclass(frozen=True)
class ShapeFields:
    can_flip: bool
    extra_name: str
    """Empty if the family has no second parameter."""
    extra: str


def pair_table(recipe: Recipe, chosen: FloatArray, pair: tuple[int, int]) -> PairTable:
    size, vine = len(chosen), recipe.group.vine
    tree = len(partials.given(vine, *pair))
    one_tree = size > _ALL_TREES_UP_TO
    levels = [tree] if one_tree else range(size - 1)
    edges = [edge for level in levels for edge in partials.tree_edges(vine, size, level)]
    return PairTable(edges, [_row(recipe, edge, chosen) for edge in edges], tree + 1, one_tree)


def family_text(family: Family) -> str:
    """Which extremes go together, and then the copula's name."""
    return f"{_LINKED[family]} ({FAMILIES[family][0]})"


def shape_fields(shape: PairShape) -> ShapeFields:
    return ShapeFields(
        can_flip=shape.family not in ("normal", "t"),
        extra_name=_EXTRA_NAMES.get(shape.family, ""),
        extra=number(shape.freedom if shape.family == "t" else shape.balance, 3),
    )


def sentence(group: Group) -> Message:
    if group.tails and group.model == "vine":
        return Message(
            f"In {counted(len(group.tails), 'pair')}, extremes go together as the last two "
            "columns show. Correlation alone (NORTA) would make each of those 0."
        )
    if group.tails:
        return Message("These tails are used only when the model is “Link extremes”.", "warning")
    return Message(
        "Select a pair, and choose which of its extremes go together. Any correlations from −1 "
        "to 1 here (partial correlations) give a valid matrix."
    )


def _row(recipe: Recipe, edge: tuple[int, int], chosen: FloatArray) -> list[str]:
    shape = recipe.shapes.get(edge, PairShape())
    given = [recipe.names[k] for k in partials.given(recipe.group.vine, *edge)]
    tails = [f"{tail:.2f}" if tail else "0" for tail in tail_coefficients(shape, chosen[edge])]
    return [
        listed([recipe.names[k] for k in edge]),
        ", ".join(given) if len(given) < 4 else f"{given[0]} to {given[-1]}",
        f"{chosen[edge]:.3f}",
        family_text(shape.family),
        *tails,
    ]
