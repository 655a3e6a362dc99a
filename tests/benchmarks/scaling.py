"""The main tasks at their usual size and at ten times that. Time should grow about tenfold."""

from dataclasses import replace
from resource import RUSAGE_SELF, getrusage

import numpy as np
from benchmarks.timing import seconds
from long_runs import report
from simulations import linear, normal_posterior

import ogive
from ogive.core.uncertainty.records import Design
from ogive.project.simulation.binding import Machine
from ogive.project.simulation.examples import example_project
from ogive.project.uncertainty import studies

RNG = np.random.default_rng(1)


def fitting(rows):
    ogive.fit_all(RNG.gamma(3, 2, rows))


def posterior(rows):
    data = dict(zip("ab", RNG.gamma(3, 2, (2, rows)), strict=True))
    ogive.posterior(data, {"a": "gamma", "b": "nonparametric"})


def decomposition(inputs):
    ogive.propagate(normal_posterior(inputs, coupling="independent"), linear(np.ones(inputs)))


def study(runs):
    project = replace(example_project("inventory"), design=Design(runs=runs))
    studies.run_study(project, project.design, None, Machine(), show=lambda _: None)


def main():
    tasks = {
        "fitting every family, rows": (fitting, 100_000),
        "posterior of two paired columns, rows": (posterior, 10_000),
        "posterior and decomposition, inputs": (decomposition, 10),
        "a study, runs": (study, 10_000),
    }
    for name, (task, size) in tasks.items():
        task(size)
        usual, large = (
            seconds(lambda task=task, each=each: task(each)) for each in (size, 10 * size)
        )
        report(f"{name}: {10 * size:,}", large, "s")
        report(f"  times that of {size:,}", large / usual)
        report("  the process's peak so far", getrusage(RUSAGE_SELF).ru_maxrss / 1024, "MB")


if __name__ == "__main__":
    main()
