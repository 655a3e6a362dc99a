import gc
import os
import subprocess
import sys
import weakref
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from scenes import cut_off

import ogive
from ogive.gui import theme
from ogive.gui.plots.export import save_picture
from ogive.gui.widgets.tables import copy_table
from ogive.views.message import Message


def test_from_a_file_to_variates_and_back(open_app, examples, tmp_path, capsys):
    app = open_app()
    app.answer(examples / "faithful.csv")
    app.click("Open data")
    app.click("Fit this column")
    assert app.curve.family == "bezier"
    app.show_tab("Shape")
    app.drag(app.tab.cdf, "4", 10, 10)
    app.answer(tmp_path / "geyser")
    app.trigger("save")
    assert not app.window.isWindowModified()

    again = open_app()
    again.click("geyser.ogive")  # among the recent projects
    assert again.curve == app.curve
    again.answer("Choose a file", tmp_path / "v.csv")
    again.click("Save random values…")
    assert len(ogive.read_table(tmp_path / "v.csv")) == 10_000
    from ogive.cli.main import run

    run(["sample", str(tmp_path / "geyser.ogive"), "-n", "10000"])
    assert capsys.readouterr().out == (tmp_path / "v.csv").read_text()


def test_a_dropped_file_and_a_pasted_column_are_fitted(app, examples):
    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(examples / "aircondit.csv")])
    app.window.dropEvent(
        QDropEvent(
            QPointF(),
            Qt.DropAction.CopyAction,
            dropped,
            Qt.MouseButton.NoButton,
            Qt.KeyboardModifier.NoModifier,
        )
    )
    app.settle()
    app.paste("wait\n" + "\n".join(str(1.5**k) for k in range(12)))
    assert [(item.name, bool(item.distribution)) for item in app.project.inputs] == [
        ("hours", True),
        ("wait", True),
    ]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.csv", "", "empty"),
        ("a.csv", "who\nann\nbob\n", "holds text"),
        ("a.csv", "x\n2\n2\n2\n", "constant"),
        ("a.csv", "x\n2\n", "Too few values"),
        ("a.ogive", "not a zip", "damaged"),
    ],
)
def test_a_bad_file_is_explained_and_nothing_is_lost(sketch, tmp_path, name, content, cause):
    inputs = sketch.project.inputs
    (tmp_path / name).write_text(content)
    sketch.open(tmp_path / name)
    assert cause in sketch.message.text
    assert sketch.message.level == "error"
    assert sketch.project.inputs == inputs


def test_unsaved_work_is_asked_about(sketch, tmp_path):
    sketch.answer("Cancel")
    assert not sketch.window.close()
    sketch.answer("Save", tmp_path / "kept.ogive")
    sketch.trigger("new")
    assert not sketch.project.inputs
    assert len(ogive.open_project(tmp_path / "kept.ogive").inputs) == 1
    sketch.trigger("draw")
    sketch.answer("Discard")
    assert sketch.window.close()


def test_a_failed_save_keeps_the_window_open(sketch, tmp_path):
    sketch.workspace.document.path = tmp_path / "gone" / "p.ogive"
    sketch.answer("Save")
    assert not sketch.window.close()
    assert "Cannot write" in sketch.message.text
    sketch.answer(tmp_path / "p.ogive")
    sketch.click("Save elsewhere")
    assert ogive.open_project(tmp_path / "p.ogive").inputs == sketch.project.inputs


def test_geometry_is_remembered(open_app):
    first = open_app().window
    first.resize(first.width(), 640)
    first.close()
    assert open_app(size=None).window.height() == 640


def test_undo_returns_to_where_the_edit_was_made(geyser):
    geyser.type(geyser.page.inspector.name, "burst")
    geyser.show_in_sidebar("Start")
    geyser.trigger("undo")
    assert geyser.page.inspector.name.text() == geyser.workspace.input.name == "eruptions"


def test_deleting_data_keeps_the_curve_and_can_be_undone(geyser):
    before = geyser.project
    geyser.show_in_sidebar("faithful.csv")
    geyser.trigger("delete")
    assert (geyser.curve, geyser.workspace.input.data) == (before.inputs[0].distribution, None)
    geyser.trigger("undo")
    assert geyser.project is before


def test_names_are_unique_and_percentiles_are_chosen(sketch):
    sketch.trigger("duplicate")
    sketch.type(sketch.page.inspector.name, "input")
    assert "already called" in sketch.message.text
    sketch.type(sketch.page.inspector.percentiles, "2,5 50, 99%")
    assert sketch.workspace.input.percentiles == (2.5, 50, 99)


def test_plots_and_tables_leave_the_window_with_text_as_text(geyser, tmp_path):
    geyser.type(geyser.page.inspector.name, "<b>x</b> & y")
    save_picture(geyser.tab.views.left, tmp_path / "a.svg")
    save_picture(geyser.tab.views.left, tmp_path / "a.png")
    assert "<b>x</b> & y (min)" in "".join(
        ElementTree.parse(tmp_path / "a.svg").getroot().itertext()
    )
    assert QImage(str(tmp_path / "a.png")).width() == 2 * geyser.tab.views.left.viewport().width()
    copy_table(geyser.page.inspector.statistics, whole=True)
    assert QApplication.clipboard().text().splitlines()[1].split("\t")[::2] == ["Mean", "3.488"]


