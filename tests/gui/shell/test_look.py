from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from ogive import distribution
from ogive.gui import theme
from ogive.gui.widgets.basics import button
from ogive.project import edits


def row_of(app, text):
    return next(row for row in app.window.sidebar.rows if row.text == text)


def listed(app):
    sidebar = app.window.sidebar
    return [row.text for index, row in enumerate(sidebar.rows) if not sidebar.isRowHidden(index)]


def contrast(first, second):
    """As WCAG 2 defines it."""

    def luminance(colour):
        parts = QColor(colour).getRgbF()[:3]
        r, g, b = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
        return 0.2126 * r + 0.7152 * g + 0.0722 * b

    dark, light = sorted(map(luminance, (first, second)))
    return (light + 0.05) / (dark + 0.05)


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK])
def test_text_stands_out_from_its_ground(colours):
    for ink in (colours.text, colours.faint, colours.link):
        assert min(contrast(ink, colours.base), contrast(ink, colours.window)) >= 4.5
    assert contrast(colours.on_accent, colours.accent) >= 4.5


def test_the_first_window_leaves_room_for_a_title_bar(open_app):
    window = open_app(size=None).window
    assert window.height() + 40 <= window.screen().availableSize().height()


def test_long_names_that_differ_at_their_ends_can_be_told_apart(sketch):
    sidebar, shown = sketch.window.sidebar, set()
    for ending in ("red", "amber", "green", "blue"):
        name = f"Treatment end - Treatment start, on working days at the north site, {ending}"
        sketch.type(sketch.page.inspector.name, name)
        shown.add(tuple(sidebar.painter.lines(row_of(sketch, name))))
        assert sketch.window.header.title.lead == name
    assert len(shown) == 4


def test_rows_grow_when_a_narrower_sidebar_wraps_their_names(sketch):
    sketch.type(sketch.page.inspector.name, "Time in Boston")
    sidebar, splitter = sketch.window.sidebar, sketch.window.sidebar.parent()
    entry = sidebar.findItems("Time in Boston", Qt.MatchFlag.MatchExactly)[0]
    before = sidebar.visualItemRect(entry).height()
    splitter.setSizes([140, 1200])
    sketch.settle()
    assert sidebar.visualItemRect(entry).height() > before


def test_a_folded_group_shows_only_the_current_page(sketch):
    sketch.trigger("duplicate")
    sketch.show_in_sidebar("Inputs")
    current = sketch.workspace.input.name
    assert listed(sketch)[:5] == ["Start", "Inputs (2)", "All inputs", current, "Analyses"]
    QTest.keyClick(sketch.window.sidebar, Qt.Key.Key_Right)
    assert listed(sketch)[1:4] == ["Inputs", "All inputs", "input"]


def test_an_input_is_marked_by_its_checks_and_then_as_stale(geyser):
    assert row_of(geyser, "eruptions").mark.state == "warning"  # each depends on the last
    item = geyser.workspace.input
    rounded = replace(item.data, rounding=0.5)
    geyser.workspace.edit("round", lambda p: edits.change_input(p, item.id, data=rounded))
    assert row_of(geyser, "eruptions").mark.state == "stale"


def test_a_curve_that_gives_negative_times_is_marked(app):
    normal = distribution("normal", mean=1, sd=2)
    app.workspace.edit("add", lambda p: edits.add_input(p, "wait", unit="min", distribution=normal))
    app.wait_until(lambda: row_of(app, "wait").mark.state == "warning", 20)
    assert "negative" in row_of(app, "wait").mark.reason


def test_a_study_is_marked_done_and_then_stale(app):
    def wait_for(state):
        app.wait_until(lambda: (row_of(app, "Uncertainty").mark or [""])[0] == state, 10)

    app.click("A queue")
    assert row_of(app, "Uncertainty").mark is None
    app.type(app.page.design.runs, "200")
    app.click("Run")
    wait_for("done")
    app.workspace.edit("reseed", lambda project: replace(project, seed=project.seed + 1))
    wait_for("stale")


@pytest.mark.parametrize("percentiles", ["5 50 95", "10 90"])
def test_the_inspector_leads_with_the_median(geyser, percentiles):
    geyser.type(geyser.page.inspector.percentiles, percentiles)
    value, unit = geyser.page.inspector.answer.result.lead.split()
    assert (float(geyser.curve.cdf(float(value))), unit) == (pytest.approx(0.5, abs=0.01), "min")


def test_a_pages_primary_button_is_beside_its_title_only_on_that_page(app):
    app.page.primary_button = made = button("Go", print, look="primary")
    app.show_in_sidebar("Decide")
    app.show_in_sidebar("Start")
    assert app.button("Go", app.window.header) is made
    app.show_in_sidebar("Decide")
    assert not made.isVisible()


def test_the_export_menu_copies_the_input(sketch):
    entries = sketch.window.menus.export.actions()
    targets = next(each for each in entries if "this input" in each.text()).menu()
    targets.aboutToShow.emit()
    QApplication.clipboard().clear()
    targets.actions()[0].trigger()
    sketch.settle()
    assert QApplication.clipboard().text() == sketch.copy_for(targets.actions()[0].text()) != ""
