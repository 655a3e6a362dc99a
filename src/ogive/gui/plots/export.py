"""Copying and saving a plot as a picture."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QBuffer
from PySide6.QtGui import QGuiApplication, QImage, QImageWriter, QPaintDevice, QPainter
from PySide6.QtSvg import QSvgGenerator

from ogive.core.errors import OgiveError
from ogive.formats.atomic import replacing
from ogive.gui import dialogs
from ogive.gui.message import Message
from ogive.gui.workspace import Workspace

if TYPE_CHECKING:
    from ogive.gui.plots.view import FigureView


def copy_picture(view: "FigureView") -> None:
    QGuiApplication.clipboard().setImage(_image(view))


def ask_and_save(view: "FigureView", workspace: Workspace, suffix: str) -> None:
    name, kinds = f"{view.accessibleName()}.{suffix}", f"{suffix.upper()} pictures (*.{suffix})"
    if path := dialogs.save_path(view, "Save the plot", name, kinds):
        try:
            save_picture(view, path)
            workspace.say(Message(f"Saved {path}."))
        except OgiveError as error:
            workspace.complain(error)


def save_picture(view: "FigureView", path: Path) -> None:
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


def _image(view: "FigureView") -> QImage:
    """At twice the screen's size, to stay sharp in a document."""
    image = QImage(view.viewport().size() * 2, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(2)
    _render(view, image)
    return image


def _render(view: "FigureView", device: QPaintDevice) -> None:
    with QPainter(device) as painter:
        view.paint_whole(painter)
