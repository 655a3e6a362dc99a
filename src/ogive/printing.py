"""The report as a PDF. Qt typesets it, and needs no display for that."""

import os
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QBuffer, QByteArray, QMarginsF, QRectF
from PySide6.QtGui import (
    QGuiApplication,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
    QTextTable,
)
from PySide6.QtSvg import QSvgRenderer

from ogive.core.progress import Steps
from ogive.formats.atomic import replacing
from ogive.views.plots.legends import shortened
from ogive.views.report.page import (
    STYLE,
    WIDTH,
    Block,
    Grid,
    Heading,
    Listing,
    Piece,
    footer,
    pieces,
    title_of,
)
from ogive.views.report.svg import svg_size
from ogive.views.view import View

_GAP, _FOOTER = 8, 30
_ABOVE_HEADING = {1: 0, 2: 16, 3: 10}
_FEWEST_ROWS, _MOST_ROWS, _UNPARTED_ROWS = 3, 70, 10
_UNPARTED_SHARE = 0.55
"""A topic that takes no more of a page than this is kept on one."""


@dataclass(frozen=True)
class _Item:
    piece: Piece
    above: float = _GAP
    anchor: str = ""
    leads: bool = False
    """Whether it must share a page with the start of what follows."""

    @cached_property
    def height(self) -> float:
        return _least_height(self.piece)


@dataclass(frozen=True)
class _Placed:
    piece: Piece
    top: float
    shrink: float = 1.0
    rows: tuple[int, int] = (0, 0)
    """Of a table."""


def write_pdf(blocks: Sequence[Block], path: str | os.PathLike[str]) -> None:
    for _ in pdf_steps(blocks, path):
        pass


def pdf_steps(blocks: Sequence[Block], path: str | os.PathLike[str], start: float = 0.0) -> Steps:
    """Writes it a topic or a page at a time. The fraction done runs from `start` to 1."""
    if not QGuiApplication.instance():
        QGuiApplication(["ogive", "-platform", "offscreen"])  # for fonts; it lasts as a singleton
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer, title = QPdfWriter(buffer), title_of(blocks)
    writer.setTitle(title)
    writer.setCreator("Ogive")
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(18, 16, 18, 12), QPageLayout.Unit.Millimeter)
    scale = writer.width() / WIDTH
    layout = Layout(writer.height() / scale - _FOOTER)
    half = (1 - start) / 2
    for fraction in layout.filling(blocks):
        yield start + half * fraction
    with QPainter(writer) as painter:
        painter.scale(scale, scale)
        for number, page in enumerate(layout.pages, 1):
            yield 1 - half + half * number / len(layout.pages)
            if number > 1:
                writer.newPage()
            foot = footer(shortened(title, 90), number, len(layout.pages))
            for placed in (*page, _Placed(foot, layout.height + _GAP)):
                _draw(painter, placed, layout.anchors)
    with replacing(path) as stream:
        stream.write(buffer.data().data())


class Layout:
    """Every piece is placed before any is drawn, so that the contents know their pages."""

    def __init__(self, height: float) -> None:
        self.height, self._top = height, 0.0
        self.pages: list[list[_Placed]] = [[]]
        self.anchors: dict[str, int] = {}

    def filling(self, blocks: Sequence[Block]) -> Steps:
        topics = _topics(blocks)
        for done, topic in enumerate(topics):
            yield done / len(topics)
            items = [item for block in topic for item in _items(block)]
            if isinstance(topic[0], Heading) and topic[0].starts_page:
                self._turn()
            if sum(item.above + item.height for item in items) <= _UNPARTED_SHARE * self.height:
                self._place(items)
                continue
            run: list[_Item] = []
            for item in items:
                run.append(item)
                if not item.leads:
                    self._place(run)
                    run = []
            self._place(run)

    def _place(self, run: list[_Item]) -> None:
        """They start on one page."""
        if self._top + sum(item.above + item.height for item in run) > self.height:
            self._turn()
        for item in run:
            self._top += item.above if self._top else 0
            if isinstance(item.piece, Grid):
                self._place_rows(item.piece)
                continue
            if self._top + item.height > self.height:
                self._turn()
            if item.anchor:
                self.anchors[item.anchor] = len(self.pages)
            self._put(item.piece, item.height)

    def _place_rows(self, grid: Grid) -> None:
        start = 0
        while start < len(grid.entries):
            end = self._last_that_fits(grid, start)
            if end == start and self._top:
                self._turn()
                continue
            end = max(end, start + 1)
            self._put(grid, _rows_height(grid, start, end), (start, end))
            if (start := end) < len(grid.entries):
                self._turn()

    def _last_that_fits(self, grid: Grid, start: int) -> int:
        room, most = self.height - self._top, min(len(grid.entries), start + _MOST_ROWS)
        if _rows_height(grid, start, most) <= room:
            return most
        ends = range(start + 1, most)
        return start + bisect_right(ends, room, key=lambda end: _rows_height(grid, start, end))

    def _put(self, piece: Piece, height: float, rows: tuple[int, int] = (0, 0)) -> None:
        shrink = min(1.0, self.height / (height or 1))
        self.pages[-1].append(_Placed(piece, self._top, shrink, rows))
        self._top += height * shrink

    def _turn(self) -> None:
        if self.pages[-1]:
            self.pages.append([])
        self._top = 0.0


