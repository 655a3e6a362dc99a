"""One result as the window and the report both show it: pictures, a table and a sentence."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.readable import readable
from ogive.views.message import Message, Offers
from ogive.views.plots.layers import Figure


@dataclass(frozen=True, eq=False)
class View:
    figures: Sequence[Figure]
    sentence: str
    table: Sequence[Sequence[str]] = ()
    """The headings, then the rows."""
    doubtful: bool = False


def sentence_of(view: View, offers: Offers = ()) -> Message:
    return Message(view.sentence, "warning" if view.doubtful else "info", offers)


def credible(draws: FloatArray) -> str:
    """The central 95%."""
    return span(*np.quantile(draws, [0.025, 0.975]).tolist())


def span(low: float, high: float) -> str:
    """With enough digits to tell the ends apart."""
    return f"{readable(low, 3, high - low)} to {readable(high, 3, high - low)}"
