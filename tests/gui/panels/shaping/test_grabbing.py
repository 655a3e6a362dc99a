"""Curves grabbed anywhere, pinned, drawn and read, all with real mouse events."""

from itertools import combinations

import numpy as np
import pytest
from driver import LEFT
from members import DISTRIBUTIONS, OUTAGES, WAITS, family_of
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from scipy import stats

from ogive import distribution
from ogive.core.shaping.control_points import starting_curve
from ogive.project.storage.archive import open_project, save_project
from ogive.views.plots.layers import Band, Line

NUMERIC = [d for d in DISTRIBUTIONS if d.family not in ("categories", "discrete_uniform")]
GAMMA = distribution("gamma", shape=3, scale=2)
LONG = distribution("lognormal", mu=3, sigma=2)


def height(app, side, curve, x):
    if side == "cdf":
        return float(curve.cdf(x))
    return float(curve.pdf(x)) * (x * np.log(10) if app.tab.pdf.figure.x_log else 1)


def free_place(app, side, levels=(0.62, 0.68, 0.42, 0.36, 0.82, 0.88)):
    """An x, and its pixel on the curve, that is clear of every handle and every jump."""
    plot, curve = getattr(app.tab, side), app.curve
    for x in curve.ppf(levels).tolist():
        pixel = plot.axes.pixel(x, height(app, side, curve, x))
        gaps = [(plot.handle_pixel(i) - pixel).manhattanLength() for i in range(len(plot.handles))]
        if min(gaps, default=99) > 16 and (curve.discrete or not curve.mass(x)):
            return x, pixel.toPoint()
    raise AssertionError("handles cover the curve")


