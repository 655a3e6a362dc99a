"""Text that draws from one of several parts, as a mixture does."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ogive.formats.exports.numbers import plain


class Part(NamedTuple):
    text: str
    chance: float
    is_constant: bool = False


Mixer = Callable[[Sequence[Part]], str | None]
"""Gives None for parts that its target cannot choose among."""


def in_turn(parts: Sequence[Part]) -> list[Part]:
    """Each part but the last, with its chance given that none before it was chosen."""
    return [
        part._replace(chance=part.chance / math.fsum(later.chance for later in parts[place:]))
        for place, part in enumerate(parts[:-1])
    ]


def chained(either: str) -> Callable[[Sequence[Part]], str]:
    """From a template that gives {x} with chance {p}, and else {other}."""

    def mixed(parts: Sequence[Part]) -> str:
        text = parts[-1].text
        for part in reversed(in_turn(parts)):
            text = either.format(p=plain(part.chance), x=part.text, other=text)
        return text

    return mixed
