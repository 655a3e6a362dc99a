"""Asking which number was meant by one such as "1,500", and entering the answer where it was."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial

from ogive.core.commas import AmbiguousNumber
from ogive.views.message import Message

Correction = Callable[[str], str]
"""From the text that was typed to the text that was meant."""
_Retype = Callable[[Correction], object]
_retype: ContextVar[_Retype | None] = ContextVar("retype", default=None)


@contextmanager
def entering(retype: _Retype) -> Iterator[None]:
    """While typed text is being taken in. `retype` corrects that text and enters it again."""
    token = _retype.set(retype)
    try:
        yield
    finally:
        _retype.reset(token)


def question(error: AmbiguousNumber) -> Message:
    """A button for each reading, or a plain refusal if the text came from no field or cell."""
    if (retype := _retype.get()) is None:
        return Message(str(error), "error")
    offers = tuple(
        (reading, partial(retype, partial(_corrected, error.typed, reading)))
        for reading in error.readings
    )
    text = f"A comma can be read in two ways. Which do you mean by “{error.typed}”?"
    return Message(text, "warning", offers)


def _corrected(typed: str, reading: str, text: str) -> str:
    return re.sub(rf"(?<![\d.]){re.escape(typed)}(?![,.]?\d)", reading, text)
