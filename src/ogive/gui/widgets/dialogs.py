"""File dialogs that start where the last one ended."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

DATA_PATTERNS = "*.csv *.tsv *.txt *.dat *.dst *.xlsx *.xlsm *.xls *.ods *.xes *.parquet"
_DOCUMENT_ENDINGS = {"pdf": (".pdf",), "html": (".html", ".htm")}
"""Under any other ending, the system would not know what opens them."""


class Gate(QObject):
    """A window's say on every path that is chosen for writing within it."""

    def __init__(self, window: QWidget, allows: Callable[[Path, bool], bool]) -> None:
        super().__init__(window)
        self.allows = allows


def open_path(parent: QWidget, title: str, kinds: str) -> Path | None:
    dialog = QFileDialog(parent, title, _folder(), f"{kinds};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return next(iter(_chosen(dialog)), None)


def open_paths(parent: QWidget, title: str, kinds: str) -> list[Path]:
    dialog = QFileDialog(parent, title, _folder(), f"{kinds};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return _chosen(dialog)


def save_path(
    parent: QWidget, title: str, name: str, kinds: str, is_project: bool = False
) -> Path | None:
    """None also if the window refuses the path, in which case it has said why."""
    dialog = QFileDialog(parent, title, _folder(), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    suffix = name.rpartition(".")[2]
    dialog.setDefaultSuffix(suffix)
    dialog.selectFile(re.sub(r'[\\/:*?"<>|]', "_", name))
    gate = parent.window().findChild(Gate)
    if not (typed := next(iter(_chosen(dialog)), None)):
        return None
    path = _with_ending(typed, suffix)
    if gate and not gate.allows(path, is_project):
        return None
    is_unasked = path != typed and path.exists()
    return None if is_unasked and not _may_replace(parent, title, path) else path


def _with_ending(path: Path, suffix: str) -> Path:
    """The ending is added, since what follows a dot may be part of the name, as in "plan 1.2"."""
    endings = _DOCUMENT_ENDINGS.get(suffix)
    if not endings or path.suffix.lower() in endings:
        return path
    return path.with_name(f"{path.name}.{suffix}")


def _may_replace(parent: QWidget, title: str, path: Path) -> bool:
    button = QMessageBox.StandardButton
    box = QMessageBox(QMessageBox.Icon.Warning, title, "", button.Yes | button.No, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"“{path.name}” exists already. Replace it?")
    box.setDefaultButton(button.No)
    answer = box.exec()
    box.deleteLater()
    return answer == button.Yes


def _folder() -> str:
    return str(QSettings().value("folder", str(Path.home())))


def _chosen(dialog: QFileDialog) -> list[Path]:
    paths = list(map(Path, dialog.selectedFiles())) if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        QSettings().setValue("folder", str(paths[0].parent))
    return paths
