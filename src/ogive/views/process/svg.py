"""A process's diagram as SVG, for the window and the report alike."""

import html
import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from ogive.core.process.spec import LEAVES
from ogive.project.process.slots import ARRIVES
from ogive.project.state import Project
from ogive.views.process.arrows import Box, Point
from ogive.views.process.diagram import LINE, Arrow, Diagram, Node, diagram_of
from ogive.views.process.standing import Result, Standing

_UNWRITABLE = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Colours(NamedTuple):
    """Named as in the window's theme. These are for paper."""

    base: str = "#ffffff"
    window: str = "#f2f4f7"
    text: str = "#1c2128"
    faint: str = "#626b76"
    disabled: str = "#a3aab4"
    rule: str = "#e0e4ea"
    accent: str = "#0b6bb3"
    on_accent: str = "#ffffff"
    link: str = "#0b67a6"
    selection: str = "#d5e8f7"
    caution: str = "#b26a00"
    bad: str = "#c8402a"


_PAPER = Colours()


def process_svg(project: Project) -> str:
    """With the loads, and the shares of any study."""
    return diagram_svg(diagram_of(Standing.of(project), Result.of(project, project.study)))


def diagram_svg(diagram: Diagram, colours: Colours = _PAPER, font: str = "sans-serif") -> str:
    width, height = map(round, diagram.size)
    parts = [part for arrow in diagram.arrows for part in _arrow(arrow, colours)]
    parts += [part for node in diagram.nodes for part in _node(node, diagram, colours)]
    for arrow in diagram.arrows:
        if arrow.label:
            (x, y), reach = arrow.label_at, 3.9 * len(arrow.label) + 3
            parts.append(_rectangle(Box(x - reach, y - 7, 2 * reach, 14), 5, colours.base))
            colour = colours.link if arrow.look == "picked" else colours.text
            parts.append(_text((x, y + 4), arrow.label, colour))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
        f'height="{height}" role="img" font-family="{html.escape(font)}" font-size="11">'
        f"<title>The process</title>{''.join(parts)}</svg>"
    )


def _arrow(arrow: Arrow, colours: Colours) -> Iterator[str]:
    colour = {"plain": colours.disabled, "picked": colours.link, "faded": colours.rule}[arrow.look]
    (x0, y0), (x, y) = arrow.path[-2:]
    angle, size = math.atan2(y - y0, x - x0), 6 + arrow.width
    head = [(x - size * math.cos(angle + t), y - size * math.sin(angle + t)) for t in (-0.5, 0.5)]
    neck = x - 5 * math.cos(angle), y - 5 * math.sin(angle)
    yield (
        f'<polyline points="{_points([*arrow.path[:-1], neck])}" fill="none" stroke="{colour}" '
        f'stroke-width="{arrow.width:.1f}" stroke-linejoin="round"/>'
    )
    yield f'<polygon points="{_points([(x, y), *head])}" fill="{colour}"/>'


def _node(node: Node, diagram: Diagram, colours: Colours) -> Iterator[str]:
    box, (middle, level) = node.box, node.box.centre
    if node.name == LEAVES:
        yield _rectangle(box, box.height / 2, colours.window, colours.disabled)
        yield _text((middle, level + 4), node.title[0], colours.text)
        return
    alarm = {"caution": colours.caution, "bad": colours.bad}.get(node.tone)
    is_picked = diagram.picked == (node.name, "")
    outline = alarm or (colours.link if is_picked else colours.disabled)
    fill = colours.selection if is_picked else colours.window
    weight = 2 if is_picked or node.tone == "bad" else 1
    yield _rectangle(box, 18 if node.name == ARRIVES else 6, fill, outline, weight)
    details = list(filter(None, node.details))
    y = level - LINE * (len(node.title) + len(details)) / 2 - 3
    for line in node.title:
        y += LINE
        yield _text(
            (middle, y), line, colours.faint if node.tone == "faint" else colours.text, True
        )
    for line in details:
        y += LINE
        yield _text((middle, y), line, alarm if alarm and line == details[-1] else colours.faint)
    if node.load is not None:
        track = Box(box.left + 8, box.bottom - 6, box.width - 16, 3)
        yield _rectangle(track, 1.5, colours.rule)
        filled = track._replace(width=track.width * min(1.0, node.load))
        yield _rectangle(filled, 1.5, alarm or colours.link)
    if node.share is not None:
        yield from _badge(box, node.share, diagram.stale, colours)


def _badge(box: Box, share: float, stale: bool, colours: Colours) -> Iterator[str]:
    """Large shares stand out, and only they have room for words."""
    text, fill, ink = f"{share:.0%}", colours.selection, colours.text
    if stale:
        text, fill, ink = f"was {text}", colours.rule, colours.faint
    elif share >= 0.095:
        text, fill, ink = f"{text} of uncertainty", colours.accent, colours.on_accent
    width = min(5.6 * len(text) + 16, box.width + 4)
    badge = Box(box.right + 4 - width, box.top - 11, width, 16)
    yield _rectangle(badge, 8, fill)
    yield _text((badge.centre[0], badge.top + 12), text, ink)


def _rectangle(box: Box, radius: float, fill: str, outline: str = "none", weight: int = 1) -> str:
    return (
        f'<rect x="{box.left:.1f}" y="{box.top:.1f}" width="{box.width:.1f}" '
        f'height="{box.height:.1f}" rx="{radius}" fill="{fill}" stroke="{outline}" '
        f'stroke-width="{weight}"/>'
    )


def _text(point: Point, text: str, colour: str, bold: bool = False) -> str:
    weight = ' font-weight="bold"' if bold else ""
    return (
        f'<text x="{point[0]:.1f}" y="{point[1]:.1f}" text-anchor="middle" fill="{colour}"{weight}>'
        f"{html.escape(_UNWRITABLE.sub(' ', text))}</text>"
    )


def _points(points: list[Point]) -> str:
    return " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
