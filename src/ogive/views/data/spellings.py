"""The offer to merge categories that are one thing spelled in several ways."""

from collections.abc import Callable, Sequence
from functools import partial

from ogive.core.wording import listed
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.spellings import Respelling, likely_respellings
from ogive.project.state import Dataset
from ogive.views.message import Message

_MOST_AT_ONCE = 6
"""No more are merged than the sentence can name."""


def with_spellings(
    said: Message, dataset: Dataset, name: str, merge: Callable[[Sequence[Respelling]], object]
) -> Message:
    """For this column. Beside one of dates, as a log opens on, it is for the first that has any."""
    table = dataset.table
    found = likely_respellings(table.column(name))
    if table.column(name).kind == "timestamp" and not dataset.parent:
        found = next(filter(None, map(likely_respellings, table.columns)), ())
    if not (found := found[:_MOST_AT_ONCE]):
        return said
    text = f"“{found[0].column}” seems to have other spellings: {respellings_text(found)}."
    offer = "Merge the spellings", partial(merge, found)
    return Message(f"{text} {said.text}", "warning", (offer, *said.offers))


def respellings_text(changes: Sequence[Respelling]) -> str:
    return listed([f"“{shortened(each.wrong)}” for “{shortened(each.right)}”" for each in changes])
