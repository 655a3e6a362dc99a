"""Preparing a column for its fit."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLabel

import ogive
from ogive.gui.widgets.tables import copy_table
from ogive.project.data.observations import sample_of
from ogive.views.data import column_preview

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
    monkeypatch.setattr(column_preview, "LONG", 3)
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


@pytest.mark.parametrize(
    ("classes", "ends"),
    [
        (("0-5", "5–10", "10 to 20", "20+"), (0, np.inf)),
        (("under 0", "0-10", "10-20", "20-40"), (-np.inf, 40)),
    ],
)
def test_typed_intervals_are_fitted_undone_and_saved(app, tmp_path, classes, ends):
    app.paste("wait,calls\n" + "".join(map("{},{}\n".format, classes, (9, 21, 12, 2))))
    app.click("Use as intervals")
    assert app.message.text == "“wait from” has 44 values in intervals."
    app.trigger("undo")
    assert (shown(app).table.names, shown(app).links) == (["wait", "calls"], ())
    app.trigger("redo")
    assert "choose the column “wait from”" in app.message.text
    app.choose(app.page.column, "wait from")
    app.click("Fit this column")
    assert app.workspace.input.distribution is not None
    app.answer(tmp_path / "p.ogive")
    app.trigger("save")
    saved = ogive.open_project(tmp_path / "p.ogive")
    assert saved.datasets[0].steps == app.project.datasets[0].steps
    sample = sample_of(saved, saved.inputs[0])
    assert (sample.lower[0], sample.upper[-1]) == ends
    assert sample.counts.tolist() == [9, 21, 12, 2]


def test_the_decimal_mark_of_intervals_is_asked(app):
    app.paste("cost\tn\n0-1.000\t4\n1.000-2.000\t7\n")
    app.click("Use with a decimal comma")
    assert shown(app).table["cost to"].tolist() == [1000, 2000]


LOG = "date,in,out\n2025-01-01,08:00,08:20\n2025-01-01,09:00,09:05\n2025-01-03,08:30,08:45\n"


def test_dates_and_times_are_joined_by_the_offer(app):
    app.paste(LOG)
    app.click("Join date and time")
    assert (app.page.column.value, app.page.fit_button.text()) == (
        "date + in",
        "Model the arrivals",
    )
    app.click("Use the gaps")
    np.testing.assert_array_equal(shown(app).table["gaps in date + in"], [np.nan, 60, 2850])
    app.choose(app.page.column, "in")
    assert "Join date and time" not in dict(app.message.offers)


def test_any_column_of_times_can_be_joined_and_undone(app):
    app.paste(LOG)
    app.click("Durations and gaps")
    app.choose(app.page.new_column.operation, "plus out")
    app.click("Add the column")
    assert (shown(app).table["date + out"] - shown(app).table["date"])[0] == 30_000
    app.trigger("undo")
    assert shown(app).table.names == ["date", "in", "out"]


def test_the_table_keeps_the_contract_of_an_item_model(app, qtmodeltester):
    app.paste(VISITS)
    model = app.page.table.model()
    qtmodeltester.check(model)
    app.click("Use out − in")
    assert model.data(model.index(99, 0)) is None
    assert model.headerData(99, Qt.Orientation.Horizontal) is None
