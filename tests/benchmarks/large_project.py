"""The analyst's tasks in the window on 100,000 rows and on a million, with the longest stall."""

import tempfile
import time
from pathlib import Path
from resource import RUSAGE_SELF, getrusage

import numpy as np
from benchmarks.timing import close_driven_window, open_driven_window
from long_runs import report
from PySide6.QtCore import QTimer

from ogive.gui.background import warmup


def tasks(app, folder):
    """Each step's name, once it is done."""
    app.open(folder / "times.csv")
    yield "open"
    app.click("Fit this column")
    yield "fit every family"
    for view in ("Value by", "Where", "Data checks", "Curves"):
        app.show_tab(view, app.tab.views.bar)
    yield "look at the diagnostics"
    app.show_tab("Shape")
    app.drag(app.tab.cdf, app.tab.cdf.handles[1].label, 10)
    app.trigger("undo")
    yield "drag and undo"
    app.show_in_sidebar("Correlation")
    app.click("Fit and correlate")
    yield "fit a second column and correlate"
    app.show_in_sidebar("Posterior")
    yield "posterior"
    app.show_in_sidebar("Uncertainty")
    app.click("A formula")
    app.click("Run")
    assert app.project.study.findings
    yield "study"
    app.show_in_sidebar("Decide")
    yield "data plan"
    app.answer("Choose a file…", folder / "report.html")
    app.trigger("report html")
    yield "report"
    app.answer(folder / "times.ogive")
    app.trigger("save")
    yield "save"
    app.open(folder / "times.ogive")
    yield "reopen"


def timed(app, rows):
    """By step, its seconds and the longest that the window went without answering."""
    rng, found, beats = np.random.default_rng(1), {}, []
    service = rng.gamma(3, 2, rows)
    timer = QTimer(interval=5)
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    with tempfile.TemporaryDirectory() as folder:
        table = np.column_stack([service, service + rng.gamma(2, 2, rows)])
        np.savetxt(Path(folder, "times.csv"), table, "%.5f", ",", header="a,b", comments="")
        timer.start()
        beats[:] = [time.perf_counter()]
        for step in tasks(app, Path(folder)):
            assert app.message.level != "error", app.message.text
            beats.append(time.perf_counter())
            found[step] = beats[-1] - beats[0], np.diff(beats).max()
            del beats[:-1]
        timer.stop()
        app.trigger("new")
    return found


def main():
    app = open_driven_window()
    warmup.load_numerics()
    timed(app, 1000)  # which builds the pages and compiles
    usual = timed(app, 100_000)
    report("peak with 100,000 rows", getrusage(RUSAGE_SELF).ru_maxrss / 1024, "MB")
    for step, (seconds, stall) in timed(app, 1_000_000).items():
        report(f"{step}, a million rows", seconds, "s")
        report("  times that of 100,000", seconds / usual[step][0])
        report("  longest stall", stall, "s")
    report("peak with a million rows", getrusage(RUSAGE_SELF).ru_maxrss / 1024, "MB")
    close_driven_window(app)


if __name__ == "__main__":
    main()
