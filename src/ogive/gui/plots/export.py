"""Copying and saving a plot as a picture."""

from pathlib import Path
from typing import Protocol

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QGuiApplication, QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QWidget

from ogive.core.errors import OgiveError
from ogive.formats.atomic import replacing
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.views.message import Message


class Paintable(Protocol):
    """What a plot needs in order to be kept as a picture."""

    def accessibleName(self) -> str: ...
    def logicalDpiX(self) -> int: ...
    def viewport(self) -> QWidget: ...
    def paint_whole(self, painter: QPainter) -> None: ...


def copy_picture(view: Paintable) -> None:
    QGuiApplication.clipboard().setImage(_image(view))


def ask_and_save(view: Paintable, workspace: Workspace, suffix: str) -> None:
    name = f"{view.accessibleName()}.{suffix}"
    kinds = f"{suffix.upper()} pictures (*.{suffix})"
    if path := dialogs.save_path(view.viewport(), "Save the plot", name, kinds):
        try:
            save_picture(view, path)
            workspace.say(Message(f"Saved {path}."))
        except OgiveError as error:
            workspace.complain(error)


def save_picture(view: Paintable, path: Path) -> None:
    buffer = QBuffer()
    if path.suffix.lower() == ".svg":
        generator = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the version that can clip
        generator.setOutputDevice(buffer)
        generator.setResolution(view.logicalDpiX())
        generator.setViewBox(view.viewport().rect())
        generator.setTitle(view.accessibleName())
        _render(view, generator)
    else:
        QImageWriter(buffer, b"png").write(_image(view))
    with replacing(path) as stream:
        stream.write(buffer.data().data())


def _image(view: Paintable) -> QImage:
    """At twice the screen's size, to stay sharp in a document."""
    image = QImage(view.viewport().size() * 2, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(2)
    _render(view, image)
    return image


def _render(view: Paintable, device: QPaintDevice) -> None:
    with QPainter(device) as painter:
        view.paint_whole(painter)
