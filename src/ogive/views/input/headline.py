"""An input's curve in one number and one range."""

from typing import NamedTuple

from ogive.core.distributions.families.categories import Categories
from ogive.core.wording import number, percent
from ogive.project.state import Input


class Summary(NamedTuple):
    value: str
    qualifier: str
    reason: str


def summary(item: Input) -> Summary:
    """The median, since every curve has one."""
    curve = item.required_distribution()
    if isinstance(curve, Categories):
        chance, label = max(zip(curve.probabilities, curve.labels, strict=True))
        return Summary(label, "", f"is the likeliest, at {percent(chance)}")
    low, middle, high = curve.ppf([0.05, 0.5, 0.95]).tolist()
    first, median, last = (number(x, 3, high - low) for x in (low, middle, high))
    share = "At least 9 in 10" if curve.has_masses else "9 in 10"
    return Summary(f"{median} {item.unit}".strip(), "median", f"{share} from {first} to {last}")
