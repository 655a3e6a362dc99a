"""File dialogs that start where the last one ended."""

import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QSettings
from PySide6.QtWidgets import QFileDialog, QWidget

DATA_PATTERNS = "*.csv *.tsv *.txt *.dat *.dst *.xlsx *.xlsm *.xls *.ods *.xes *.parquet"


class Gate(QObject):
    """A window's say on every path that is chosen for writing within it."""

    def __init__(self, window: QWidget, allows: Callable[[Path, bool], bool]) -> None:
        super().__init__(window)
        self.allows = allows


def open_path(parent: QWidget, title: str, kinds: str) -> Path | None:
    dialog = QFileDialog(parent, title, _folder(), f"{kinds};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def save_path(
    parent: QWidget, title: str, name: str, kinds: str, is_project: bool = False
) -> Path | None:
    """None also if the window refuses the path, in which case it has said why."""
    dialog = QFileDialog(parent, title, _folder(), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(name.rpartition(".")[2])
    dialog.selectFile(re.sub(r'[\\/:*?"<>|]', "_", name))
    gate = parent.window().findChild(Gate)
    path = _chosen(dialog)
    return None if path and gate and not gate.allows(path, is_project) else path


def _folder() -> str:
    return str(QSettings().value("folder", str(Path.home())))


def _chosen(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    if path:
        QSettings().setValue("folder", str(path.parent))
    return path
