"""The manual, read from the files that ship with Ogive."""

from PySide6.QtCore import Qt, QUrl
from PySide6.QtWidgets import QListWidget, QTextBrowser, QWidget

from ogive.gui.widgets.basics import row
from ogive.project.resources import MANUAL

_FIRST = (
    "window",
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
    "labs",
    "teaching",
)
_BY_PLACE = {
    "data": "data-files",
    "refresh": "cleaning",
    "inputs": "exporting",
    "input": "fitting",
    "shape": "shaping",
    "elicit": "elicitation",
    "series": "correlation",
    "posterior": "posteriors",
    "decide": "deciding",
}


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Ogive’s manual")
        present = {path.stem for path in MANUAL.glob("*.md")}
        self._names = [name for name in _FIRST if name in present] + sorted(present - set(_FIRST))
        self.contents, self.text = QListWidget(), QTextBrowser(openExternalLinks=True)
        self.contents.addItems(
            [
                (MANUAL / f"{name}.md").read_text("utf-8").partition("\n")[0].lstrip("# ")
                for name in self._names
            ]
        )
        self.contents.setFixedWidth(self.contents.sizeHintForColumn(0) + 24)
        self.contents.currentRowChanged.connect(
            lambda index: self.text.setSource(
                QUrl.fromLocalFile(MANUAL / f"{self._names[index]}.md")
            )
        )
        self.text.document().setDocumentMargin(16)
        self.setLayout(row(self.contents, self.text, margin=6))
        self.resize(980, 640)

    def open_at(self, *places: str) -> None:
        """At the page for the first of these places that has one."""
        names = (_BY_PLACE.get(place, place) for place in places)
        self.contents.setCurrentRow(
            next((self._names.index(name) for name in names if name in self._names), 0)
        )
        self.show()
        self.raise_()
