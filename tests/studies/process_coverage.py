"""How often the interval from a simulated log of 2,000 cases covers the true mean.

Each log goes the default way, through Discover, which must also find the servers and priorities.
Only the budget is less, at 400 runs. An argument gives the number of logs.
"""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from long_runs import report
from process_logs import clinic, discovered, log_text, with_doors
from processes import categories, project_of, replications

from ogive import distribution
from ogive.core.process.outputs import LONG_TIME, MEAN_TIME, MEAN_WAIT
from ogive.core.process.spec import LEAVES, Process, Route, Station, Team
from ogive.core.process.timing import DAYS, WARM_UP_DAYS
from ogive.core.uncertainty.records import Design
from ogive.project.simulation.binding import Machine
from ogive.project.uncertainty import studies

OUTPUTS = (MEAN_TIME, LONG_TIME, MEAN_WAIT)


def line():
    """Eight skewed stations at about 75% around the clock, with rework from the last."""
    names = [f"Step {number}" for number in range(1, 9)]
    routes = [*(Route(only=name) for name in names[1:]), Route("inspection")]
    stations = [Station(name, name, name, route) for name, route in zip(names, routes, strict=True)]
    process = Process(
        "Arrivals", tuple(stations), tuple(map(Team, names)), Route(only=names[0]), unit="min"
    )
    curves = {"inspection": categories({names[5]: 0.1, LEAVES: 0.9})}
    for place, name in enumerate(names):
        sigma = 0.4 + 0.2 * (place % 4)
        curves[name] = distribution("lognormal", mu=np.log(14) - sigma**2 / 2, sigma=sigma)
    return project_of(process, curves, project=with_doors((3,) * 24))


def truths_of(project):
    long = replace(project.model, decisions={DAYS: 700, WARM_UP_DAYS: 7})
    found = replications(replace(project, model=long), 30, seed=999)
    return {name: found[name].mean() for name in OUTPUTS}


def findings_from(project, seed, folder):
    (path := Path(folder) / "log.csv").write_text(log_text(project, seed), "utf-8")
    made = replace(discovered(path)[0], seed=seed + 1)
    study = studies.run_study(made, Design(runs=400), None, Machine())
    return {found.output: found for found in study.findings}


def summarise(name, truths, found):
    for output, truth in truths.items():
        low, high = np.array([each[output].interval for each in found]).T
        covered = 100 * np.mean((low <= truth) & (truth <= high))
        report(f"{name}, {len(found)} logs: {output}", covered, "%", at_least=92)
        report("  too high", 100 * np.mean(low > truth), "%")
        report(f"  median width, over the true {truth:.1f} min", np.median(high - low) / truth)
    report("  flagged as unsure", 100 * np.mean([not each[MEAN_TIME].sure for each in found]), "%")


def main(logs=60):
    projects = {"clinic": clinic(), "line": line()}
    truths = {name: truths_of(project) for name, project in projects.items()}
    found = {name: [] for name in projects}
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(logs):
            for name, project in projects.items():
                found[name].append(findings_from(project, seed, folder))
                if (seed + 1) % 20 == 0 or seed + 1 == logs:
                    summarise(name, truths[name], found[name])


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
