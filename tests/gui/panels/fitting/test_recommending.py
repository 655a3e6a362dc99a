"""The rule in the window: what is recommended, what is chosen, and what is said of the data."""

import numpy as np
import pytest

import ogive
from ogive.core.fitting.request import FitRequest
from ogive.project.storage.archive import save_project
from ogive.views.fitting.ranking import DETAILS

TIMES = np.random.default_rng(1).gamma(2, 3, 150).round(3)


def paste(app, values, name="wait"):
    app.paste("\n".join([name, *map(str, np.asarray(values).tolist())]))
    return app


def select(app, family):
    row = [c.request for c in app.tab.table.candidates].index(FitRequest(family))
    app.click_cell(app.tab.table, row)
    return row


def saved_input(app, tmp_path):
    save_project(app.project, tmp_path / "p.ogive")
    return ogive.open_project(tmp_path / "p.ogive").inputs[0]


@pytest.fixture
def waits(app):
    return paste(app, TIMES)


def test_a_faulty_curve_is_adopted_knowingly_and_kept_until_the_offer_is_taken(waits):
    table, recommended = waits.tab.table, waits.curve
    row = select(waits, "normal")
    assert table.item(row, DETAILS).text().startswith("✗ gives a negative value")
    edge = table.columnViewportPosition(DETAILS) + table.columnWidth(DETAILS)
    assert edge <= table.viewport().width() and table.columnWidth(DETAILS) > 250
    waits.click("Use this fit")
    waits.click("Fit all")
    waits.choose(waits.tab.recording.kind, "measure")
    assert waits.curve.family == "normal"
    assert waits.message.text.startswith("The normal gives a negative value")
    waits.click("Use the recommended curve")
    assert waits.curve == recommended and waits.message.level == "info"


def test_saying_that_values_are_counts_refits_is_saved_and_can_be_undone(app, tmp_path):
    paste(app, TIMES.round())
    kind, before = app.tab.recording.kind, app.curve
    assert kind.currentText() == "durations (guessed)"
    assert not before.discrete and "counts" not in app.message.text
    app.choose(kind, "count")
    assert app.curve.discrete
    assert saved_input(app, tmp_path).data.nature.kind == "count"
    app.trigger("undo")
    app.trigger("undo")
    assert (app.curve, kind.currentText()) == (before, "durations (guessed)")


def test_limits_a_recorded_range_and_a_direction_reach_the_fit(app, tmp_path):
    values = np.floor(TIMES[TIMES > 2])
    form = paste(app, values).tab.recording
    app.click("Rounding and limits")
    app.choose(form.rounding, "down")
    app.type(form.window_ends[0], "2")
    stated = {"rounded": "down", "truncated": (2, None), "kind": "duration"}
    assert app.curve == ogive.fit_all(values, **stated)[0].distribution
    app.type(form.window_ends[0], "")
    app.type(form.limits[1], "30")
    assert app.curve.sf(30) < 1e-9
    nature = saved_input(app, tmp_path).data.nature
    assert (nature.limits, nature.window, nature.rounded) == ((None, 30), (None, None), "down")


def test_a_statement_that_the_data_contradict_changes_nothing(waits):
    form, before = waits.tab.recording, waits.project
    waits.choose(form.kind, "count")
    assert "not all whole" in waits.message.text and form.kind.value == ""
    waits.click("Rounding and limits")
    for field, text, cause in (
        (form.window_ends[0], "5", "outside that"),
        (form.limits[0], "500", "No value lies within"),
        (form.limits[1], "many", "not a number"),
    ):
        waits.type(field, text)
        assert cause in waits.message.text and field.is_refused and field.text() == text
    assert waits.project == before


def test_one_family_takes_humps_masses_and_a_cut(app):
    values = np.append(TIMES, np.zeros(60))
    form = paste(app, values).tab.one_family
    recommended = app.curve
    app.click("More options")
    app.choose(form.family, "normal")
    app.choose(form.humps, "2")
    form.cut.setChecked(True)
    app.type(form.masses, "0")
    (found,) = app.tab.table.selected
    assert found.distribution.mass(0) == pytest.approx(60 / 210)
    assert (found.distribution.support[0], found.estimated) == (0, 6)
    assert app.curve == recommended
    app.type(form.masses, "1234")
    assert "No value is" in app.message.text


def test_one_family_on_changed_data_is_not_adopted_unopposed(waits):
    waits.choose(waits.tab.recording.kind, "measure")
    waits.trigger("undo")
    waits.click("More options")
    waits.choose(waits.tab.one_family.family, "exponential")
    waits.click("Fit")
    assert waits.curve == ogive.fit_all(TIMES)[0].distribution


def test_a_text_column_with_percentages_becomes_categories(app, tmp_path):
    app.paste("route\tshare\nward\t12.5%\nhome\t80%\nsurgery\t7.5%")
    app.choose(app.page.column, "route")
    app.click("Use as counts")
    assert "“home”, with 80%" in app.message.text
    app.click("Fit this column")
    curve = saved_input(app, tmp_path).distribution
    assert curve.labels == ("home", "surgery", "ward")
    assert curve.probabilities == pytest.approx((0.8, 0.075, 0.125))
    assert not app.tab.recording.isVisible()


def test_a_long_constant_column_is_an_input(app):
    paste(app, [7.5] * 120)
    assert set(app.curve.sample(20, np.random.default_rng(1))) == {7.5}
