import numpy as np
from driver import LEFT
from months import month
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from ogive.gui.document import Place


def test_rows_are_left_out_and_put_back_and_next_month_is_one_step(app, tmp_path):
    (tmp_path / "april.csv").write_text(month(4, rate=8, longer=1.6))
    app.paste(month(3, rate=8))
    page = app.page
    app.choose(page.column, "out")
    app.click("Use out − in")
    app.click("Fit this column")
    app.workspace.go(Place("data", "1"))
    size = len(app.project.datasets[0].table)
    assert "3 durations are negative" in app.message.text
    app.click("Leave them out")
    assert "Left out 3 values. Refitted" in app.message.text

    header, numbers = page.table.horizontalHeader(), page.table.verticalHeader()
    for _ in range(2):
        spot = QPoint(header.sectionViewportPosition(4) + 20, 9)
        QTest.mouseClick(header.viewport(), LEFT, pos=spot)
    longest, steps = (
        np.nanmax(app.project.datasets[0].table["out − in"]),
        app.workspace.document.history,
    )
    count = steps.index()
    QTest.mouseClick(numbers.viewport(), LEFT, pos=QPoint(10, 8))
    assert app.project.inputs[0].fits_are_stale
    app.settle()
    assert steps.index() == count + 1
    assert np.nanmax(app.project.datasets[0].table["out − in"]) < longest
    assert app.project.inputs[0].origin.startswith(f"Fitted to {size - 4} values")
    assert page.table.model().index(0, 0).data(Qt.ItemDataRole.FontRole).italic()

    QTest.mouseClick(page.plot.viewport(), LEFT, pos=page.plot.axes.pixel(20, 0.01).toPoint())
    assert app.message.text.startswith("This bar holds")
    page.left_out.lines.cellWidget(1, 1).click()
    app.settle()
    assert len(app.project.datasets[0].table) == size
    assert app.project.inputs[0].origin.startswith(f"Fitted to {size - 3} values")
    assert (app.window.width(), app.window.height()) == (1366, 700)

    before = app.project
    app.workspace.go(Place("refresh", "1"))
    app.answer(tmp_path / "april.csv")
    app.click("Replace with a file")
    assert app.page.answer.result.lead == "1 of 1 moved beyond chance"
    assert app.project.inputs[0].distribution.moments().mean > 30
    app.trigger("undo")
    assert app.project is before
