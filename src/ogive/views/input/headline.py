"""An input's curve in one number and one range."""

from collections.abc import Sequence
from typing import NamedTuple

from ogive.core.distributions.families.categories import Categories
from ogive.core.readable import readable
from ogive.core.wording import percent
from ogive.project.state import Input
from ogive.views.input.statistics import Statistic

_LEVELS = (0.05, 0.5, 0.95)


class Summary(NamedTuple):
    value: str
    qualifier: str
    reason: str


def summary(item: Input, rows: Sequence[Statistic]) -> Summary:
    """The median, since every curve has one. Quantiles in `rows` are reused, to keep drags fast."""
    curve = item.required_distribution()
    if isinstance(curve, Categories):
        chance, label = max(zip(curve.probabilities, curve.labels, strict=True))
        return Summary(label, "", f"is the likeliest, at {percent(chance)}")
    known = dict(row.quantile for row in rows if row.quantile)
    if not known.keys() >= set(_LEVELS):
        known = dict(zip(_LEVELS, curve.ppf(_LEVELS).tolist(), strict=True))
    low, middle, high = (known[level] for level in _LEVELS)
    first, median, last = (readable(x, 3, high - low) for x in (low, middle, high))
    share = "At least 9 in 10" if curve.has_masses else "9 in 10"
    return Summary(f"{median} {item.unit}".strip(), "median", f"{share} from {first} to {last}")
