import openpyxl
from driver import LEFT
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import ogive
from ogive.gui.document import Place
from ogive.project import edits
from ogive.project.arrivals.edits import add_drawn
from ogive.project.state import Project
from ogive.project.storage.archive import save_project


def test_sixty_inputs_are_listed_copied_saved_and_opened(open_app, tmp_path):
    project = add_drawn(Project())
    for mean in range(1, 61):
        curve = ogive.distribution("exponential", mean=mean)
        project = edits.add_input(project, f"step {mean}", distribution=curve)
    save_project(project, tmp_path / "p.ogive")
    app = open_app()
    app.open(tmp_path / "p.ogive")
    assert app.workspace.place == Place("inputs")
    app.choose(app.page.target, "simio")
    app.click("Copy all for Simio")
    assert "step_60\tRandom.Exponential(60.0)" in QApplication.clipboard().text()
    app.answer(tmp_path / "a.xlsx")
    app.click("Save as workbook")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["Inputs"].max_row == 62
    app.answer(tmp_path / "a.py")
    app.trigger("simpy")
    assert "def step_60(self)" in (tmp_path / "a.py").read_text("utf-8")

    app.click_cell(app.page.table, 40, 1)
    assert app.workspace.input.name == "step 40"
    sidebar, pinned = app.window.sidebar, app.window.sidebar.pinned
    assert 0 < sidebar.visualItemRect(sidebar.currentItem()).bottom() <= pinned.y()
    area = next(at for row, at in pinned.areas.items() if sidebar.rows[row].text == "Arrivals")
    assert pinned.isVisible()
    QTest.mouseClick(pinned, LEFT, pos=area.center())
    app.settle()
    assert app.workspace.place.page == "arrivals"

    app.trigger("copy all r")
    assert "step_1 <- function" in QApplication.clipboard().text()
    again = open_app()
    again.open(tmp_path / "p.ogive")
    assert again.button("Copy all").text() == "Copy all for R"
    again.trigger("manual")
    assert again.window.menus.manual.contents.currentItem().text() == "Exporting"
