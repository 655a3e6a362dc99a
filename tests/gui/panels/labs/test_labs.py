import pytest
from driver import LEFT
from PySide6.QtTest import QTest

from ogive import OgiveError
from ogive.project.labs.lab import read_lab
from ogive.runners.home import home


def shape(app):
    yield app.drag(app.tab.cdf, "2", 10, -40)
    for x in (2.2, 4.4):
        QTest.mouseDClick(
            app.tab.cdf.viewport(),
            LEFT,
            pos=app.tab.cdf.axes.pixel(x, float(app.curve.cdf(x))).toPoint(),
        )
    yield app.settle()
    app.show_tab("Fit")
    yield app.click("Fit all")
    yield app.click_cell(app.tab.table, 1)


def fit(app):
    yield app.click("Fit all")
    table = app.tab.table
    yield app.click_cell(
        table,
        next(
            row
            for row in range(table.rowCount())
            if table.item(row, 0).text().lower().endswith("gamma")
        ),
    )
    yield app.show_in_sidebar("Posterior")
    app.choose(app.page.belief.kind, "averaged")
    yield app.show_tab("Families", app.page.bar)


def expert(app):
    yield app.click("Start from expert opinion")
    yield app.choose(app.tab.form.method, "three_point")
    for answer in ("10", "90", "20"):
        app.type(app.tab.stage.answer, answer)
    yield
    yield app.drag(app.tab.stage.pdf, "mode", app.tab.stage.pdf.width() // 3)


def correlation(app):
    yield app.show_in_sidebar("Correlation")
    yield app.type_in_cell(app.tab.table, 0, 1, "0.8")
    yield app.type_in_cell(app.tab.table, 0, 1, "-0.8")
    yield app.choose(app.page.measure, "spearman")
    yield app.type_in_cell(app.tab.table, 0, 2, "0.9")


def arrivals(app):
    yield app.click("Model the arrivals")
    yield app.show_tab("Checks", app.page.bar)
    app.show_tab("Rate", app.page.bar)
    yield app.choose(app.page.settings.method, "eptmp")
    yield app.click("Make a rate table")
    yield app.copy_for("Arena")


def coverage(app):
    app.show_in_sidebar("Uncertainty")
    yield app.click("Run")
    yield app.show_tab("Repeat on fresh data", app.page.bar)
    usual, honest = (len(figure.layers[0].y) for figure in app.page.pane.view.figures)
    assert usual < 20 and honest > 50
    app.type(app.page.design.runs, "8000")
    before = app.project.study.findings[0].intervals["plug_in"]
    yield app.click("Extend")
    after = app.project.study.findings[0].intervals["plug_in"]
    assert (after[2] - after[0]) / (before[2] - before[0]) == pytest.approx(0.5, abs=0.15)
    yield app.show_in_sidebar("Decide")


PLAYS = {
    "1. Shape": shape,
    "2. Fit": fit,
    "3. Triangle": expert,
    "4. Correlation": correlation,
    "5. Arrivals": arrivals,
    "6. Why": coverage,
}


@pytest.mark.parametrize("title", PLAYS)
def test_each_step_ticks_just_when_it_is_done(app, title):
    app.click(title)
    pane = app.window.lab
    assert pane.isVisible() and pane.done == 0
    for count, _ in enumerate(PLAYS[title](app), 1):
        assert pane.done == count
        assert app.window.width() <= 1366 and app.window.height() <= 700
    assert "Done." in pane.text.toPlainText()


def test_an_instructor_adds_a_lab_without_code(open_app):
    (home() / "labs").mkdir(parents=True)
    path = home() / "labs" / "mine.md"
    path.write_text("# My lab\n\n1. Draw <b>one</b>. <!-- done: inputs.count >= 1 -->\n", "utf-16")
    app = open_app()
    app.click("My lab")
    assert "<b>one</b>" in app.window.lab.text.toPlainText()
    app.trigger("draw")
    assert app.window.lab.done == 1
    path.write_text("# My lab\n1. Go. <!-- done: __class__.x = 1 -->", "utf-8")
    with pytest.raises(OgiveError, match="should read like"):
        read_lab(path)
