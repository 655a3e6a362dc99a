"""From a file of a million events and 50 activities to fitted inputs, in a fresh process."""

import itertools
import tempfile
import time
from pathlib import Path

import numpy as np
from benchmarks.reading import in_fresh_process
from long_runs import report

EVENTS, ACTIVITIES, VISITS_A_CASE = 1_000_000, 50, 10


def write_log(path: Path, events: int, paired: bool) -> None:
    """Three classes, one of which takes twice as long at every tenth activity."""
    rng = np.random.default_rng(0)
    cases = events // VISITS_A_CASE // (1 + paired)
    shape = cases, VISITS_A_CASE
    activity = rng.integers(1, 9, shape).cumsum(axis=1) % ACTIVITIES
    kind = np.broadcast_to(rng.integers(0, 3, (cases, 1)), shape)
    work = rng.gamma(3, 100 + 10 * activity) * (1 + (kind == 0) * (activity % 10 == 0))
    arrival = rng.exponential(120, cases).cumsum()[:, None]
    end = arrival + (work + rng.exponential(600, shape)).cumsum(axis=1)
    start, end = (
        (np.datetime64("2025-01-06T00:00:00") + times.ravel().astype(int)).astype(str).tolist()
        for times in (end - work, end)
    )
    rows = zip(activity.ravel().tolist(), kind.ravel().tolist(), start, end, strict=True)
    with path.open("w", encoding="utf-8") as file:
        file.write(f"Case,Activity,Resource,Type,{'Event,Time' if paired else 'Start,End'}\n")
        for index, (step, letter, began, ended) in enumerate(rows):
            who = f"C{index // VISITS_A_CASE},Step {chr(65 + step % 26)}{step},R{index % 97}"
            times = [f"start,{began}", f"complete,{ended}"] if paired else [f"{began},{ended}"]
            file.writelines(f"{who},{'ABC'[letter]},{each}\n" for each in times)


def measure(path: Path) -> float:
    from ogive.formats.tables.events.guessing import guess_roles
    from ogive.formats.tables.files.source import Source
    from ogive.formats.tables.options import ReadOptions
    from ogive.formats.tables.origin import Origin, read_origin
    from ogive.project.data.edits import add_reading
    from ogive.project.discovery.edits import add_discovered, fit_plan
    from ogive.project.discovery.guessing import guessed_step
    from ogive.project.discovery.plan import plan_inputs
    from ogive.project.state import Project

    began, ticks = time.perf_counter(), [time.process_time()]

    def tick(_fraction: float = 0) -> float:
        ticks.append(time.process_time())
        return ticks[-1]

    source = Source.from_file(path)
    origin, table = read_origin(Origin.of(source, path), source, ReadOptions(), tick)
    del source
    read = tick()
    plan = plan_inputs(table, guessed_step(table, guess_roles(table)), progress=tick)
    planned = tick()
    fits = fit_plan(plan, tick)
    fitted = tick()
    project, _ = add_discovered(add_reading(Project(), origin, table), "1", fits)
    used = tick() - ticks[0]
    report(
        f"{path.stem}: {len(project.inputs)} inputs", time.perf_counter() - began, "s", at_most=20
    )
    report("  processor time, which other programs disturb less", used, "s")
    report("    reading", read - ticks[0], "s")
    report("    the preview", planned - read, "s")
    report("    fitting", fitted - planned, "s")
    report("    the edit", ticks[-1] - fitted, "s")
    longest = max(later - earlier for earlier, later in itertools.pairwise(ticks))
    report("  longest wait for Cancel", longest, "s")
    if (status := Path("/proc/self/status")).exists():
        peak = int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
        report("  the process's peak", peak, "MB", at_most=1000)
    return used


def timed(folder: str, events: int, paired: bool) -> float:
    path = Path(folder) / f"{events:,} {'starts and completions' if paired else 'activities'}.csv"
    in_fresh_process(write_log, path, events, paired)
    return in_fresh_process(measure, path)


def main():
    with tempfile.TemporaryDirectory() as folder:
        timed(folder, EVENTS, paired=True)
        whole, quarter = (timed(folder, events, paired=False) for events in (EVENTS, EVENTS // 4))
        report("time for four times the events", whole / quarter, "times", at_most=4.4)


if __name__ == "__main__":
    main()
