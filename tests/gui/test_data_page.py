"""Preparing a column for its fit."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import ogive
from ogive.gui.panels.data import glance
from ogive.gui.widgets.tables import copy_table

VISITS = """in,out,kind
08:00,08:30,new
08:10,08:25,old
08:40,09:40,new
09:00,09:12,old
23:50,00:35,new
"""
LIVES = "time,event\n5,1\n7,0\n9,1\n12,1\n20,0\n25,1\n"


def shown(app):
    return app.project.find_dataset(app.workspace.place.key)


def test_a_duration_in_a_chosen_unit_becomes_an_input(app):
    app.paste(VISITS)
    app.click_cell(app.page.table, 0, 1)
    app.click("Durations and gaps")
    app.choose(app.page.new_column.unit, "h")
    app.type(app.page.new_column.name, "stay")
    assert shown(app).table["stay"].tolist() == [0.5, 0.25, 1, 0.2, 0.75]
    app.click("Fit this column")
    assert app.workspace.input.axis_label == "stay (h)"
    app.show_in_sidebar("Pasted data")
    app.click("Remove")
    assert "is used by “stay”" in app.message.text


def test_gaps_are_offered_for_timestamps_in_any_order(app):
    app.paste("at\n2025-01-01 09:00\n2025-01-01 08:30\n2025-01-01 08:20\n")
    assert app.page.fit_button.text() == "Model the arrivals"
    app.click("Use the gaps")
    np.testing.assert_array_equal(shown(app).table["gaps in at"], [30, 10, np.nan])
    assert app.message.text == "“gaps in at” has 2 values from 10 to 30 min."
    app.trigger("undo")
    assert app.page.column.value == "at"


def test_rows_are_filtered_by_keyboard_into_data_of_their_own(app):
    app.paste(VISITS)
    app.click("Use out − in")
    rows = app.page.rows
    for widget in (rows.heading, rows.values, rows.keep_button):
        widget.setFocus(Qt.FocusReason.TabFocusReason)
        QTest.keyClick(widget, Qt.Key.Key_Space)
    app.settle()
    assert shown(app).name == "kind = new in Pasted data"
    assert shown(app).table[app.page.column.value].tolist() == [30, 60, 45]
    assert len(app.project.datasets[0].table) == 5


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        (LIVES, {"flag": "event", "flag_means": "observed"}),
        ("value,count\n0,4\n1,9\n2,7\n3,3\n4,1\n", {"counts": "count"}),
        ("from,to,n\n0,5,4\n5,10,9\n10,20,3\n", {"counts": "n", "upper": "to"}),
    ],
)
def test_obvious_roles_are_offered_but_not_applied(app, tmp_path, text, roles):
    app.paste(text)
    assert not shown(app).links
    app.click("Use as")
    app.answer(tmp_path / "p.ogive")
    app.trigger("save")
    (link,) = ogive.open_project(tmp_path / "p.ogive").datasets[0].links
    assert roles.items() <= vars(link).items()
    app.click("Fit this column")
    assert roles.items() <= vars(app.workspace.input.data).items()


def test_roles_are_marked_by_hand_and_undone(app):
    app.paste(LIVES)
    app.click("Counts, intervals")
    roles = app.page.roles
    app.choose(roles.flag, "event")
    assert "4 of them censored" in app.message.text
    app.choose(roles.meaning, "observed")
    assert "2 of them censored" in app.message.text
    app.choose(roles.counts, "event")
    assert "another role" in app.message.text
    assert not roles.counts.value
    app.trigger("undo")
    assert roles.meaning.value == "censored"


def test_a_long_column_is_sorted_in_the_background(app, monkeypatch):
    monkeypatch.setattr(glance, "LONG", 3)
    app.paste("a,b\n1,5\n3,7\n4,12\n9,20\n")
    app.page.column.choose("b")
    assert app.workspace.jobs.running
    app.settle()
    assert "from 5 to 20" in app.message.text
    app.click("Fit this column")
    assert app.workspace.input.name == "b"


def test_long_names_with_markup_stay_text_and_fit_the_window(app):
    name = "<b>" + "long " * 60 + "</b>"
    app.paste(f"{name},event\n1,1\n2,0\n4,1\n")
    app.click("How the file was read")
    for fold in ("Durations", "Filter", "Counts"):
        app.click(fold)
        assert (app.window.width(), app.window.height()) == (1366, 700)
    labels = app.page.findChildren(QLabel)
    assert all(label.textFormat() == Qt.TextFormat.PlainText for label in labels if label.text())
    copy_table(app.page.table, whole=True)
    assert QApplication.clipboard().text().startswith(f"{name}\tevent\n1\t1\n")
