"""Time, peak memory and longest stall of the interpreter in reading large CSV files.

Each reading gets a fresh process, where it runs on a worker thread while the main thread measures
how late it wakes, as a window would.
"""

import multiprocessing
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy as np

from ogive.core.progress import giving_way
from ogive.formats.tables.read import read_source
from ogive.formats.tables.source import Source

TICK = 0.002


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
        (folder / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
    return [folder / name for name in tables]


def ogive(path: Path) -> object:
    return read_source(Source.from_file(path), progress=giving_way())


def loadtxt(path: Path) -> object:
    return np.loadtxt(path, delimiter=",", skiprows=1)


def measure(read: Callable[[Path], object], path: Path) -> tuple[float, float, float]:
    """Seconds, peak megabytes and the longest stall in milliseconds."""
    start, stall = time.perf_counter(), 0.0
    with ThreadPoolExecutor(1) as worker:
        before = time.perf_counter()
        job = worker.submit(read, path)
        while not job.done():
            time.sleep(TICK)
            stall, before = max(stall, time.perf_counter() - before - TICK), time.perf_counter()
        job.result()
    return time.perf_counter() - start, peak_bytes(read, path) / 1e6, stall * 1e3


def peak_bytes(read: Callable[[Path], object], path: Path) -> int:
    """The process's peak on Linux; elsewhere that of Python and NumPy in a second reading."""
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024
    tracemalloc.start()
    read(path)
    return tracemalloc.get_traced_memory()[1]


def main() -> None:
    rows = int(sys.argv[1]) if len(sys.argv) > 1 else 1_000_000
    print(f"{f'{rows:,} rows':32}{'reader':12}{'seconds':>8}{'peak MB':>9}{'stall ms':>10}")
    with tempfile.TemporaryDirectory() as folder:
        paths = write_files(Path(folder), rows)
        runs = [(loadtxt, path) for path in paths[:2]] + [(ogive, path) for path in paths]
        for read, path in runs:
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                seconds, peak, stall = process.submit(measure, read, path).result()
            print(f"{path.name:32}{read.__name__:12}{seconds:8.2f}{peak:9.0f}{stall:10.0f}")


if __name__ == "__main__":
    main()
