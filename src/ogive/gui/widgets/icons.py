"""Material Design icons by name, from the font that QtAwesome ships.

QtAwesome itself is not imported: through QtPy it would add half as much again to start-up.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QIcon, QPainter, QPixmap

from ogive.gui import theme

SIZE = 18
LABELLED_WIDTH = SIZE + theme.SMALL_GAP
"""With the gap before a label, which Qt does not leave."""


def paint_icon(painter: QPainter, area: QRect, name: str, colour: str) -> None:
    family, codes = _icon_font()
    font = QFont(family)
    font.setPixelSize(area.height())
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    painter.save()
    painter.setFont(font)
    painter.setPen(QColor(colour))
    painter.drawText(area, Qt.AlignmentFlag.AlignCenter, chr(int(codes[name], 16)))
    painter.restore()


def icon(name: str) -> QIcon:
    """In the present theme's colours, so its owner asks again when the palette changes."""
    made, colours = QIcon(), theme.current()
    for mode, colour in (
        (QIcon.Mode.Normal, colours.link),
        (QIcon.Mode.Disabled, colours.disabled),
    ):
        for scale in (1, 2, 3):
            pixmap = QPixmap(LABELLED_WIDTH * scale, SIZE * scale)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                paint_icon(painter, QRect(0, 0, SIZE * scale, SIZE * scale), name, colour)
            made.addPixmap(pixmap, mode)
    return made


@cache
def _icon_font() -> tuple[str, dict[str, str]]:
    """The font's family, and each icon's character in hexadecimal."""
    package = find_spec("qtawesome")
    if package is None or not package.submodule_search_locations:
        raise ModuleNotFoundError("Ogive's icons need QtAwesome: pip install qtawesome")
    folder = Path(package.submodule_search_locations[0]) / "fonts"
    font = next(folder.glob("materialdesignicons6-*.ttf"))
    codes = next(folder.glob("materialdesignicons6-*.json"))
    number = QFontDatabase.addApplicationFontFromData(font.read_bytes())
    return QFontDatabase.applicationFontFamilies(number)[0], json.loads(codes.read_bytes())
