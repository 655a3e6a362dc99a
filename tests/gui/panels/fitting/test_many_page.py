"""From a pasted table to an input for each pool."""

from clinic_log import as_text, clinic_columns
from PySide6.QtCore import Qt

from ogive.gui.document import Place


def test_ticked_columns_and_changed_pools_become_inputs_in_one_step(app):
    app.paste(as_text(clinic_columns(450)))
    many = Place("many", app.project.datasets[0].id)
    app.workspace.go(many)
    app.settle()
    page, groups = app.page, app.page.groups
    assert groups.answer.result.lead == "Care (min) differs by Class"

    page.every.click()
    page.every.click()
    assert not page.make.isEnabled()
    line = list(page.board.entries).index("Check")
    app.click_cell(page.columns, line, 1)
    page.columns.cell(line, 0).setCheckState(Qt.CheckState.Checked)
    app.choose(groups.by, "Class")
    assert page.make.text() == "Make 1 input"
    app.choose(groups.by, "Shift")
    app.click("Separate all")
    assert page.make.text() == "Make 3 inputs"
    app.click("As proposed")
    assert page.make.text() == "Make 2 inputs"
    app.click_cell(groups.table, 1)
    app.click_cell(groups.table, 2, modifier=Qt.KeyboardModifier.ControlModifier)
    app.click("Pool these")

    steps = app.steps
    app.click("Make 2 inputs")
    assert app.project.names == ["Check (Shift Day)", "Check (Shift Evening, Night)"]
    assert all(item.distribution for item in app.project.inputs)
    assert (app.workspace.place.page, app.steps) == ("inputs", steps + 1)
    app.trigger("undo")
    assert (app.project.names, app.workspace.place) == ([], many)
