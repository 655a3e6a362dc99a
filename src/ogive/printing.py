"""The report as a PDF. Qt typesets it, and needs no display for that."""

import os
from collections.abc import Iterator, Sequence

from PySide6.QtCore import QBuffer, QByteArray, QMarginsF, QRectF
from PySide6.QtGui import (
    QGuiApplication,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QTextDocument,
)
from PySide6.QtSvg import QSvgRenderer

from ogive.core.progress import Progress, no_progress
from ogive.formats.atomic import replacing
from ogive.views.report.page import STYLE, WIDTH, Block, Heading, pieces

_TABLE_ROWS, _GAP, _ROOM_AFTER_HEADING, _FOOTER = 20, 5, 300, 24
_Piece = QTextDocument | list[QSvgRenderer]


def write_pdf(
    blocks: Sequence[Block], path: str | os.PathLike[str], progress: Progress = no_progress
) -> None:
    if not QGuiApplication.instance():
        QGuiApplication(["ogive", "-platform", "offscreen"])  # for fonts; it lasts as a singleton
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(next(block.text for block in blocks if isinstance(block, Heading)))
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF(16, 16, 16, 16), QPageLayout.Unit.Millimeter)
    with QPainter(writer) as painter:
        scale = writer.width() / WIDTH
        page, y, pages = writer.height() / scale - _FOOTER, 0.0, 1
        painter.scale(scale, scale)
        for piece, height, needed in _measured(blocks):
            progress(1)
            if y and y + needed > page:
                _number(painter, pages, page)
                writer.newPage()
                y, pages = 0, pages + 1
            _draw(painter, piece, y, min(1.0, page / height))
            y += height + _GAP
        _number(painter, pages, page)
    with replacing(path) as stream:
        stream.write(buffer.data().data())


def _measured(blocks: Sequence[Block]) -> Iterator[tuple[_Piece, float, float]]:
    """Each piece with its height, and the room that it needs on the page."""
    for block in blocks:
        for piece in pieces(block, _TABLE_ROWS):
            if isinstance(piece, str):
                document = _document(piece)
                height = document.size().height()
                yield (
                    document,
                    height,
                    height
                    + _ROOM_AFTER_HEADING
                    * (isinstance(block, Heading) and block is not blocks[-2]),
                )
            else:
                pictures = [QSvgRenderer(QByteArray(svg.encode(errors="replace"))) for svg in piece]
                yield pictures, (height := pictures[0].viewBoxF().height() or 1), height


def _number(painter: QPainter, page: int, top: float) -> None:
    _draw(painter, _document(f'<p align="center">{page}</p>'), top + _GAP, 1)


def _document(html: str) -> QTextDocument:
    document = QTextDocument(defaultStyleSheet=STYLE, documentMargin=0)
    document.setHtml(f"<body>{html}</body>")
    document.setTextWidth(WIDTH)
    return document


def _draw(painter: QPainter, piece: _Piece, y: float, shrink: float) -> None:
    painter.save()
    painter.translate(0, y)
    painter.scale(shrink, shrink)
    if isinstance(piece, QTextDocument):
        piece.drawContents(painter)
    else:
        for index, picture in enumerate(piece):
            box = picture.viewBoxF()
            picture.render(painter, QRectF(index * box.width(), 0, box.width(), box.height()))
    painter.restore()
