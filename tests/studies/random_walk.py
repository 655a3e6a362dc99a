"""5,000 random actions in the window, in a process of their own so that its exit code counts."""

import faulthandler
import gc
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from long_runs import report

LEGS = 10
HUNG_AFTER = 120
"""Seconds, and one more for each action of a leg."""


def main(seed=0, actions=5000):
    with tempfile.TemporaryDirectory() as folder:
        code = f"from studies.random_walk import walk; walk({folder!r}, {seed}, {actions})"
        status = subprocess.run(
            [sys.executable, "-X", "faulthandler", "-c", code],
            cwd=Path(__file__).parents[1],
            env={"QT_QPA_PLATFORM": "offscreen", **os.environ},
        ).returncode
    report("exit code, after closing while busy", status, at_most=0, at_least=0)


def walk(folder, seed, actions):
    import pyvinecopulib  # noqa: F401 (its 50 MB would pass for growth if first needed late)
    from driver import Driver, open_apart
    from walker import Walk

    from ogive.gui.background import warmup

    app, window = open_apart(folder)
    walker, sizes, widgets = Walk(Driver(window), Path(folder), seed), [], []
    for _ in range(LEGS):
        faulthandler.dump_traceback_later(HUNG_AFTER + actions // LEGS, exit=True)
        told = len(walker.faults), len(walker.stale)
        walker.take(actions // LEGS)
        walker.start_afresh()  # the undo history is meant to grow, so it is left out
        gc.collect()
        sizes.append(resident_megabytes())
        widgets.append(len(app.allWidgets()))
        for found in walker.faults[told[0] :] + walker.stale[told[1] :]:
            print(found, end="\n\n")
        print(f"{walker.actions} actions: {sizes[-1]:.0f} MB, {widgets[-1]} widgets", flush=True)
    walker.close_while_busy()
    warmup.finish()
    report("actions", walker.actions)
    print("tried:", sorted(walker.tried))
    print("seen but not tried:", sorted(walker.seen - walker.tried))
    report("buttons and commands tried", len(walker.tried))
    report("exceptions", len(walker.faults), at_most=0)
    report("stale results shown as current", len(walker.stale), at_most=0)
    report(
        f"panels too big for 1366×700 {walker.oversized or ''}", len(walker.oversized), at_most=0
    )
    # The first half loads libraries, builds pages and fills bounded caches.
    half = LEGS // 2 - 1
    report("growth in memory over the second half", 100 * (sizes[-1] / sizes[half] - 1), "%", 5)
    report("growth in widgets over the second half", widgets[-1] - widgets[half])


def resident_megabytes():
    if sys.platform != "linux":
        return float("nan")
    return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
