"""A figure as SVG, without Qt. It keeps to SVG Tiny, which has no clipping, for the PDF's sake."""

import html
import math
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ogive.core.arrays import FloatArray, floats
from ogive.views.plots.layers import (
    FAINT_OPACITY,
    SERIES,
    UNDER_OPACITY,
    Band,
    Bars,
    Caption,
    Figure,
    Ink,
    Layer,
    Line,
    Points,
    Spans,
)
from ogive.views.plots.legends import SWATCH, legend_entries, rows_below_title, shortened
from ogive.views.plots.scales import position, positions
from ogive.views.plots.ticks import x_ticks, y_ticks

_NEUTRAL = {"data": "#6b7480", "guide": "#8a929c", "text": "#1c2128"}
_QUIET, _AXIS, _GRID = "#626b76", "#c9ced6", "#eceef1"
_MOST_POINTS = 5000
_OUTLINE_WIDTH, _OUTLINE_HEIGHT = 50, 12
_LETTER = 6.2
"""A generous width of one, in pixels."""


def figure_svg(figure: Figure, width: int, height: int) -> str:
    page = _Page(figure, width, height)
    body = "".join(
        [
            *page.grid(),
            *(part for layer in figure.layers for part in page.layer(layer)),
            *page.frame(),
            *page.legend(),
        ]
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" role="img" font-family="sans-serif" font-size="11">'
        f"<title>{html.escape(figure.title)}</title>{body}</svg>"
    )


def outline_svg(heights: Sequence[float], as_bars: bool, ink: Ink) -> str:
    """A picture for a line of a table, from evenly spaced heights between 0 and 1."""
    if not heights:
        return ""
    width, height = _OUTLINE_WIDTH, _OUTLINE_HEIGHT
    step, tops = width / len(heights), [height * (1 - each) for each in heights]
    if as_bars:
        bar = 0.75 * step
        path = "".join(
            f"M{i * step:.1f} {height}V{top:.1f}h{bar:.1f}V{height}Z" for i, top in enumerate(tops)
        )
    else:
        along = "".join(f"L{(i + 0.5) * step:.1f} {top:.1f}" for i, top in enumerate(tops))
        path = f"M0 {height}V{tops[0]:.1f}{along}H{width}V{height}Z"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}"><path d="{path}" fill="{_colour(ink)}" fill-opacity="0.6"/></svg>'
    )


def svg_size(svg: str) -> tuple[int, int]:
    """Of a picture that was written here."""
    box = re.search(r'viewBox="0 0 (\d+) (\d+)"', svg)
    assert box
    return int(box[1]), int(box[2])


