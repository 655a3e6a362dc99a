"""Finding room for the labels of marks on a plot."""

from collections.abc import Iterable, Iterator

from PySide6.QtCore import QPointF, QRectF, QSizeF

_GAP = 8
_TIERS = 2
"""Any further off, a label would seem to belong to another mark."""


class LabelRoom:
    """Hands out places within an area that cover neither the marks nor each other."""

    def __init__(self, area: QRectF, marks: Iterable[QRectF]) -> None:
        self._area, self._taken = area, list(marks)

    def place(self, mark: QPointF, size: QSizeF) -> QRectF | None:
        """The nearest free place, or none: a label that is left out shows under the mouse."""
        for box in _around(mark, size):
            if self._area.contains(box) and not any(map(box.intersects, self._taken)):
                self._taken.append(box)
                return box
        return None


def _around(mark: QPointF, size: QSizeF) -> Iterator[QRectF]:
    """Upper left first and lower right next, since a CDF runs through the other two corners."""
    width, height = size.width(), size.height()
    left, right = mark.x() - _GAP - width, mark.x() + _GAP
    for tier in range(_TIERS):
        above, below = mark.y() - 3 - (tier + 1) * height, mark.y() + 3 + tier * height
        for x, y in ((left, above), (right, below), (right, above), (left, below)):
            yield QRectF(x, y, width, height)
        if tier == 0:
            yield QRectF(mark.x() - width / 2, mark.y() - _GAP - height, width, height)
