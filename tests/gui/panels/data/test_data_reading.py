"""Seeing and correcting how a file was read."""

import zipfile

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from ogive.formats.tables import origin

SENSOR = "Sensor 4\n\nday;co\n" + "".join(
    f"{day};{value}\n" for day, value in enumerate(["2,5", "-200", "1,25", "4", "-200", "3,5", "7"])
)


@pytest.fixture
def opened(app, tmp_path):
    def open_text(text, encoding="utf-8"):
        (tmp_path / "a.csv").write_text(text, encoding=encoding)
        app.open(tmp_path / "a.csv")
        return app.page

    return open_text


def table(app):
    return app.project.datasets[-1].table


def write_workbook(path, sheets):
    def rows(lines):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return "".join(f"<table:table-row>{cell.format(x)}</table:table-row>" for x in lines)

    body = "".join(f'<table:table table:name="{n}">{rows(x)}</table:table>' for n, x in sheets)
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest></manifest:manifest>")
        archive.writestr("content.xml", f"<office:spreadsheet>{body}</office:spreadsheet>")


def test_what_was_understood_is_shown(app, opened):
    page = opened(SENSOR)
    assert page.reading.summary == "names in row 3 · decimal comma · semicolons · UTF-8"
    assert "Titles above the table were skipped: row 1." in page.notes.text()
    assert page.column.value == "co"


def test_a_missing_code_is_suggested_and_is_one_undo_step(app, opened):
    opened(SENSOR)
    before = app.project
    assert table(app)["co"].min() == -200
    app.click("Treat -200 as missing")
    assert "2 empty cells (rows 5 and 8)" in app.message.text
    app.trigger("undo")
    assert app.project is before
    assert not app.page.reading.missing.text()


def test_a_column_with_skipped_cells_waits_to_be_seen(app, opened):
    opened("wait\n1\n2\noops\n4\n8\n")
    assert not app.project.inputs
    assert "1 unreadable cell (row 4, such as “oops”)" in app.message.text


def test_an_ambiguous_number_is_asked_about(app, opened):
    page = opened("a;b\n1,234;1\n2,345;2\n")
    assert "1,234;1" in page.lines.toPlainText()
    assert page.lines.isVisible()
    app.click("Decimal comma")
    assert table(app)["a"].tolist() == [1.234, 2.345]
    assert page.table.isVisible()


def test_an_ambiguous_date_is_asked_about_and_can_be_changed(app, opened):
    page = opened("day,x\n03/04/2025,1\n04/04/2025,2\n")
    app.click("Day first")
    assert np.diff(table(app)["day"]) == 86_400
    app.click("How the file was read")
    app.choose(page.reading.choices["dates"], "mdy")
    assert np.diff(table(app)["day"]) == 31 * 86_400


def test_a_file_that_fails_keeps_its_options(app, opened):
    page = opened('a;b\n1;2\n3;"5\n4;6\n')
    assert app.message.level == "error"
    app.choose(page.reading.choices["delimiter"], "")
    assert page.reading.is_open
    assert len(table(app)) == 3


def test_a_failed_correction_leaves_the_table(app, opened):
    page = opened(SENSOR)
    before = app.project
    app.click("How the file was read")
    app.type(page.reading.header, "99")
    assert (app.message.level, page.reading.header.text()) == ("error", "99")
    app.click("Keep the earlier reading")
    assert app.project is before
    assert not page.reading.header.text()


def test_encoding_and_kind_are_corrected(app, opened):
    page = opened("čas,kdo\n2:30,a\n4:10,b\n", "cp1250")
    app.click("How the file was read")
    app.choose(page.reading.choices["encoding"], "cp1250")
    app.choose(page.reading.kind, "minutes")
    assert table(app)["čas"].tolist() == [150, 250]


def test_the_latest_correction_wins_and_keeps_the_one_before(app, opened):
    page = opened(SENSOR)
    steps = app.steps
    page.reading.choices["encoding"].choose("cp1250")
    page.reading.choices["decimal"].choose(",")
    app.settle()
    asked = app.project.datasets[0].origin.asked
    assert (asked.encoding, asked.decimal, app.steps) == ("cp1250", ",", steps + 1)


def test_inputs_are_protected_and_their_fits_dropped_after_reopening(open_app, tmp_path):
    app = open_app()
    app.paste(SENSOR)
    app.click("Fit this column")
    app.answer(tmp_path / "p.ogive")
    app.trigger("save")
    app = open_app()
    app.open(tmp_path / "p.ogive")
    app.show_in_sidebar("Pasted data")
    app.click("How the file was read")
    app.type(app.page.reading.header, "4")
    assert "which input “co” uses" in app.message.text
    app.click("Keep the earlier reading")
    app.type(app.page.reading.missing, "-200")
    assert "earlier fits were dropped" in app.message.text
    assert app.project.inputs[0].comparison is None
    app.trigger("undo")
    assert app.project.inputs[0].comparison


def test_another_sheet_opens_beside_one_that_is_in_use(app, tmp_path):
    sheets = [(name, ["x", *range(low, low + 5)]) for name, low in (("A", 1), ("B", 11))]
    write_workbook(tmp_path / "w.ods", sheets)
    app.open(tmp_path / "w.ods")
    app.page.sheet.setFocus()
    QTest.keyClick(app.page.sheet, Qt.Key.Key_Down)
    app.settle()
    assert [d.name for d in app.project.datasets] == ["B in w.ods"]
    app.click("Fit this column")
    app.show_in_sidebar("B in w.ods")
    app.choose(app.page.sheet, "A")
    assert [d.table["x"][0] for d in app.project.datasets] == [11, 1]


def test_a_large_file_is_read_again_from_disk_unless_it_changed(app, opened, tmp_path, monkeypatch):
    monkeypatch.setattr(origin, "MOST_KEPT_BYTES", 10)
    page = opened(SENSOR)
    assert app.project.datasets[0].origin.content is None
    app.click("Treat -200 as missing")
    assert np.nanmin(table(app)["co"]) == 1.25
    (tmp_path / "a.csv").write_text("x\n1\n")
    app.click("How the file was read")
    app.type(page.reading.missing, "4")
    assert "changed or moved" in app.message.text
