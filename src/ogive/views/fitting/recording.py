"""What can be said of an input's values, and what is taken for them now."""

import math

from ogive.core.data.nature import KINDS
from ogive.core.data.sample import Sample
from ogive.project.state import DataLink

ROUNDINGS = (
    ("exact", "Exact values", "Each value is taken at face value"),
    ("nearest", "Rounded to", "Each value stands for all that would round to it"),
    ("down", "Rounded down to", "As completed years are: 3 stands for anything from 3 to 4"),
    ("up", "Rounded up to", "As started hours are: 3 stands for anything from 2 to 3"),
)
_GUESS = "Ogive goes by the column’s name, how it was written, and its values"


def kind_options(link: DataLink, sample: Sample) -> list[tuple[str, str, str]]:
    """Each with its text and tooltip. The first leaves it to Ogive, and says what that gave."""
    guess = "for Ogive to guess"
    if not link.nature.kind:
        kind = sample.nature.kind
        guess = f"{KINDS[kind][0].lower()} (guessed)" if kind else "numbers of any kind"
    return [("", guess, _GUESS), *((key, name.lower(), tip) for key, (name, tip) in KINDS.items())]


def can_be_rounded(sample: Sample) -> bool:
    return sample.nature.kind != "count" and bool(sample.rounding or sample.exact.any())


def rounding_of(sample: Sample) -> str:
    return sample.nature.rounded if sample.rounding else "exact"


def end_text(end: float | None) -> str:
    """As it would be typed: in full, and with no thousands separator."""
    return "" if end is None or math.isinf(end) else f"{end:.12g}"
