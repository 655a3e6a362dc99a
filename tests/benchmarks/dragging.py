"""One step of a drag, painting included, beside a bare pyqtgraph redraw of the same curves."""

import numpy as np
import pyqtgraph as pg
from benchmarks.timing import close_driven_window, open_driven_window, seconds
from long_runs import report
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QHBoxLayout, QWidget

from ogive.views.plots.layers import Bars


def drag_steps(driver, plot, label, owner, steps=300):
    """Milliseconds for each step around a circle, and the figures that each step drew."""
    start, times, frames = driver.grab(plot, label), [], []
    for angle in np.arange(1, steps + 1) / 5:
        pixel = start + QPoint(round(25 * np.sin(angle)), round(25 * np.cos(angle)) - 25)
        times.append(1000 * seconds(lambda pixel=pixel: move_and_paint(driver, plot, pixel)))
        frames.append((owner.cdf.figure, owner.pdf.figure))
    driver.workspace.jobs.cancel_all()
    driver.release(plot, start)
    return np.array(times), frames


def move_and_paint(driver, plot, pixel):
    driver.move(plot, pixel)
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
        ("quartiles", 6, (30, 22, 60)),
    )
    for method, family, answers in cases:
        driver.trigger("elicit")
        driver.choose(driver.tab.form.method, method)
        driver.click_cell(driver.tab.playback.families, family)
        for answer in (0, 100, *answers):
            driver.type(driver.tab.stage.answer, str(answer))
        stage = driver.tab.stage
        times, _ = drag_steps(driver, stage.cdf, "90%" if method == "pair" else "75%", stage, 100)
        name = f"eliciting by {method}, {driver.tab.chair.opinion.family}: median step"
        report(name, np.median(times), "ms", at_most=16.7 if method == "pair" else None)


def main():
    driver = open_driven_window()
    rng = np.random.default_rng(1)
    values = np.concatenate([rng.normal(10, 1.5, 60_000), rng.normal(18, 2.5, 40_000)])
    driver.paste("\n".join(map(repr, values.tolist())))
    driver.show_tab("Shape")
    for family, side, label in (
        ("bezier", "cdf", "3"),
        ("beta", "cdf", "75%"),
        ("johnson_sb", "pdf", "mode"),
    ):
        driver.choose(driver.tab.family.choice, family)
        times, frames = drag_steps(driver, getattr(driver.tab, side), label, driver.tab)
        bare = np.median(bare_steps(frames, driver.tab.cdf.size()))
        report(f"{family}, 100,000 observations: median step", np.median(times), "ms", at_most=16)
        report("  95th percentile", np.percentile(times, 95), "ms")
        report("  bare pyqtgraph", bare, "ms")
        report("  ratio", np.median(times) / bare, at_most=2)
    elicited(driver)
    close_driven_window(driver)


if __name__ == "__main__":
    main()
