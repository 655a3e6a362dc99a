"""The main tasks in the window at a usual size and at ten times that, with the longest stall."""

import sys
import tempfile
import time
from pathlib import Path
from resource import RUSAGE_SELF, getrusage

import numpy as np
from benchmarks import _journeys as journeys
from benchmarks.timing import close_driven_window, open_driven_window
from long_runs import report
from PySide6.QtCore import QTimer

from ogive.gui.background import warmup

SIZES = {
    "rows": (journeys.two_columns, 1000, 100_000),
    "cases": (journeys.event_log, 300, 3000),
    "columns": (journeys.many_columns, 3, 30),
    "quantities": (journeys.workshop, 2, 8),
}
"""By what is counted: the journey, a size that builds its pages and compiles, and a usual size."""


def timed(app, journey, size):
    """By step, its seconds and the longest that the window went without answering."""
    found, beats = {}, []
    timer = QTimer(interval=5)
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    with tempfile.TemporaryDirectory() as folder:
        steps = journey(app, Path(folder), size)
        next(steps)
        timer.start()
        beats[:] = [time.perf_counter()]
        for step in steps:
            assert app.message.level != "error", app.message.text
            beats.append(time.perf_counter())
            found[step] = beats[-1] - beats[0], np.diff(beats).max()
            del beats[:-1]
        timer.stop()
        app.trigger("new")
    return found


def main(*wanted):
    app = open_driven_window()
    warmup.load_numerics()
    for noun in wanted or SIZES:
        journey, small, usual = SIZES[noun]
        timed(app, journey, small)
        tenth = timed(app, journey, usual)
        for step, (seconds, stall) in timed(app, journey, 10 * usual).items():
            report(f"{step}, {10 * usual:,} {noun}", seconds, "s")
            report("  times that of a tenth", seconds / tenth[step][0])
            report("  longest stall", stall, "s")
        report("peak so far", getrusage(RUSAGE_SELF).ru_maxrss / 1024, "MB")
    close_driven_window(app)


if __name__ == "__main__":
    main(*sys.argv[1:])
