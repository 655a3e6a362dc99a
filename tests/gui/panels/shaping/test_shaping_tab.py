import numpy as np
import pytest
from driver import LEFT
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from scipy import stats


def shown(app, name):
    table = app.page.inspector.statistics
    row = table.findItems(name, Qt.MatchFlag.MatchExactly)[0].row()
    return float(table.item(row, 1).text())


def test_a_drag_is_followed_live_and_is_one_undo_step(geyser, eruptions):
    geyser.show_tab("Shape")
    geyser.click("Points and limits")
    plot, before, steps = geyser.tab.cdf, geyser.curve, geyser.steps
    start = geyser.grab(plot, "2")
    for down in (10, 20, 30):
        geyser.move(plot, start + QPoint(12, down))
        live = geyser.curve
        assert (plot.handle_pixel(2) - (start + QPoint(12, down))).manhattanLength() <= 1
        assert shown(geyser, "Mean") == pytest.approx(live.moments().mean, rel=1e-3)
        assert shown(geyser, "95% below") == pytest.approx(live.ppf(0.95), rel=1e-3)
        assert shown(geyser, "Worst mismatch") == pytest.approx(
            stats.kstest(eruptions, live.cdf).statistic, rel=1e-2
        )
        density = geyser.tab.pdf.figure.layers[-1]
        assert density.y[5:-5] == pytest.approx(live.pdf(density.x[5:-5]))
        assert geyser.steps == steps
    geyser.release(plot, start + QPoint(12, 30))
    assert (geyser.curve, geyser.steps) == (live, steps + 1)
    geyser.trigger("undo")
    assert geyser.curve == before
    geyser.trigger("redo")
    assert geyser.curve == live != before


def test_escape_abandons_a_drag(sketch):
    plot, before, steps = sketch.tab.cdf, sketch.curve, sketch.steps
    start = sketch.grab(plot, "3")
    sketch.move(plot, start + QPoint(30, 30))
    assert sketch.curve != before
    QTest.keyClick(plot, Qt.Key.Key_Escape)
    sketch.move(plot, start + QPoint(40, 40))
    sketch.release(plot, start + QPoint(40, 40))
    assert (sketch.curve, sketch.steps) == (before, steps)


def test_leaving_the_page_abandons_a_drag(sketch):
    plot, before = sketch.tab.cdf, sketch.project
    start = sketch.grab(plot, "3")
    sketch.move(plot, start + QPoint(30, 30))
    sketch.trigger("start")
    sketch.move(plot, start + QPoint(40, 40))
    sketch.release(plot, start + QPoint(40, 40))
    assert sketch.project is before and not plot.dragging


def test_undo_in_mid_drag_ends_the_drag(sketch):
    plot, before = sketch.tab.cdf, sketch.curve
    sketch.click("Points and limits")
    sketch.click("Add a point")
    start = sketch.grab(plot, "6")
    sketch.move(plot, start + QPoint(5, 0))
    sketch.trigger("undo")
    sketch.move(plot, start + QPoint(9, 0))
    sketch.release(plot, start + QPoint(9, 0))
    assert sketch.curve == before


def test_three_thousand_wild_steps_never_leave_the_valid_curves(geyser):
    geyser.show_tab("Shape")
    plot, steps, x = geyser.tab.cdf, geyser.steps, np.linspace(1, 6, 200)
    start = geyser.grab(plot, "2")
    for step in range(3000):
        pixel = start + QPoint(round(400 * np.sin(step / 37)), round(500 * np.sin(step / 23)))
        QTest.mouseMove(plot.viewport(), pixel)
        if step % 10 == 0:  # painting is most of a step's cost
            geyser.move(plot, pixel)
        assert np.diff(geyser.curve.cdf(x)).min() > -1e-12
    geyser.release(plot, pixel)
    assert geyser.steps == steps + 1


def test_double_click_adds_a_point_and_delete_removes_it(sketch):
    plot, before = sketch.tab.cdf, sketch.curve
    QTest.mouseDClick(plot.viewport(), LEFT, pos=plot.axes.pixel(5.5, 0.45).toPoint())
    assert (sketch.curve.x[3], sketch.curve.z[3]) == pytest.approx((5.5, 0.45), abs=0.03)
    QTest.keyClick(plot, Qt.Key.Key_Delete)
    assert sketch.curve == before
    sketch.drag(plot, "0", 0)
    QTest.keyClick(plot, Qt.Key.Key_Delete)
    assert "must stay" in sketch.message.text


