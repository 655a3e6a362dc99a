"""Runs a second, beside SimPy; the cost of a run; two workers; and a million runs."""

import os
import resource
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import simpy
from benchmarks.timing import median_seconds, seconds
from long_runs import report
from simulations import ASSEMBLY, DEMANDS, assembly_inputs

from ogive import propagate
from ogive.core.simulation.spec import ModelSpec
from ogive.core.uncertainty.records import Design
from ogive.project.simulation.binding import Machine
from ogive.project.simulation.examples import example_project
from ogive.project.uncertainty import studies
from ogive.runners import consent


def assembly_in_simpy(inputs, rng):
    clock, drawn, profit = simpy.Environment(), inputs.sample(200), [0.0, 20.0]
    stock, wanted = [10] * 6, [simpy.Store(clock) for _ in range(6)]

    def hold():
        if clock.now > 20:
            profit[:] = profit[0] - 2 * sum(stock) * (clock.now - profit[1]), clock.now

    def machine(part, mean):
        while True:
            yield wanted[part].get()
            yield clock.timeout(max(rng.normal(mean, 0.15 * mean), 0))
            hold()
            stock[part] += 1

    def customers():
        for gap, *units in zip(drawn["gap"], *(drawn[name] for name in DEMANDS), strict=True):
            yield clock.timeout(gap)
            hold()
            for parts, count in zip(((0, 3, 5), (0, 1, 4), (2, 3, 4)), units, strict=True):
                for _ in range(int(count)):
                    for part in (
                        [p for p in parts if stock[p]]
                        if stock[parts[0]] and stock[parts[1]]
                        else ()
                    ):
                        stock[part] -= 1
                        wanted[part].put(1)
                        profit[0] += (part + 1) * (clock.now > 20)

    for part, mean in enumerate((0.15, 0.40, 0.25, 0.15, 0.25, 0.08)):
        clock.process(machine(part, mean))
    clock.process(customers())
    clock.run(70)
    hold()
    return profit[0] / 50


def script_seconds(body, runs, workers):
    (path := Path(tempfile.mkdtemp()) / "model.py").write_text(
        f"def model(inputs, rng): return {body}"
    )
    project = replace(example_project("queue"), model=ModelSpec("script", text=str(path)))
    consent.allow(project.model)
    return seconds(
        lambda: studies.run_study(
            project, Design(runs=runs), None, Machine(workers), show=lambda _: None
        )
    )


def main():
    os.environ["OGIVE_HOME"] = tempfile.mkdtemp()
    known, decisions = assembly_inputs(0.6), ASSEMBLY.defaults({})
    ours = 20_000 / median_seconds(
        lambda: propagate(known, ASSEMBLY, 20_000, decisions=decisions), 3
    )
    found = []
    theirs = 400 / seconds(lambda: found.append(propagate(known, assembly_in_simpy, 400)))
    report("assemble-to-order replications a second", ours, at_least=10_000)
    report("  times SimPy's", ours / theirs, at_least=30)
    report("  SimPy's mean profit, which should be near −13.3", found[0].mean)
    report("  its standard error", np.sqrt(found[0].mean_variance))
    report(
        "a million runs of an empty script, each",
        script_seconds("rng.random()", 1_000_000, 1) / 1000,
        "ms",
        at_most=0.2,
    )
    report(
        "  peak memory of this process",
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
        "MB",
        at_most=500,
    )
    slow = "sum(range(3_000_000)) * 0 + rng.random()"
    report(
        "two workers against one on a slow model",
        script_seconds(slow, 400, 1) / script_seconds(slow, 400, 2),
        at_least=1.8,
    )


if __name__ == "__main__":
    main()
