"""The manual, read from the files that ship with Ogive."""

import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, QUrl
from PySide6.QtGui import QImage, QKeySequence, QShortcut, QTextDocument
from PySide6.QtWidgets import QListWidget, QTextBrowser, QWidget

from ogive.gui.widgets.basics import row
from ogive.project.resources import MANUAL

_FIRST = (
    "getting-started",
    "window",
    "plots",
    "data-files",
    "cleaning",
    "fitting",
    "many",
    "discover",
    "shaping",
    "elicitation",
    "workshop",
    "remote-experts",
    "scoring-experts",
    "correlation",
    "arrivals",
    "posteriors",
    "process",
    "uncertainty",
    "deciding",
    "exporting",
    "report",
    "labs",
    "teaching",
)
_BY_PLACE = {
    "start": "getting-started",
    "data": "data-files",
    "refresh": "cleaning",
    "inputs": "exporting",
    "input": "fitting",
    "shape": "shaping",
    "elicit": "elicitation",
    "forms": "remote-experts",
    "weights": "scoring-experts",
    "series": "correlation",
    "posterior": "posteriors",
    "decide": "deciding",
}
_PICTURE_WIDTH = 860
_MARGIN = 16


def anchor_of(heading: str) -> str:
    """What a link calls this heading, as on the sites that show Markdown."""
    return re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-")


def _pages() -> list[Path]:
    """The tasks in the order of the work, then the reference, then the methods."""
    first = [MANUAL / f"{name}.md" for name in _FIRST]
    others = sorted(set(MANUAL.glob("*.md")) - set(first))
    return [*first, *others, *sorted(MANUAL.glob("methods/*.md"))]


def _title(page: Path) -> str:
    title = page.read_text("utf-8").partition("\n")[0].lstrip("# ")
    if page.parent == MANUAL or title.startswith("Methods"):
        return title
    return f"Methods: {title}"


class _Text(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openExternalLinks=True)
        self.document().setDocumentMargin(_MARGIN)
        self.sourceChanged.connect(self._show_heading)

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        found = super().loadResource(kind, name)
        if found is None:
            return None
        if kind == QTextDocument.ResourceType.ImageResource.value:
            return self._narrowed(QImage.fromData(found))
        # Qt loses the first heading of a table that directly follows a block of code.
        return re.sub(r"```\s+\|", "```\n\n&nbsp;\n\n|", found.data().decode())

    def _narrowed(self, picture: QImage) -> QImage:
        """Pictures are of the whole window, and so too wide as they are."""
        ratio = self.devicePixelRatio()
        if picture.width() > _PICTURE_WIDTH:
            smooth = Qt.TransformationMode.SmoothTransformation
            picture = picture.scaledToWidth(round(_PICTURE_WIDTH * ratio), smooth)
            picture.setDevicePixelRatio(ratio)
        return picture

    def _show_heading(self, source: QUrl) -> None:
        """Qt gives Markdown's headings no anchors."""
        block = self.document().begin()
        while source.hasFragment() and block.isValid():
            if block.blockFormat().headingLevel() and anchor_of(block.text()) == source.fragment():
                top = self.document().documentLayout().blockBoundingRect(block).top()
                self.verticalScrollBar().setValue(round(top))
                return
            block = block.next()


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Ogive’s manual")
        self._pages = _pages()
        self.contents, self.text = QListWidget(), _Text()
        self.contents.addItems([_title(page) for page in self._pages])
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.contents.currentRowChanged.connect(
            lambda index: self.text.setSource(QUrl.fromLocalFile(self._pages[index]))
        )
        self.text.historyChanged.connect(self._mark_page)
        QShortcut(QKeySequence.StandardKey.Back, self, self.text.backward)
        self.setLayout(row(self.contents, self.text, margin=6))
        self.resize(self.contents.width() + _PICTURE_WIDTH + 5 * _MARGIN, 640)

    def open_at(self, *places: str) -> None:
        """At the page for the first of these places that has one."""
        pages = (MANUAL / f"{_BY_PLACE.get(place, place)}.md" for place in places)
        self.contents.setCurrentRow(
            next((self._pages.index(page) for page in pages if page in self._pages), 0)
        )
        self.show()
        self.raise_()

    def _mark_page(self) -> None:
        """The list follows a link to another page."""
        page = Path(self.text.source().toLocalFile())
        if page in self._pages:
            with QSignalBlocker(self.contents):
                self.contents.setCurrentRow(self._pages.index(page))
