"""Guesses are stated on the page, and their other readings are a click away."""

from pathlib import Path

import numpy as np

import ogive

FOLDER = Path(__file__).parents[3] / "cli" / "as_saved"


def shown(app):
    return app.project.find_dataset(app.workspace.place.key)


def count(app):
    return np.count_nonzero(~np.isnan(shown(app).table[app.page.column.value]))


def read_another_way(app, text):
    before = app.project
    next(a for a in app.page.other_readings.ways.actions() if text in a.text()).trigger()
    app.wait_until(lambda: app.project is not before)
    app.settle()


def test_breaks_are_left_out_until_they_are_kept(app):
    app.open(FOLDER / "gaps_across_nights.csv")
    assert not app.page.other_readings.isVisible()
    app.click("Use the gaps")
    assert count(app) == 42
    assert "Left out 2 breaks" in app.message.text
    app.click("Keep the breaks")
    assert count(app) == 44
    app.trigger("undo")
    assert count(app) == 42


def test_pooled_sheets_are_saved_and_can_be_parted(app, tmp_path):
    app.open(FOLDER / "sheet_per_day.xlsx")
    read_another_way(app, "Pool the sheets")
    app.answer(tmp_path / "p.ogive")
    app.trigger("save")
    (saved,) = ogive.open_project(tmp_path / "p.ogive").datasets
    assert (saved.table["Service"].sum(), saved.origin.asked.pool) == (2327, "sheets")
    read_another_way(app, "Do not pool")
    assert count(app) == 9


def test_open_files_are_pooled(app):
    app.paste("a,b\n1,2\n3,4\n")
    app.paste("b,a\n6,5\n8,7\n")
    read_another_way(app, "Pool the 2 open files")
    assert shown(app).table["a"].tolist() == [1, 3, 5, 7]


def test_an_outcome_in_words_becomes_censoring(app):
    app.open(FOLDER / "outcome_words.csv")
    app.click("“HUNG UP”")
    assert "13 of them censored" in app.message.text
