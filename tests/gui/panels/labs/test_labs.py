import json
from pathlib import Path

import pytest
from driver import LEFT
from lab_plays import PLAYS, Student
from PySide6.QtCore import QUrl
from PySide6.QtTest import QTest

from ogive.cli.main import run
from ogive.core.uncertainty import repetition
from ogive.core.uncertainty.records import Design
from ogive.gui.panels.labs.marking import GradeSheet
from ogive.project.decision.edits import with_questions
from ogive.project.labs.marking import mark_files
from ogive.project.storage.archive import save_project
from ogive.runners.home import home

FIRST_RELEASE = Path(__file__).with_name("first_release")


def spare_runs(app, monkeypatch):
    """Fewer of those behind the sixty studies, and behind each alternative's share of wins."""
    monkeypatch.setattr(repetition, "_TRUTH", Design("direct", 2000, 80))
    monkeypatch.setattr(repetition, "_STUDY", Design("auto", 120))
    app.workspace.document.restore(with_questions(app.project, win_draws=5))


@pytest.mark.parametrize("title", PLAYS)
def test_a_lab_is_played_to_full_marks(app, title, tmp_path, monkeypatch):
    def fits_the_screen():
        assert app.window.width() <= 1366 and app.window.height() <= 700

    student = Student(app, fits_the_screen)
    student.begin(title, "s1001")
    spare_runs(app, monkeypatch)
    PLAYS[title](student, app)
    assert "Done." in student.pane.text.toPlainText()
    save_project(app.project, path := tmp_path / "work.ogive")
    (row,) = mark_files([path])
    assert row.score == row.out_of >= 5 and not (row.problem or row.notes)


def test_work_outlasts_undo_and_reopening_and_is_handed_in_and_marked(app, tmp_path, capsys):
    given = tmp_path / "given.ogive"
    assert run(["lab", "5", "--student", "s7", "-o", str(given)]) == 0
    app.open(given)
    student, pane = Student(app), app.window.lab
    assert app.window.focusWidget() in pane.box.options.values()
    app.click("Model the arrivals")
    student.say("About")
    app.trigger("undo")
    assert [each.step for each in app.project.lab.entries] == [0, 1]
    assert [each.state for each in pane.outcomes[:3]] == ["late", "undone", "open"]
    app.trigger("redo")
    app.type(pane.box.line, "12")
    assert "not what your project shows" in pane.remark.text()
    app.click("Skip")
    assert pane.pointer.target == "checks" and pane.pointer.isVisible()
    assert pane.done == 2 and "Skipped" in pane.text.toPlainText()
    pane.text.anchorClicked.emit(QUrl("#2"))
    student.say(student.headline())

    app.answer(path := tmp_path / "mine.ogive")
    app.click("Hand in")
    assert path.with_suffix(".pdf").read_bytes().startswith(b"%PDF")
    app.trigger("new")
    assert pane.isHidden() and app.window.sidebar.isVisible()
    app.open(path)
    assert pane.isVisible() and pane.done == 3 and not app.workspace.document.modified

    app.answer(path)
    app.trigger("mark")
    table = app.window.findChild(GradeSheet).table
    assert [table.item(0, column).text() for column in (0, 2, 3)] == ["s7", "2", "5"]
    capsys.readouterr()
    assert run(["mark", str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["students"][0]["score"] == 2


def test_an_instructor_adds_a_lab_without_code(open_app, tmp_path):
    (home() / "labs").mkdir(parents=True)
    path = home() / "labs" / "mine.md"
    path.write_text("# My lab\n\n1. Draw <b>one</b>. <!-- done: inputs.count >= 1 -->\n", "utf-16")
    app = open_app()
    app.click("My lab")
    assert "<b>one</b>" in app.window.lab.text.toPlainText()
    app.trigger("draw")
    app.click("Hand in")
    app.answer(work := tmp_path / "work.ogive")
    app.type(app.window.lab.box.line, "s8")
    assert [(row.student, row.score) for row in mark_files([work])] == [("s8", 1)]


def test_half_written_words_are_saved_and_handed_in(app, tmp_path):
    lab = tmp_path / "mine.md"
    lab.write_text("# Mine\n1. Guess. <!-- predict -->\n2. Why? <!-- words -->\n", "utf-8")
    app.window.files.open_lab(lab, "s9")
    app.settle()
    pane = app.window.lab
    app.type(pane.box.line, "3")
    QTest.keyClicks(app.window.focusWidget(), "Because")
    QTest.qWait(500)
    save_project(app.project, path := tmp_path / "half.ogive")
    app.answer("Discard")
    app.trigger("new")
    app.open(path)
    assert pane.box.answer == "Because"
    app.answer(path := tmp_path / "work.ogive")
    app.click("Hand in")
    assert mark_files([path], lab)[0].outcomes[1].answer == "Because"


def shape(app):
    plot = app.tab.cdf
    app.drag(plot, "2", 10, -40)
    for x in (2.2, 4.4):
        spot = plot.axes.pixel(x, float(app.curve.cdf(x))).toPoint()
        QTest.mouseDClick(plot.viewport(), LEFT, pos=spot)
    app.show_tab("Fit")
    app.click("Fit all")
    app.click_cell(app.tab.table, 1)


def fit(app):
    app.click("Fit all")
    app.click_cell(*Student(app).row("gamma")[:2])
    Student(app).go("Posterior")
    app.choose(app.page.belief.kind, "averaged")
    app.show_tab("Families", app.page.bar)


def expert(app):
    app.click("Start from expert opinion")
    app.choose(app.tab.form.method, "three_point")
    for answer in ("10", "90", "20"):
        app.type(app.tab.stage.answer, answer)
    app.drag(app.tab.stage.pdf, "mode", app.tab.stage.pdf.width() // 3)


def correlation(app):
    Student(app).go("Correlation")
    app.type_in_cell(app.tab.table, 0, 1, "0.8")
    app.type_in_cell(app.tab.table, 0, 1, "-0.8")
    app.choose(app.page.measure, "spearman")
    app.type_in_cell(app.tab.table, 0, 2, "0.9")


def arrivals(app):
    app.click("Model the arrivals")
    app.show_tab("Checks", app.page.bar)
    app.show_tab("Rate", app.page.bar)
    app.choose(app.page.settings.method, "eptmp")
    app.click("Make a rate table")
    app.copy_for("Arena")


@pytest.mark.parametrize("play", [shape, fit, expert, correlation, arrivals])
def test_a_lab_of_the_first_release_still_ticks(app, play):
    """Its sixth takes a minute, and waits for the same sentence as today's sixth."""
    app.window.files.open_lab(next(FIRST_RELEASE.glob(f"*-{play.__name__}.md")))
    app.settle()
    assert app.window.lab.done == 0
    play(app)
    assert app.window.lab.done == len(app.window.lab.lab.steps)