class _Page:
    def __init__(self, figure: Figure, width: int, height: int) -> None:
        self._figure, self._width, self._height = figure, width, height
        self._entries = legend_entries(
            figure, width - 20, 1.15 * _LETTER * len(figure.title), lambda text: _LETTER * len(text)
        )
        self._top = 28 + 14 * rows_below_title(self._entries)
        self._bottom = height - (8 if figure.bare else 36)
        self._up = y_ticks(figure, figure.y_range, (self._bottom - self._top) / 14)
        widest = max([4, *(len(shortened(tick.text, 30)) for tick in self._up)])
        margin = 24 if figure.y_label else 10
        self._left = 8 if figure.bare else margin + _LETTER * widest
        self._right = width - 18
        self._across = x_ticks(figure, figure.x_range, (self._right - self._left) / _LETTER)

    def grid(self) -> Iterator[str]:
        if self._figure.bare:
            return
        steps = [
            f"M{self._x(t.value):.1f} {self._top}V{self._bottom}" for t in self._across if t.ruled
        ]
        steps += [
            f"M{self._left} {self._y(t.value):.1f}H{self._right}" for t in self._up if t.ruled
        ]
        if steps:
            yield f'<path d="{"".join(steps)}" fill="none" stroke="{_GRID}"/>'

    def layer(self, layer: Layer) -> Iterator[str]:
        colour = _colour(layer.ink)
        match layer:
            case Line():
                if layer.filled and len(layer.x):
                    under = self._path(np.pad(layer.x, 1, "edge"), np.pad(layer.y, 1))
                    yield f'<path d="{under}Z" fill="{colour}" fill-opacity="{UNDER_OPACITY}"/>'
                yield f'<path d="{self._path(layer.x, layer.y)}" {_stroke(layer)}/>'
            case Band():
                outline = self._path(
                    np.append(layer.x, layer.x[::-1]), np.append(layer.low, layer.high[::-1])
                )
                yield f'<path d="{outline}Z" fill="{colour}" fill-opacity="0.25"/>'
            case Bars():
                yield from self._boxes(
                    layer.edges[:-1], layer.edges[1:], 0 * layer.heights, layer.heights, layer.ink
                )
            case Spans():
                half = min(
                    layer.height / 2,
                    11 * float(np.ptp(self._figure.y_range)) / (self._bottom - self._top),
                )
                yield from self._boxes(
                    layer.low, layer.high, layer.y - half, layer.y + half, layer.ink
                )
            case Points():
                # One layer may hold panel after panel, so it is thinned all along.
                count = len(layer.x)
                kept = np.linspace(0, count - 1, min(count, _MOST_POINTS)).round().astype(int)
                for x, y in zip(*self._pixels(layer.x[kept], layer.y[kept]), strict=True):
                    if math.isfinite(x + y):
                        yield (
                            f'<circle cx="{x:.1f}" cy="{y:.1f}" '
                            f'r="{max(layer.size, 3) / 2.4:.1f}" fill="{colour}"/>'
                        )
            case Caption():
                (x,), (y,) = self._pixels(floats([layer.x]), floats([layer.y]))
                if layer.backed:
                    half = _LETTER * len(layer.text) / 2 + 2
                    yield (
                        f'<rect x="{x - half:.1f}" y="{y - 6:.1f}" width="{2 * half:.1f}" '
                        'height="12" fill="#fff"/>'
                    )
                yield _text(x, y + 4, layer.text, colour=colour)

    def frame(self) -> Iterator[str]:
        """White margins hide what lies outside the axes."""
        figure = self._figure
        left = self._left
        right = self._right
        top = self._top
        bottom = self._bottom
        yield (
            f'<path d="M0 0H{self._width}V{self._height}H0ZM{left} {top}V{bottom}H{right}V{top}Z" '
            'fill="#fff" fill-rule="evenodd"/>'
        )
        yield _text(2, 14, figure.title, "start", extra=' font-weight="bold"')
        if figure.bare:
            return
        if not figure.y_marks:  # tiles have outlines of their own
            yield f'<path d="M{left} {bottom}H{right}" fill="none" stroke="{_AXIS}"/>'
        for tick in self._across:
            if tick.text:
                x = min(self._x(tick.value), self._width - _LETTER * len(tick.text) / 2)
                yield _text(x, bottom + 14, tick.text, colour=_QUIET)
        for tick in self._up:
            yield _text(left - 5, self._y(tick.value) + 4, shortened(tick.text, 30), "end", _QUIET)
        yield _text(
            (left + right) / 2,
            self._height - 5,
            shortened(figure.x_title, int((right - left) / _LETTER)),
            colour=_QUIET,
        )
        yield _text(
            -(top + bottom) / 2,
            11,
            shortened(figure.y_label, int((bottom - top + 24) / _LETTER)),
            colour=_QUIET,
            extra=' transform="rotate(-90)"',
        )

    def legend(self) -> Iterator[str]:
        for layer, text, left, row in self._entries:
            x, y = 2 + left, 10 + 14 * row
            if isinstance(layer, Points):
                yield f'<circle cx="{x + 11:.1f}" cy="{y}" r="3" fill="{_colour(layer.ink)}"/>'
            elif isinstance(layer, Line):
                yield f'<path d="M{x:.1f} {y}h14" {_stroke(layer)}/>'
            elif layer:
                opacity = 0.25 if isinstance(layer, Band) or layer.ink == "data" else 0.8
                yield (
                    f'<rect x="{x:.1f}" y="{y - 4}" width="14" height="8" '
                    f'fill="{_colour(layer.ink)}" fill-opacity="{opacity}"/>'
                )
            yield _text(x + SWATCH - 2, y + 4, text, "start", _QUIET)

    def _x(self, value: float) -> float:
        return float(self._pixels(floats([value]), floats([0]))[0][0])

    def _y(self, value: float) -> float:
        return float(self._pixels(floats([1]), floats([value]))[1][0])

    def _pixels(self, x: FloatArray, y: FloatArray) -> tuple[FloatArray, FloatArray]:
        figure = self._figure
        (low, high) = positions(figure.x_range, figure.x_log)
        (floor, ceiling) = figure.y_range
        x = position(x, figure.x_log)
        with np.errstate(over="ignore"):  # what is that far out is clipped
            across = self._left + (x - low) / (high - low) * (self._right - self._left)
            down = self._bottom - (y - floor) / (ceiling - floor) * (self._bottom - self._top)
        return np.clip(across, 4, self._width - 4), np.clip(down, 4, self._height - 4)

    def _path(self, x: FloatArray, y: FloatArray) -> str:
        steps, pen_up = [], True
        for across, down in zip(*(part.tolist() for part in self._pixels(x, y)), strict=True):
            if math.isfinite(across + down):
                steps.append(f"{'M' if pen_up else 'L'}{across:.1f} {down:.1f}")
            pen_up = not math.isfinite(across + down)
        return "".join(steps)

    def _boxes(
        self, left: FloatArray, right: FloatArray, low: FloatArray, high: FloatArray, ink: Ink
    ) -> Iterator[str]:
        for x, top, end, bottom in zip(
            *self._pixels(left, high), *self._pixels(right, low), strict=True
        ):
            yield (
                f'<rect x="{x:.1f}" y="{top:.1f}" width="{max(end - x - 0.6, 0.8):.1f}" '
                f'height="{max(bottom - top, 0):.1f}" fill="{_colour(ink)}" '
                f'fill-opacity="{0.25 if ink == "data" else 0.8}"/>'
            )


def _text(
    x: float,
    y: float,
    words: str,
    anchor: str = "middle",
    colour: str = _NEUTRAL["text"],
    extra: str = "",
) -> str:
    printable = "".join(letter if letter.isprintable() else " " for letter in words)
    return (
        f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" '
        f'fill="{colour}"{extra}>{html.escape(printable)}</text>'
    )


def _stroke(line: Line) -> str:
    dashes = ' stroke-dasharray="6 4"' if line.dashed else ""
    return (
        f'fill="none" stroke="{_colour(line.ink)}" stroke-width="{1 if line.thin else 2}" '
        f'stroke-opacity="{FAINT_OPACITY if line.faint else 1}"{dashes}'
    )


def _colour(ink: Ink) -> str:
    if isinstance(ink, str):
        return _NEUTRAL[ink]
    if ink == 0:
        return SERIES[0]
    return SERIES[(ink - 1) % (len(SERIES) - 1) + 1]
