"""Processes for tests, benchmarks and studies. An input's id is found from its name."""

from dataclasses import replace

import numpy as np

from ogive import distribution
from ogive.core.process.spec import LEAVES, Process, Route, Station, Team
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.simulation.spec import ModelSpec
from ogive.project import edits
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project


def exponential(mean):
    return distribution("exponential", mean=mean)


def constant(value):
    return distribution("discrete", values=[value], probabilities=[1])


def categories(chances):
    return distribution("categories", labels=list(chances), probabilities=list(chances.values()))


def project_of(process, curves, decisions=None, project=None):
    """`process` names its sources, which are `curves` or else in `project` already."""
    project = project or Project()
    for name, curve in curves.items():
        project = edits.add_input(project, name, distribution=curve)
    ids = {item.name: item.id for item in (*project.inputs, *project.arrivals)}
    spec = ModelSpec("process", decisions=decisions or {}, process=process.with_sources(ids))
    return replace(project, model=spec)


def replications(project, count, seed=0, histories=False):
    """At the point estimates: each output's values, or each run's history."""
    bound = Bound.of(project)
    posterior = posterior_of(bound.basis)
    world, rng = World(posterior, [-1] * len(posterior.factors)), np.random.default_rng(seed)
    inputs = Inputs(world, bound.decisions, rng)
    if histories:
        return [bound.own.history(inputs, rng) for _ in range(count)]
    runs = [bound.own(inputs, rng) for _ in range(count)]
    return {name: np.array([run[name] for run in runs]) for name in runs[0]}


def one_station(servers=(1,), by_priority=False, **fields):
    station = Station("Desk", "service", "Desk", **fields)
    team = Team("Desk", servers, by_priority)
    return Process("gap", (station,), (team,), Route(only="Desk"), unit="min")


JACKSON = Process(
    "gap",
    (
        Station("A", "a", "A", Route("after A")),
        Station("B", "b", "B", Route("after B")),
        Station("Travel", "travel", "", Route(only="A")),
    ),
    (Team("A", (2,)), Team("B")),
    Route(only="A"),
    unit="min",
)
JACKSON_CURVES = {
    "gap": exponential(2.0),
    "a": exponential(2.0),
    "b": exponential(1.5),
    "travel": exponential(4.0),
    "after A": categories({"B": 0.6, LEAVES: 0.4}),
    "after B": categories({"Travel": 0.5, LEAVES: 0.5}),
}
