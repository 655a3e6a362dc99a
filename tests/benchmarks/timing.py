"""What the benchmarks share."""

import statistics
import tempfile
import time


def median_seconds(work, repeats=7):
    """After one run that is not counted, so that compilation is left out."""
    work()
    return statistics.median(seconds(work) for _ in range(repeats))


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def open_driven_window():
    """The real window at 1366×768, with settings of its own."""
    from driver import Driver, open_apart

    _, window = open_apart(tempfile.mkdtemp())
    window.resize(1366, 768)
    return Driver(window)


def close_driven_window(driver):
    from ogive.gui.background import warmup

    driver.answer("Discard")
    driver.window.close()
    warmup.finish()
