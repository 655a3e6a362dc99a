"""Where a legend's entries go: above the plot, beside or below its title, covering nothing."""

from collections.abc import Callable
from typing import NamedTuple

from ogive.views.plots.layers import Figure, Layer

SWATCH = 20
"""The pixels that an entry's mark takes, with the gap before its words."""
_BETWEEN, _MOST_ROWS, _MOST_LETTERS = 12, 4, 32


class Entry(NamedTuple):
    layer: Layer | None
    """None for the count of those that found no room."""
    text: str
    left: float
    row: int
    """0 is the title's."""


def legend_entries(
    figure: Figure, room: float, title_width: float, width_of: Callable[[str], float]
) -> list[Entry]:
    layers = [layer for layer in figure.layers if layer.label and figure.legend]
    texts = [shortened(layer.label, _MOST_LETTERS) for layer in layers]
    widths = [SWATCH + width_of(text) + _BETWEEN for text in texts]
    left, row = room + _BETWEEN - sum(widths), 0
    if left < title_width + 1.5 * _BETWEEN:
        left, row = 0, 1
    entries: list[Entry] = []
    for layer, text, width in zip(layers, texts, widths, strict=True):
        if left and left + width - _BETWEEN > room + 0.5:
            left, row = 0, row + 1
        if row > _MOST_ROWS:
            more = f"and {len(layers) - len(entries) + 1} more"
            return [*entries[:-1], entries[-1]._replace(layer=None, text=more)]
        entries.append(Entry(layer, text, left, row))
        left += width
    return entries


def rows_below_title(entries: list[Entry]) -> int:
    return entries[-1].row if entries else 0


def shortened(text: str, most: int) -> str:
    """Cut in the middle, since names often differ only at their ends."""
    if len(text) <= most:
        return text
    head = most // 2
    return text[:head].rstrip() + "…" + text[len(text) - (most - 1 - head) :].lstrip()
