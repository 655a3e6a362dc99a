"""Processes for tests, benchmarks and studies. An input's id is found from its name."""

from dataclasses import replace

import numpy as np

from ogive import distribution
from ogive.core.process.spec import LEAVES, Process, Route, Station, Team
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.simulation.spec import ModelSpec
from ogive.project import edits
from ogive.project.posterior.basis import posterior_of
from ogive.project.process.simpy_script import script_text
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

# With priorities, a shared team, a loop and times that are not exponential, it has no closed form.
CLINIC = Process(
    "gap",
    (
        Station("Triage", "triage", "Nurses", Route(only="Doctor")),
        Station(
            "Doctor",
            "doctor",
            "Doctors",
            Route("after doctor"),
            class_times={"urgent": "doctor (urgent)"},
        ),
        Station("Lab", "lab", "", Route(only="Doctor")),
        Station("Dressing", "dressing", "Dressers"),
    ),
    (Team("Nurses"), Team("Doctors", (3,), by_priority=True), Team("Dressers")),
    Route(only="Triage"),
    class_mix="mix",
    priority=("urgent",),
    unit="min",
)
CLINIC_CURVES = {
    "gap": exponential(10),
    "mix": categories({"routine": 0.75, "urgent": 0.25}),
    "triage": distribution("lognormal", mu=1.7, sigma=0.4),
    "doctor": distribution("lognormal", mu=2.5, sigma=0.6),
    "doctor (urgent)": distribution("weibull", shape=2, scale=28),
    "lab": distribution("uniform", low=20, high=60),
    "dressing": distribution("triangular", low=5, mode=10, high=30),
    "after doctor": categories({"Lab": 0.25, "Dressing": 0.25, LEAVES: 0.5}),
}


def ciw_clinic(minutes, seed):
    """The same clinic in Ciw, run. Its nodes are the stations in order."""
    import ciw

    def services(doctor):
        triage, lab = ciw.dists.Lognormal(1.7, 0.4), ciw.dists.Uniform(20, 60)
        return [triage, doctor, lab, ciw.dists.Triangular(5, 10, 30)]

    routing = [[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 0.25, 0.25], [0.0, 1.0, 0.0, 0.0], [0.0] * 4]
    arrivals = {
        kind: [ciw.dists.Exponential(share / 10), None, None, None]
        for kind, share in (("routine", 0.75), ("urgent", 0.25))
    }
    network = ciw.create_network(
        arrival_distributions=arrivals,
        service_distributions={
            "routine": services(ciw.dists.Lognormal(2.5, 0.6)),
            "urgent": services(ciw.dists.Weibull(28, 2)),
        },
        routing=dict.fromkeys(arrivals, routing),
        number_of_servers=[1, 3, float("inf"), 1],
        priority_classes={"urgent": 0, "routine": 1},
    )
    ciw.seed(seed)
    simulation = ciw.Simulation(network)
    simulation.simulate_until_max_time(minutes)
    return simulation


# Ciw's priorities hold at every node.
PRIORITY_CLINIC = replace(
    CLINIC, teams=tuple(replace(team, by_priority=True) for team in CLINIC.teams)
)


def script_of(project):
    """The exported script's names."""
    names = {"__name__": "exported"}
    exec(script_text(project), names)
    return names
