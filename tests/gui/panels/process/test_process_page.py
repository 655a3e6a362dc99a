from dataclasses import replace

from driver import LEFT
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage
from PySide6.QtTest import QTest

from ogive.core.posterior.belief import Belief
from ogive.gui.plots.export import save_picture
from ogive.project.edits import change_input
from ogive.project.simulation.edits import with_model_changes


def click_station(app, name):
    canvas = app.page.canvas
    centre = canvas.pixel(*canvas.diagram.node(name).box.centre)
    QTest.mouseClick(canvas, LEFT, pos=centre.toPoint())


def build_clinic(app):
    app.show_in_sidebar("Process")
    app.click("Start a process")
    card = app.page.card
    app.type(card.arrivals.field, "6")
    assert "exactly known" in app.message.text
    app.type(card.mix.field, "routine 80, urgent 20")
    app.click("Move up")
    click_station(app, "Station")
    app.type(card.name, "Desk")
    app.type(card.time.field, "1")
    app.click("Add a station")
    assert "“Station” has no time" in app.message.text
    app.type(card.name, "Doctor")
    app.type(card.time.field, "8 +- 4")
    app.type_in_cell(card.route.table, card.route.places.index("Desk"), 1, "10")
    assert app.page.answer.result.lead == "Doctor cannot keep up"
    app.type(card.servers.count, "2")
    card.servers.priority.click()


def with_doubt_and_short_runs(project):
    key = project.input("Time between arrivals").id
    project = change_input(project, key, belief=Belief("parametric", None, 60))
    project = with_model_changes(project, decisions={"cases": 200})
    questions = replace(project.questions, win_draws=0)
    return replace(project, design=replace(project.design, runs=200), questions=questions)


def test_from_nothing_to_where_a_server_should_go(app, tmp_path):
    build_clinic(app)
    page, process = app.page, app.project.model.process
    assert process.priority == ("urgent", "routine")
    assert process.team("Doctor").by_priority
    assert page.canvas.diagram.node("Doctor").details == ["2 servers", "load 74%"]

    before, steps, servers = app.project, app.steps, page.card.servers
    app.choose(servers.hours, "24")
    app.type_in_cell(servers.table, 3, 0, "5")
    assert app.project.model.process.team("Doctor").counts[2:5] == (2, 5, 2)
    app.choose(page.card.kind, "urgent")
    app.type(page.card.time.field, "20")
    assert list(app.project.model.process.station("Doctor").class_times) == ["urgent"]
    for key in (Qt.Key.Key_Left, Qt.Key.Key_Delete):
        QTest.keyClick(page.canvas, key)
    assert [each.name for each in app.project.model.process.stations] == ["Doctor"]
    assert app.steps == steps + 4
    for _ in range(4):
        app.trigger("undo")
    assert app.project == before

    app.workspace.edit("doubt", with_doubt_and_short_runs)
    app.click("Run")
    assert page.answer.result.lead.startswith("mean time in system")
    assert page.canvas.diagram.nodes[0].share > 0.5
    save_picture(page.canvas, tmp_path / "process.png")
    save_picture(page.canvas, tmp_path / "process.svg")
    assert QImage(tmp_path / "process.png").width() == 2 * page.canvas.width()
    assert "Doctor" in (tmp_path / "process.svg").read_text(encoding="utf-8")
    app.answer(tmp_path / "clinic.py")
    app.click("Export as SimPy")
    assert "import simpy" in (tmp_path / "clinic.py").read_text(encoding="utf-8")

    app.click("Compare staffing")
    assert app.page.answer.result.lead == "Alternative 2: +1 at Doctor"
    assert app.message.text.startswith("Add a server at “Doctor”")
    assert "collect more values of Time between arrivals" in app.message.text
    assert "is best on average" not in app.message.text
    app.show_tab("What should I measure", app.page.bar)
    assert "more values of Time between arrivals" in app.message.text
    app.show_in_sidebar("Uncertainty")
    assert app.workspace.place.tab == "result"
    app.show_tab("Model", app.page.bar)
    app.click("Edit it on the Process page")
    assert app.page is page
