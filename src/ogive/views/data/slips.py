"""The offer to leave out what look like slips in several inputs' data."""

from collections.abc import Callable, Mapping
from functools import partial

from ogive.core.wording import counted, listed
from ogive.views.message import Message

_MOST_NAMED = 3


def slips_message(
    spoiled: Mapping[str, str], leave_out: Callable[[list[str]], object]
) -> Message | None:
    """`spoiled` has the inputs' names, by id."""
    if not spoiled:
        return None
    names = listed([f"“{name}”" for name in spoiled.values()])
    if len(spoiled) > _MOST_NAMED:
        names = counted(len(spoiled), "input")
    return Message(
        f"Times that look like slips have changed {names}. Real extremes should stay.",
        "warning",
        (("Leave them out", partial(leave_out, list(spoiled))),),
    )
