from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from ogive.project.report import ReportSettings


def test_the_choices_are_written_kept_and_undone(geyser, tmp_path):
    def choose():
        dialog = QApplication.activeModalWidget()
        dialog.title.setText("Old Faithful, for the park")
        dialog.notes.setPlainText("August only.")
        dialog.sections["posterior"].click()
        dialog.target.setCurrentText("Simio")
        geyser.answer("Choose a file…", tmp_path / "report.html")

    QTimer.singleShot(0, choose)
    geyser.trigger("report html")
    html = (tmp_path / "report.html").read_text("utf-8")
    assert "for the park" in html and "August only." in html and "Expressions for Simio" in html
    assert "How unsure" not in html and geyser.project.report.omitted == ("posterior",)
    geyser.trigger("undo")
    assert geyser.project.report == ReportSettings()
