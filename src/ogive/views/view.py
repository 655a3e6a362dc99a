"""One result as the window and the report both show it: pictures, a table and a sentence."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ogive.core.readable import readable, readable_ends
from ogive.views.message import Message, Offers
from ogive.views.plots.layers import Figure


class Gist(NamedTuple):
    """The answer in a few words, for the top of a page."""

    value: str = ""
    qualifier: str = ""


@dataclass(frozen=True, eq=False)
class View:
    figures: Sequence[Figure]
    sentence: str
    table: Sequence[Sequence[str]] = ()
    """The headings, then the rows."""
    doubtful: bool = False
    gist: Gist = field(default_factory=Gist)


def sentence_of(view: View, offers: Offers = ()) -> Message:
    return Message(view.sentence, "warning" if view.doubtful else "info", offers)


def estimate(
    name: str, low: float, centre: float, high: float, unit: str = "", sure: bool = True
) -> Gist:
    """As in "Mean 12.4 min", "from 9.8 to 15.1, 95% sure"."""
    value = f"{name} {readable(centre, 3, high - low or None)} {unit}".strip()
    if low == high:
        return Gist(value)
    ends = f"from {span(low, high)}"
    return Gist(value, f"{ends}, 95% sure" if sure else f"roughly {ends}")


def span(low: float, high: float) -> str:
    return " to ".join(readable_ends(low, high))