def _topics(blocks: Sequence[Block]) -> list[list[Block]]:
    """Each is a heading, or several in a row, and what stands under it."""
    topics: list[list[Block]] = [[]]
    for block in blocks:
        if isinstance(block, Heading) and topics[-1] and not isinstance(topics[-1][-1], Heading):
            topics.append([])
        topics[-1].append(block)
    return topics


def _items(block: Block) -> list[_Item]:
    found = list(pieces(block, printed=True))
    if isinstance(block, Heading):
        return [_Item(found[0], _GAP + _ABOVE_HEADING[block.level], block.anchor, leads=True)]
    if isinstance(block, Listing):
        return [_Item(found[0], 1)]
    has_caption = isinstance(block, View) and bool(block.sentence) and len(found) > 1
    return [_Item(piece, leads=has_caption and not i) for i, piece in enumerate(found)]


def _least_height(piece: Piece) -> float:
    """A short table stays whole, and a long one may go on overleaf."""
    if isinstance(piece, Grid):
        count = len(piece.entries)
        return _rows_height(piece, 0, count if count <= _UNPARTED_ROWS else _FEWEST_ROWS)
    if isinstance(piece, str):
        return _document(piece).size().height()
    return svg_size(piece[0])[1]


def _rows_height(grid: Grid, start: int, end: int) -> float:
    return _document(grid.html(slice(start, end), {})).size().height()


def _document(html: str) -> QTextDocument:
    document = QTextDocument(defaultStyleSheet=STYLE, documentMargin=0)
    document.setUseDesignMetrics(True)
    document.setHtml(f"<body>{html}</body>")
    document.setTextWidth(WIDTH)
    return document


def _draw(painter: QPainter, placed: _Placed, pages: dict[str, int]) -> None:
    painter.save()
    painter.translate(0, placed.top)
    painter.scale(placed.shrink, placed.shrink)
    piece = placed.piece
    if isinstance(piece, Grid):
        _draw_rows(painter, piece, slice(*placed.rows), pages)
    elif isinstance(piece, str):
        _document(piece).drawContents(painter)
    else:
        for index, svg in enumerate(piece):
            _draw_svg(painter, svg, index * svg_size(svg)[0], 0)
    painter.restore()


def _draw_rows(painter: QPainter, grid: Grid, part: slice, pages: dict[str, int]) -> None:
    document = _document(grid.html(part, pages))
    document.drawContents(painter)
    (table,) = document.rootFrame().childFrames()
    assert isinstance(table, QTextTable)
    for row, entry in enumerate(grid.entries[part], bool(grid.headings)):
        if entry.picture:
            block = table.cellAt(row, 0).firstCursorPosition().block()
            corner = document.documentLayout().blockBoundingRect(block).topLeft()
            _draw_svg(painter, entry.picture, corner.x(), corner.y())


def _draw_svg(painter: QPainter, svg: str, left: float, top: float) -> None:
    picture = QSvgRenderer(QByteArray(svg.encode(errors="replace")))
    picture.render(painter, QRectF(left, top, *svg_size(svg)))
