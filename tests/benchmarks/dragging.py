"""One step of a drag, painting included, beside a bare pyqtgraph redraw of the same curves."""

import time
from functools import partial

import numpy as np
import pyqtgraph as pg
from benchmarks.timing import close_driven_window, open_driven_window, seconds
from driver import LEFT
from long_runs import report
from members import pool
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QHBoxLayout, QWidget

from ogive import distribution
from ogive.core.shaping.pins import Pin
from ogive.project.edits import change_input
from ogive.views.plots.layers import Bars
from ogive.views.shaping.figures import own_line


def drag_steps(driver, plot, start, owner, steps=300):
    """Milliseconds for each step around a circle, on the clock and of CPU, and what each drew."""
    times, work, frames = [], [], []
    for angle in np.arange(1, steps + 1) / 5:
        pixel = start + QPoint(round(25 * np.sin(angle)), round(25 * np.cos(angle)) - 25)
        began = time.thread_time()
        times.append(1000 * seconds(lambda pixel=pixel: move_and_paint(driver, plot, pixel)))
        work.append(1000 * (time.thread_time() - began))
        frames.append((owner.cdf.figure, owner.pdf.figure))
    driver.workspace.jobs.cancel_all()
    QTest.keyClick(plot, Qt.Key.Key_Escape)  # the next drag starts from the same curve
    driver.release(plot, start)
    return np.array(times), np.array(work), frames


def grab_curve(driver, plot):
    """Press on the curve, clear of its handles, and return where."""
    line = own_line(plot.figure)
    for x in driver.curve.ppf([0.4, 0.35, 0.45, 0.65]).tolist():
        start = plot.axes.pixel(x, float(np.interp(x, line.x, line.y))).toPoint()
        QTest.mousePress(plot.viewport(), LEFT, pos=start)
        if plot.is_pulling:
            return start
        driver.release(plot, start)
    raise AssertionError("handles cover the curve")


def report_steps(name, times, work):
    report(f"{name}: median step", np.median(times), "ms", at_most=8)
    report("  95th percentile", np.percentile(times, 95), "ms", at_most=16)
    report("  median CPU time", np.median(work), "ms")


def move_and_paint(driver, plot, pixel):
    driver.move(plot, pixel, pause=False)
    QApplication.processEvents()  # a scene's changes reach its view one pass later


def bare_steps(frames, size):
    window, moving = QWidget(), []
    layout = QHBoxLayout(window)
    for side, figure in enumerate(frames[0]):
        plot = pg.PlotWidget(
            title=figure.title, labels={"left": figure.y_label, "bottom": figure.x_label}
        )
        plot.setFixedSize(size)
        plot.setRange(xRange=figure.x_range, yRange=figure.y_range, padding=0)
        layout.addWidget(plot)
        for depth, layer in enumerate(figure.layers):
            if isinstance(layer, Bars):
                plot.addItem(
                    pg.BarGraphItem(x0=layer.edges[:-1], x1=layer.edges[1:], height=layer.heights)
                )
                continue
            pen = pg.mkPen("b", width=1 if layer.thin else 2)
            item = pg.PlotCurveItem(layer.x, layer.y, pen=pen, antialias=layer.ink != "data")
            plot.addItem(item)
            if layer.ink != "data":
                moving.append((item, side, depth))
    window.show()

    def redraw(frame):
        for item, side, depth in moving:
            item.setData(frame[side].layers[depth].x, frame[side].layers[depth].y)
        QApplication.processEvents()
        QApplication.processEvents()

    times = [1000 * seconds(lambda frame=frame: redraw(frame)) for frame in frames]
    window.close()
    return np.array(times)


def elicited(driver):
    cases = (
        ("pair", 0, (20, 50)),
        ("pair", 1, (20, 50)),
        ("quartiles", 0, (30, 22, 60)),
        ("quartiles", 7, (30, 22, 60)),
    )
    for method, family, answers in cases:
        driver.trigger("elicit")
        driver.choose(driver.tab.form.method, method)
        driver.tab.playback.fold.setChecked(True)
        driver.tab.playback.families.selectRow(family)
        for answer in (0, 100, *answers):
            driver.type(driver.tab.stage.answer, str(answer))
        stage = driver.tab.stage
        start = driver.grab(stage.cdf, "90%" if method == "pair" else "75%")
        times, _, _ = drag_steps(driver, stage.cdf, start, stage, 100)
        name = f"eliciting by {method}, {driver.tab.chair.opinion.family}: median step"
        report(name, np.median(times), "ms", at_most=16.7 if method == "pair" else None)


def by_handles(driver):
    for family, side, label in (
        ("bezier", "cdf", "3"),
        ("beta", "cdf", "75%"),
        ("johnson_sb", "pdf", "mode"),
    ):
        driver.choose(driver.tab.family.choice, family)
        plot = getattr(driver.tab, side)
        times, work, frames = drag_steps(driver, plot, driver.grab(plot, label), driver.tab)
        bare = np.median(bare_steps(frames, driver.tab.cdf.size()))
        report_steps(f"{family} by a handle", times, work)
        report("  bare pyqtgraph", bare, "ms")
        report("  ratio", np.median(times) / bare, at_most=2)


def by_the_curve(driver, name, curve, pins=()):
    key = driver.workspace.place.key
    change = partial(change_input, key=key, distribution=curve, pins=pins)
    driver.workspace.edit("set the curve", change)
    driver.settle()
    for side, plot in (("CDF", driver.tab.cdf), ("density", driver.tab.pdf)):
        times, work, _ = drag_steps(driver, plot, grab_curve(driver, plot), driver.tab, 150)
        report_steps(f"{name} by its {side}", times, work)


def main():
    """Every drag of the Shape tab is over 100,000 observations."""
    driver = open_driven_window()
    rng = np.random.default_rng(1)
    values = np.concatenate([rng.normal(10, 1.5, 60_000), rng.normal(18, 2.5, 40_000)])
    driver.paste("\n".join(map(repr, values.tolist())))
    driver.show_tab("Shape")
    driver.choose(driver.tab.family.choice, "bezier")
    bezier, gamma = driver.curve, distribution("gamma", shape=9, scale=1.5)
    by_handles(driver)
    humps = [distribution("normal", mean=mean, sd=sd) for mean, sd in ((10, 1.5), (18, 2.5))]
    by_the_curve(driver, "bezier", bezier)
    by_the_curve(driver, "bezier, its mean pinned,", bezier, (Pin.on(bezier, "mean"),))
    by_the_curve(driver, "gamma", gamma)
    by_the_curve(driver, "beta", distribution("beta", alpha=2, beta=3, low=3, high=29))
    by_the_curve(driver, "mixture", pool((0.6, humps[0]), (0.4, humps[1])))
    by_the_curve(driver, "poisson", distribution("poisson", mean=13))
    elicited(driver)
    close_driven_window(driver)


if __name__ == "__main__":
    main()