def pull(app, plot, start, right, down):
    app.trace(plot, [start + QPoint(right * step // 4, down * step // 4) for step in range(5)])


def pin(app, text):
    menu = app.button("Pin").menu()
    menu.aboutToShow.emit()
    next(action for action in menu.actions() if action.text() == text).trigger()
    app.settle()


def ghosts(plot):
    return [each for each in plot.figure.layers if isinstance(each, Line) and each.dashed]


@pytest.mark.parametrize("side", ["cdf", "pdf"])
def test_every_family_follows_the_mouse_in_one_undo_step(shaping, side):
    for curve in [*NUMERIC, LONG]:
        app = shaping(curve)
        plot, steps = getattr(app.tab, side), app.steps
        x, start = free_place(app, side)
        axes = plot.axes
        if curve.discrete and side == "pdf":  # a table's bars need not be 1 wide
            line = next(each for each in plot.figure.layers if isinstance(each, Line))
            top = float(np.interp(x, line.x, line.y))
            start = axes.pixel(x, top).toPoint()
            pull(app, plot, start, 0, 12)
            wanted = axes.value(axes.pixel(x, top) + QPointF(0, 12))[1] / top
            assert app.curve.pdf(x) / curve.pdf(x) == pytest.approx(wanted, abs=0.01), curve
        else:
            right = 0 if curve.discrete else 4
            pull(app, plot, start, right, 12)
            x = x if curve.discrete else axes.value(QPointF(start + QPoint(right, 0)))[0]
            reached = axes.pixel(x, height(app, side, app.curve, x))
            assert reached.y() == pytest.approx(start.y() + 12, abs=3), family_of(curve)
        assert (app.curve.family, app.steps) == (curve.family, steps + 1)
        app.trigger("undo")
        assert app.curve == curve


def test_a_discrete_uniform_gives_at_its_nearer_end(shaping):
    app = shaping(distribution("discrete_uniform", low=1, high=10))
    plot = app.tab.pdf
    app.trace(plot, [plot.axes.pixel(x, 0.05).toPoint() for x in (8, 7, 6)])
    assert app.curve.support == (1, 8)
    app.trigger("undo")
    plot = app.tab.cdf
    app.trace(plot, [plot.axes.pixel(x, 0.25).toPoint() for x in (3, 4, 5.25)])
    assert app.curve.support == (4, 10)


def test_a_count_goes_sideways(shaping):
    app = shaping(distribution("poisson", mean=6))
    plot = app.tab.pdf
    app.trace(plot, [plot.axes.pixel(x, 0.08).toPoint() for x in (6, 7, 8, 9)])
    assert app.curve.moments().mean == pytest.approx(9, abs=0.5)


@pytest.mark.parametrize(("side", "row"), [("pdf", 0), ("cdf", 1)])
def test_a_category_is_grabbed_anywhere_on_its_bar(shaping, side, row):
    app = shaping(distribution("categories", labels=list("abc"), probabilities=[0.3, 0.5, 0.2]))
    plot = getattr(app.tab, side)
    app.trace(plot, [plot.axes.pixel(x, -row).toPoint() for x in (10, 15, 20)])
    assert app.curve.probabilities == pytest.approx([0.4, 0.6 * 5 / 7, 0.6 * 2 / 7], abs=0.008)


def test_the_inside_of_a_density_is_a_hold_and_only_the_background_pans(shaping):
    app = shaping(distribution("normal", mean=10, sd=2))
    plot = app.tab.pdf
    app.trace(plot, [plot.axes.pixel(x, 0.08).toPoint() for x in (10, 10.5, 11, 11.5)])
    assert (app.curve.mean, app.curve.sd) == pytest.approx((11.5, 2), abs=0.08)
    assert plot.reset_button.isHidden()
    curve, axes = app.curve, plot.axes
    start = (axes.area.topLeft() + QPointF(15, 60)).toPoint()
    QTest.mousePress(plot.viewport(), LEFT, pos=start)
    for step in range(1, 5):
        QTest.qWait(15)  # pyqtgraph drops moves that come faster
        app.move(plot, start + QPoint(15 * step, 0))
    app.release(plot, start + QPoint(60, 0))
    assert app.curve is curve and plot.axes.x_range[0] < axes.x_range[0]


def test_only_the_grabbed_hump_changes_shape(shaping):
    app = shaping(OUTAGES)
    pull(app, app.tab.pdf, app.tab.pdf.axes.pixel(4.5, 0.05).toPoint(), 12, 0)
    assert app.curve.parts[1][0] == OUTAGES.parts[1][0]
    assert app.curve.parts[0][0].moments().mean > 4.3


def test_a_pull_lights_points_leaves_a_ghost_and_can_be_abandoned(sketch):
    plot, before, steps = sketch.tab.pdf, sketch.curve, sketch.steps
    assert not ghosts(plot) and all(handle.quiet for handle in sketch.tab.cdf.handles[1:-1])
    _, start = free_place(sketch, "pdf")
    QTest.mousePress(plot.viewport(), LEFT, pos=start)
    sketch.move(plot, start + QPoint(20, -20))
    assert sketch.curve != before and any(handle.lit for handle in sketch.tab.cdf.handles)
    QTest.keyClick(plot, Qt.Key.Key_Escape)
    sketch.release(plot, start + QPoint(20, -20))
    assert (sketch.curve, sketch.steps, ghosts(plot)) == (before, steps, [])
    pull(sketch, plot, start, 20, -20)
    (ghost,) = ghosts(plot)
    assert ghost.y[5:-5] == pytest.approx(before.pdf(ghost.x[5:-5]))
    assert not any(handle.lit for handle in sketch.tab.cdf.handles)


@pytest.mark.parametrize("side", ["cdf", "pdf"])
def test_the_curve_and_the_range_keep_up_before_the_release(shaping, side):
    for curve in (starting_curve(), GAMMA):
        app = shaping(curve)
        plot, (_, start) = getattr(app.tab, side), free_place(app, side)
        QTest.mousePress(plot.viewport(), LEFT, pos=start)
        for step in range(1, 7):
            app.move(plot, pixel := start + QPoint(3 * step, 5 * step))
            x = plot.axes.value(QPointF(pixel))[0]
            reached = plot.axes.pixel(x, height(app, side, app.curve, x))
            assert reached.y() == pytest.approx(pixel.y(), abs=3)
            high = float(app.tab.range.fields["range to"].text())
            assert high == pytest.approx(10 if curve != GAMMA else app.curve.ppf(0.999), rel=1e-3)
        app.release(plot, pixel)


def test_a_click_on_the_curve_changes_nothing(sketch):
    before, steps = sketch.curve, sketch.steps
    pull(sketch, sketch.tab.cdf, free_place(sketch, "cdf")[1], 0, 0)
    assert (sketch.curve, sketch.steps) == (before, steps)


def test_pins_hold_through_pulls_and_handles_and_are_saved(sketch, tmp_path):
    before = sketch.curve
    pin(sketch, "The mean")
    pin(sketch, "The 95% point")
    assert [mark.x for mark in sketch.tab.pdf.pins] == [before.moments().mean, before.ppf(0.95)]
    pull(sketch, sketch.tab.pdf, free_place(sketch, "pdf")[1], 0, 40)
    pulled = sketch.curve
    sketch.drag(sketch.tab.cdf, "2", 0, -25)
    for old, new in ((before, pulled), (pulled, sketch.curve)):
        assert np.abs(new.cdf([2, 3, 4, 6]) - old.cdf([2, 3, 4, 6])).max() > 0.005
        assert new.moments().mean == pytest.approx(before.moments().mean, abs=1e-3)
        assert new.cdf(before.ppf(0.95)) == pytest.approx(0.95, abs=2e-4)
    save_project(sketch.project, tmp_path / "pinned.ogive")
    pins = sketch.workspace.input.pins
    assert open_project(tmp_path / "pinned.ogive").inputs[0].pins == pins
    for _ in range(3):
        sketch.trigger("undo")
    assert sketch.workspace.input.pins == pins[:1]


def test_a_pinned_end_refuses_its_handle_but_follows_a_typed_range(sketch):
    pin(sketch, "The high end")
    before = sketch.curve
    sketch.drag(sketch.tab.cdf, "5", -30)
    assert sketch.curve == before and "high end pinned" in sketch.message.text
    sketch.type(sketch.tab.range.fields["range to"], "480")
    assert [pin.value for pin in sketch.workspace.input.pins] == [480]


def test_a_right_click_pins_that_percentile(shaping):
    app = shaping(GAMMA)
    pixel = app.tab.cdf.axes.pixel(float(GAMMA.ppf(0.37)), 0.37).toPoint()
    event = QContextMenuEvent(QContextMenuEvent.Reason.Mouse, pixel, pixel)
    QApplication.sendEvent(app.tab.cdf.viewport(), event)
    menu = QApplication.activePopupWidget()
    menu.actions()[0].trigger()
    menu.close()
    (found,) = app.workspace.input.pins
    assert (found.percent, found.value) == (37, pytest.approx(stats.gamma(3, scale=2).ppf(0.37)))


def draw(app, x, heights):
    app.click("Draw")
    plot = app.tab.pdf
    tops = 0.7 * plot.axes.y_range[1] * heights / heights.max()
    app.trace(plot, [plot.axes.pixel(*point).toPoint() for point in zip(x, tops, strict=True)])


def test_a_stroke_of_two_humps_gives_a_bezier_and_keeps_the_masses(shaping):
    app = shaping(WAITS)
    humps, x, steps = (stats.norm(5, 1.5), stats.norm(14, 2)), np.linspace(0.5, 20, 60), app.steps
    draw(app, x, sum(hump.pdf(x) for hump in humps))
    assert app.curve.rest.family == "bezier" and app.curve.masses == pytest.approx(WAITS.masses)
    assert app.curve.rest.cdf(x) == pytest.approx(sum(h.cdf(x) for h in humps) / 2, abs=0.015)
    assert app.steps == steps + 1 and not app.tab.pdf.has_pencil and not app.tab.pdf.stroke


def test_a_stroke_that_the_family_can_follow_keeps_it_even_on_a_log_axis(shaping):
    app, logs = shaping(LONG), np.linspace(0, 8, 50)
    draw(app, np.exp(logs), stats.norm(4, 1.2).pdf(logs))
    assert (app.curve.mu, app.curve.sigma) == pytest.approx((4, 1.2), abs=0.05)


def test_a_dot_is_no_density(sketch):
    before = sketch.curve
    draw(sketch, np.array([5.0, 5.0]), np.array([1.0, 2.0]))
    assert sketch.curve == before and "one side to the other" in sketch.message.text


def test_hovering_reads_out_the_chance_below(shaping):
    app = shaping(GAMMA)
    plot = app.tab.pdf
    app.move(plot, plot.axes.pixel(7, 0.02).toPoint())
    x, words = plot.readout
    assert x == pytest.approx(7, abs=0.1) and app.tab.cdf.readout == (x, "")
    chance = float(words.partition("%")[0]) / 100
    assert chance == pytest.approx(stats.gamma(3, scale=2).cdf(x), abs=1e-3)
    assert plot.touched and plot.viewport().cursor().shape() == Qt.CursorShape.OpenHandCursor
    app.move(plot, plot.handle_pixel(1).toPoint())
    assert (plot.hovered, plot.touched) == (1, None)


def test_a_shaded_range_gives_the_chance_between(shaping):
    app = shaping(GAMMA)
    plot, steps = app.tab.pdf, app.steps
    app.click("Chance between")
    app.drag(plot, "to", 40)
    low, high = app.tab.between.ends
    assert high > GAMMA.ppf(0.75) + 1 and (app.curve, app.steps) == (GAMMA, steps)
    wanted = np.diff(stats.gamma(3, scale=2).cdf([low, high]))[0]
    assert float(plot.note.partition("%")[0]) / 100 == pytest.approx(wanted, abs=1e-3)
    (band,) = (layer for layer in plot.figure.layers if isinstance(layer, Band))
    assert np.trapezoid(band.high, band.x) == pytest.approx(wanted, abs=2e-3)


def test_the_range_moves_a_sketch_and_keeps_its_shape(sketch):
    before = sketch.curve
    sketch.type(sketch.tab.range.fields["range from"], "60")
    sketch.type(sketch.tab.range.fields["range to"], "480")
    levels = [0, 0.1, 0.5, 0.9, 1]
    assert sketch.curve.ppf(levels) == pytest.approx(60 + 42 * before.ppf(levels))


def test_a_long_tail_gets_a_log_axis_on_which_handles_follow(shaping):
    app = shaping(LONG)
    plot = app.tab.cdf
    axes, label = plot.axes, plot.handles[-1].label
    wanted = axes.value(plot.handle_pixel(len(plot.handles) - 1) + QPointF(20, 0))[0]
    assert plot.figure.x_log and app.tab.log.isChecked()
    app.drag(plot, label, 20)
    assert app.curve.ppf(float(label[:-1]) / 100) == pytest.approx(wanted)
    app.tab.log.click()
    assert not plot.figure.x_log and not shaping(LONG).tab.pdf.figure.x_log


def test_labels_cover_neither_handles_nor_each_other(shaping):
    crowded = distribution("bezier", x=[0, 0.1, 0.2, 0.3, 0.4, 10], z=[0, 0.01, 0.02, 0.03, 0.9, 1])
    for curve in (crowded, OUTAGES):
        app = shaping(curve)
        pin(app, "The 5% point")
        app.window.grab()
        for plot in (app.tab.cdf, app.tab.pdf):
            boxes = [box for _, box, _ in plot.written]
            places = [plot.handle_pixel(index) for index in range(len(plot.handles))]
            assert boxes and not any(a.intersects(b) for a, b in combinations(boxes, 2))
            assert not any(box.adjusted(-5, -5, 5, 5).contains(p) for box in boxes for p in places)
