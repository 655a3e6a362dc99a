import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QPushButton

from ogive.cli.main import run
from ogive.gui.widgets.retyping import Question


def offered(app):
    return [
        button.text()
        for question in app.window.findChildren(Question)
        for button in question.findChildren(QPushButton)
        if button.isVisible()
    ]


@pytest.mark.parametrize(("reading", "value"), [("2500", 2500), ("2.5", 2.5)])
def test_a_cell_asks_and_takes_either_reading(sketch, reading, value):
    sketch.click("Points and limits")
    table = sketch.tab.points.table
    row, column = (0, table.columnCount() - 1) if value > 10 else (0, 1)
    before = sketch.project
    sketch.type_in_cell(table, row, column, "2,500")
    assert sketch.project is before
    assert offered(sketch) == ["2500", "2.5"]
    sketch.click(reading)
    assert sketch.curve.x[column] == pytest.approx(value)


def test_a_field_asks_about_each_unclear_number_of_a_list(sketch):
    field = sketch.page.inspector.percentiles
    sketch.type(field, "2,500 50 92,500")
    assert sketch.workspace.input.percentiles == (5, 50, 95)
    sketch.click("2.5")
    assert offered(sketch) == ["92500", "92.5"]
    sketch.click("92.5")
    assert sketch.workspace.input.percentiles == (2.5, 50, 92.5)
    assert not field.is_refused


def test_escape_withdraws_the_question(sketch):
    field = sketch.page.inspector.percentiles
    sketch.type(field, "2,500")
    QTest.keyClick(field, Qt.Key.Key_Escape)
    assert not offered(sketch)
    assert field.text().split() == ["5", "50", "95"]


def test_leaving_the_page_withdraws_the_question(sketch):
    sketch.type(sketch.page.inspector.percentiles, "2,500")
    sketch.trigger("draw")
    assert not offered(sketch)


def test_the_command_line_refuses(examples, capsys):
    assert run(["fit", str(examples / "aircondit.csv"), "--limits", "0", "1,500"]) != 0
    assert "“1,500” could mean 1500 or 1.5" in capsys.readouterr().err
