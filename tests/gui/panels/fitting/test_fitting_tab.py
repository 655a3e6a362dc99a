import threading

import numpy as np
import pytest
from driver import LEFT
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

import ogive
from ogive.core.fitting import fit as fitting

GAMMA = np.random.default_rng(1).gamma(3, 2, 400)


def paste(app, values):
    app.paste("wait\n" + "\n".join(map(repr, np.asarray(values).tolist())))
    return app


@pytest.fixture
def waits(app):
    return paste(app, GAMMA)


def row_of(app, family):
    requests = [candidate.request for candidate in app.tab.table.candidates]
    return [(r.family, r.is_plain) for r in requests].index((family, True))


def test_one_step_ranks_adopts_and_tests(waits):
    table = waits.tab.table
    assert table.item(0, 0).text() == "gamma ✓"
    assert waits.curve == ogive.fit(GAMMA, "gamma").distribution
    assert "(p=" in table.item(0, 3).text()
    assert "test of the tails: p" in waits.message.text
    assert "95% band" in [layer.label for layer in waits.tab.views.left.figure.layers]
    waits.trigger("undo")
    assert waits.curve is None
    waits.trigger("redo")
    assert "(p=" in table.item(0, 3).text()


def test_rows_fill_in_as_fits_finish(app, monkeypatch):
    gate, real = threading.Event(), fitting.fit_sample

    def held(sample, request, progress):
        while request.family == "weibull" and not gate.wait(0.002):
            progress(0)
        return real(sample, request, progress)

    monkeypatch.setattr(fitting, "fit_sample", held)
    app.click("Air-conditioner", wait=False)
    app.wait_until(lambda: app.workspace.input and app.tab.table.rowCount() == 3)
    gate.set()
    app.settle()
    assert app.tab.table.rowCount() == 16


def test_selected_rows_are_overlaid_in_every_view_and_one_is_adopted(waits):
    tab = waits.tab
    waits.click_cell(tab.table, row_of(waits, "normal"))
    waits.click_cell(
        tab.table, row_of(waits, "weibull"), modifier=Qt.KeyboardModifier.ControlModifier
    )
    for view in ("Value by", "Where", "Curves"):
        waits.show_tab(view, tab.views.bar)
        assert {"gamma", "normal", "Weibull"} <= {
            layer.label for layer in tab.views.left.figure.layers
        }
    waits.click_cell(tab.table, row_of(waits, "normal"))
    waits.click("Test")
    assert "at 5% reject it" in waits.message.text and "999 resamples" in waits.message.text
    waits.click("Use this fit")
    assert waits.curve.family == "normal"


def test_sorting_keeps_the_selection(waits):
    table, header = waits.tab.table, waits.tab.table.horizontalHeader()
    waits.click_cell(table, row_of(waits, "normal"))
    QTest.mouseClick(header.viewport(), LEFT, pos=QPoint(header.sectionViewportPosition(3) + 20, 8))
    gaps = [candidate.ks for candidate in table.candidates]
    assert gaps == sorted(gaps)
    assert [candidate.request.family for candidate in table.selected] == ["normal"]


def test_a_failed_family_is_a_row_with_its_reason_and_shifts_cure_it(app):
    paste(app, GAMMA - 3)
    app.click_cell(app.tab.table, row_of(app, "gamma"))
    assert "Estimate a shift" in app.message.text
    app.tab.shift.setChecked(True)
    app.click("Fit all")
    shifted = app.tab.table.candidates[row_of(app, "gamma")]
    assert shifted.distribution == ogive.fit(GAMMA - 3, "gamma", shift=True).distribution


def test_one_family_by_a_chosen_method_with_a_lock(waits):
    waits.click("More options")
    form = waits.tab.one_family
    waits.choose(form.family, "beta")
    waits.choose(form.method, "dwls")
    waits.type(form.locks["high"], "40,5")
    assert waits.curve.family == "gamma"  # which still leads
    waits.click("Use this fit")
    assert waits.curve == ogive.fit(GAMMA, "beta", "dwls", fixed={"high": 40.5}).distribution
    assert waits.tab.table.selected[0].distribution == waits.curve
    waits.type(form.locks["high"], "3")
    assert "ends at 3, below" in waits.message.text
    waits.choose(form.family, "bezier")
    form.points.setValue(7)
    waits.click("Fit")
    assert len(waits.tab.table.selected[0].distribution.x) == 7


def test_changing_the_rounding_refits_and_its_undo_shows_stale_fits_as_stale(app):
    paste(app, np.round(GAMMA))
    assert "rounded to the nearest 1" in app.message.text
    app.choose(app.tab.recording.rounding, "exact")
    assert "rounded" not in app.message.text
    app.trigger("undo")
    assert "before the data were changed" in app.message.text
    app.click_cell(app.tab.table, 1)
    assert not app.tab.use_button.isEnabled()


def test_bins_follow_the_slider_in_one_undo_step(waits):
    steps, slider = waits.steps, waits.tab.views.bins
    for _ in range(3):
        QTest.keyClick(slider, Qt.Key.Key_Left)
    assert (
        len(waits.tab.views.right.figure.layers[0].heights)
        == slider.value()
        == waits.workspace.input.bins
    )
    assert waits.steps == steps + 1


def test_data_checks_show_the_dependence(geyser):
    assert "not independent" in geyser.message.text
    geyser.show_tab("Data checks ⚠", geyser.tab.views.bar)
    assert geyser.tab.findings.isVisible()
    assert geyser.tab.views.right.figure.layers[1].heights[0] < -0.4


@pytest.mark.parametrize("family", ["poisson", "discrete", "empirical", "triangular", "lognormal"])
def test_every_kind_of_fit_can_be_viewed_and_shaped(app, family):
    paste(app, np.round(GAMMA))
    app.click("More options")
    app.choose(app.tab.one_family.family, family)
    app.click("Fit")
    app.tab.use_button.click()
    for view in ("Value by", "Where", "Data checks"):
        app.show_tab(view, app.tab.views.bar)
    app.show_tab("Shape")
    assert app.curve.family == family == app.tab.family.choice.value
    assert app.tab.cdf.figure.layers[-1].y.max() > 0.99


def test_another_input_opens_with_its_curve_in_view(waits):
    waits.paste("other\n" + "\n".join(map(repr, (GAMMA[:60] * 2).tolist())))
    table = waits.tab.table
    table.scrollToBottom()
    assert table.rowAt(0) > 0
    waits.show_in_sidebar("wait")
    assert table.item(table.rowAt(0), 0).text() == "gamma ✓"


def test_a_heading_gives_the_unit_and_a_small_screen_shows_eight_fits(app):
    app.window.resize(1366, 700)
    app.paste("Service (min)\n" + "\n".join(map(repr, GAMMA[:40].tolist())))
    item, table = app.workspace.input, app.tab.table
    assert (item.name, item.unit) == ("Service", "min")
    assert table.viewport().height() >= 8 * table.rowHeight(0)
    assert table.horizontalScrollBar().maximum() == 0


def test_the_widest_familys_form_leaves_room_for_a_lab(geyser):
    geyser.click("More options")
    geyser.choose(geyser.tab.one_family.family, "johnson")
    assert geyser.tab.one_family.minimumSizeHint().width() < 680
