"""Opening CSV files of a million rows in the real window, each in a fresh process."""

import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
from benchmarks.timing import close_driven_window, open_driven_window, seconds
from long_runs import report

ROWS = 1_000_000


def write_files(folder: Path, rows: int) -> list[Path]:
    rng = np.random.default_rng(0)
    values = rng.gamma(2, 900, (5, rows))
    numbers = [[f"{value:.4f}" for value in column.tolist()] for column in values]
    gaps = [np.where(rng.random(rows) < 0.05, "", column).tolist() for column in numbers]
    moments = np.datetime64("2025-01-01T00:00:00") + rng.integers(0, 60, rows).cumsum()
    log = [moments.astype(str).tolist(), rng.choice(["walk-in", "booked"], rows).tolist()]
    tables = {
        "5 numbers": (",", numbers),
        "5 numbers of 17 digits": (",", [list(map(repr, c.tolist())) for c in values]),
        "5 numbers, 5% empty": (",", gaps),
        "5 numbers, decimal commas": (";", [[c.replace(".", ",") for c in col] for col in gaps]),
        "timestamp, category, 3 numbers": (",", log + numbers[:3]),
        "the same, all quoted": (",", [[f'"{c}"' for c in col] for col in log + numbers[:3]]),
    }
    for name, (delimiter, columns) in tables.items():
        lines = [delimiter.join("abcde"), *map(delimiter.join, zip(*columns, strict=True))]
        (folder / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return [folder / f"{name}.csv" for name in tables]


def watched(driver, action):
    """Seconds until the action's result is painted, and the event loop's longest stall in ms."""
    ticks = [time.perf_counter()]

    def finished():
        ticks.append(time.perf_counter())
        return not driver.workspace.jobs.running

    action()
    driver.wait_until(finished)
    driver.window.repaint()
    finished()
    return ticks[-1] - ticks[0], 1e3 * np.diff(ticks).max()


def measure(path):
    from ogive.gui.background import warmup

    driver = open_driven_window()
    started = time.monotonic()
    driver.wait_until(lambda: time.monotonic() > started + 0.3)  # for the warm-up to begin
    warmup.finish()  # as it has by the time a file is chosen
    driver.settle()
    used = time.process_time()
    opened, stall = watched(driver, lambda: driver.window.files.open_path(path))
    report(path.stem, opened, "s", at_most=2)
    report("  processor time, which other programs disturb less", time.process_time() - used, "s")
    if (status := Path("/proc/self/status")).exists():
        peak = int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
        report("  the process's peak", peak, "MB", at_most=500)
    report("  longest stall", stall, "ms")
    page = driver.page
    _, stall = watched(driver, lambda: page.column.choose("e"))
    report("  longest stall in showing another column", stall, "ms")
    jump = seconds(lambda: (page.table.scrollToBottom(), page.table.viewport().repaint()))
    report("  jumping to the last row", 1e3 * jump, "ms")
    close_driven_window(driver)


def in_fresh_process(work, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(work, *arguments).result()


def main():
    with tempfile.TemporaryDirectory() as folder:
        paths = in_fresh_process(write_files, Path(folder), ROWS)
        bare = seconds(lambda: np.loadtxt(paths[0], delimiter=",", skiprows=1))
        report("numpy.loadtxt on the first file, without a window", bare, "s")
        for path in paths:
            in_fresh_process(measure, path)


if __name__ == "__main__":
    main()