def test_the_keyboard_alone_moves_a_point_in_one_undo_step(sketch):
    plot, before, steps = sketch.tab.cdf, sketch.curve, sketch.steps
    for key in [Qt.Key.Key_Space] * 3 + [Qt.Key.Key_Right] * 4 + [Qt.Key.Key_Up] * 4:
        QTest.keyClick(plot, key)
    assert sketch.curve.x[2] > before.x[2] and sketch.curve.z[2] > before.z[2]
    assert sketch.steps == steps + 1


def test_points_are_typed_with_either_decimal_mark(sketch):
    sketch.click("Points and limits")
    table = sketch.tab.points.table
    sketch.type_in_cell(table, 0, 2, "3,5")
    assert sketch.curve.x[2] == 3.5
    sketch.type_in_cell(table, 0, 5, "40.5")
    assert (sketch.curve.x[2], sketch.curve.x[5]) == pytest.approx((3.5 * 4.05, 40.5))
    sketch.type_in_cell(table, 1, 2, "99")
    assert "would not be a CDF" in sketch.message.text
    assert float(table.item(1, 2).text()) == pytest.approx(sketch.curve.z[2], abs=1e-3)
    sketch.type_in_cell(table, 1, 2, "high")
    assert "“high” is not a number" in sketch.message.text


@pytest.mark.parametrize("family", ["beta", "johnson_sb"])
def test_markers_shape_a_bounded_curve(sketch, family):
    sketch.choose(sketch.tab.family.choice, family)
    tab, before = sketch.tab, sketch.curve
    sketch.drag(tab.cdf, "75%", 20)
    assert sketch.curve.ppf(0.75) > before.ppf(0.75) + 0.3
    assert sketch.curve.ppf(0.25) == pytest.approx(before.ppf(0.25))
    mode = sketch.curve.peak()
    sketch.drag(tab.pdf, "mode", -15)
    assert sketch.curve.peak() < mode - 0.3
    sketch.drag(tab.pdf, "max", 12)
    assert sketch.curve.support[1] > 10.2
    for name, value in sketch.curve.parameters.items():
        four_digits = pytest.approx(value, rel=5e-4, abs=5e-4)
        assert float(tab.parameters.fields[name].text()) == four_digits


def test_a_refused_parameter_is_explained_and_kept_in_its_field(sketch):
    sketch.choose(sketch.tab.family.choice, "beta")
    field, before = sketch.tab.parameters.fields["alpha"], sketch.curve
    sketch.type(field, "-2")
    assert "alpha must be above 0" in sketch.message.text
    assert (field.text(), sketch.curve) == ("-2", before)
    sketch.type(field, "2,5")
    assert (sketch.curve.alpha, sketch.message.level) == (2.5, "info")


def test_a_fitted_curve_converts_to_a_bezier(sketch):
    sketch.choose(sketch.tab.family.choice, "johnson_su")
    source, x = sketch.curve, np.linspace(0, 10, 50)
    sketch.click("Make it free-form")
    assert sketch.curve.family == "bezier"
    assert sketch.curve.cdf(x) == pytest.approx(source.cdf(x), abs=0.003)


def test_a_curve_too_far_out_to_have_a_width_still_paints(sketch):
    sketch.choose(sketch.tab.family.choice, "johnson_su")
    sketch.type(sketch.tab.parameters.fields["location"], "-1e308")
    low, high = sketch.tab.cdf.axes.x_range
    assert low < high and not sketch.window.grab().isNull()


def test_the_numbers_catch_up_with_a_quick_drag_before_it_ends(sketch):
    plot = sketch.tab.cdf
    start = sketch.grab(plot, "2")
    for step in range(1, 6):
        sketch.move(plot, start + QPoint(6 * step, 0), pause=False)
    mean = sketch.curve.moments().mean
    cell = sketch.page.inspector.statistics.cell(0, 1)
    sketch.wait_until(lambda: abs(float(cell.text()) - mean) < 0.001)
    assert plot.dragging
    sketch.release(plot, start)