def test_plots_follow_the_theme(geyser):
    for choice, colours in (("dark", theme.DARK), ("light", theme.LIGHT)):
        geyser.trigger(choice)
        assert geyser.tab.views.right.grab().toImage().pixelColor(3, 3).name() == colours.base


def test_the_window_shows_before_scipy_loads_and_exits_cleanly_while_busy(tmp_path):
    code = """
import sys
from PySide6.QtCore import QTimer
from ogive.gui import startup
from ogive.gui.background import warmup
application, window = startup.open_window()
assert not {"scipy", "numba", "pyqtgraph"} & set(sys.modules)
def busy(job):
    while True:
        job(0.5)
window.workspace.run("busy", "Busy", busy, print)
QTimer.singleShot(300, window.close)
status = application.exec()
warmup.finish()
sys.exit(status)
"""
    environment = {**os.environ, "XDG_CONFIG_HOME": str(tmp_path), "XDG_DATA_HOME": str(tmp_path)}
    ended = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, timeout=120
    )
    assert ended.returncode == 0, ended.stderr
    assert b"Traceback" not in ended.stderr


def test_every_page_fits_a_small_laptop(geyser):
    """1366×768 leaves about 700 pixels under a title bar and above a task bar."""
    for index in range(geyser.page.tabs.count()):
        geyser.page.tabs.setCurrentIndex(index)
    geyser.show_in_sidebar("Start")
    geyser.click("New York")
    sidebar = geyser.window.sidebar
    for row in range(sidebar.count()):
        sidebar.setCurrentRow(row)
        geyser.settle()
        least = geyser.window.minimumSizeHint()
        assert least.width() <= 1366 and least.height() <= 700, sidebar.item(row).text()


def test_saving_takes_in_what_is_typed_but_not_entered(sketch, tmp_path):
    sketch.answer(tmp_path / "typed.ogive")
    sketch.trigger("save")
    sketch.wait_until(lambda: sketch.window.activateWindow() or sketch.window.isActiveWindow())
    sketch.page.inspector.unit.setFocus()
    QTest.keyClicks(sketch.page.inspector.unit, "min")
    sketch.trigger("save")
    assert ogive.open_project(tmp_path / "typed.ogive").inputs[0].unit == "min"
    assert sketch.page.inspector.unit.hasFocus()


def test_a_sentence_that_its_button_squeezes_gets_a_third_line(app):
    words, usual = "A sentence of some length. ", app.window.message_bar.height()
    fitting = (
        1.9 * app.window.message_bar.width() / app.window.fontMetrics().horizontalAdvance(words)
    )
    app.workspace.say(Message(words * int(fitting), offers=(("A wide button " * 3, print),)))
    app.wait_until(lambda: app.window.message_bar.height() > usual, 10)


def test_a_long_sentence_takes_its_room_from_the_plots(app):
    app.trigger("elicit")
    least, usual = app.window.minimumSizeHint(), app.window.message_bar.height()
    app.type(app.tab.identity.name, "a very long name " * 10)
    app.workspace.say(Message("A very long sentence. " * 30))
    app.wait_until(lambda: app.window.message_bar.height() > usual)
    assert app.window.minimumSizeHint().height() == least.height()
    assert not cut_off(app.window)


def test_a_closed_projects_data_are_let_go(app):
    app.click("New York")
    for page in ("airquality.csv", "ozone", "Posterior", "Correlation", "Uncertainty"):
        app.show_in_sidebar(page)
    app.click("A formula")
    app.type(app.page.design.runs, "100")
    app.click("Run")
    app.show_in_sidebar("Decide")
    kept = [weakref.ref(each) for each in (app.project.datasets[0].table, app.project.study)]
    app.answer("Discard")
    app.trigger("new")
    gc.collect()
    assert [each() for each in kept] == [None, None]


def test_half_typed_text_never_reaches_the_next_input(sketch):
    first, before = sketch.workspace.place, sketch.curve
    sketch.trigger("draw")
    sketch.click("Points and limits")
    table = sketch.tab.points.table
    sketch.click_cell(table, 0, 1)
    QTest.keyClick(table, Qt.Key.Key_F2)
    QTest.keyClicks(table.indexWidget(table.currentIndex()), "1.5")
    sketch.workspace.go(first._replace(tab="fit"))  # as a job that ends may
    sketch.settle()
    assert [item.distribution for item in sketch.project.inputs] == [before, before]
    assert table.indexWidget(table.currentIndex()) is None
    sketch.page.inspector.name.setFocus()
    QTest.keyClicks(sketch.page.inspector.name, "new")
    sketch.workspace.go(first._replace(page="decide", key=""))
    sketch.settle()
    assert sketch.message.level == "info" and sketch.steps == 2
