"""A ready project for each built-in model. Their data are simulated, and illustrative."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ogive.core.decision.records import Questions, Rules
from ogive.core.dependence.norta import Norta
from ogive.core.dependence.partials import from_partials
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.registry import distribution
from ogive.core.elicitation.elicit import elicit
from ogive.core.fitting.fit import fit
from ogive.core.posterior.belief import Belief
from ogive.core.randomness import stream
from ogive.formats.tables.table import Column, Table
from ogive.project import edits
from ogive.project.data.edits import add_dataset
from ogive.project.decision.edits import aimed_for_model
from ogive.project.dependence import recipe
from ogive.project.dependence.correlations import estimated
from ogive.project.dependence.edits import replace_group, set_members
from ogive.project.simulation.edits import first_guess
from ogive.project.state import DataLink, Project

_CREDIT = "Simulated, illustrative data"
_QUESTIONS = {
    "queue": Questions(alternatives=({"servers": 1.0}, {"servers": 2.0}, {"servers": 3.0})),
    "assembly": Questions(
        alternatives=tuple(
            {"stock of II": second, "stock of VI": sixth}
            for second in (4.0, 7.0, 10.0)
            for sixth in (3.0, 5.0)
        ),
        rules=Rules("kn++", delta=0.5, common=True, common_anywhere=True),
    ),
}


def example_project(kind: str) -> Project:
    project = {
        "queue": _queue,
        "inventory": _inventory,
        "assembly": _assembly,
        "network": _network,
    }[kind]()
    spec = first_guess(project, kind)
    if kind == "network":
        text = (
            "build after design\nmanual after design\ntest after build\nlaunch after test, manual"
        )
        spec = replace(spec, text=text, decisions={"deadline": 60.0})
    questions = _QUESTIONS.get(kind, project.questions)
    return aimed_for_model(replace(project, model=spec, questions=questions))


def _queue() -> Project:
    project = _with_data(
        Project(),
        "door counter",
        {"time between arrivals": distribution("exponential", mean=5)},
        400,
        "min",
    )
    return _with_data(
        project, "stopwatch", {"service time": distribution("gamma", shape=2, scale=1.5)}, 40, "min"
    )


def _inventory() -> Project:
    truths = {
        name: distribution("exponential", mean=mean)
        for name, mean in (("bolts", 10), ("nuts", 6.7), ("washers", 3.3))
    }
    return _as_published(_with_data(Project(), "weekly demands", truths, 100, "kg", 0.3))


def _assembly() -> Project:
    demands = {
        f"demand {number}": distribution("discrete_uniform", low=1, high=5) for number in (1, 2, 3)
    }
    truths = {"time between customers": distribution("exponential", mean=1), **demands}
    return _as_published(_with_data(Project(), "orders", truths, 100, "", 0.6))


def _as_published(project: Project) -> Project:
    """The papers' models take the families, and the possible counts, to be known."""
    for item in project.inputs:
        kind = "nonparametric" if item.distribution and item.distribution.discrete else "parametric"
        project = edits.change_input(project, item.id, belief=Belief(kind))
    return project


def _network() -> Project:
    project = Project()
    estimates = {
        "design": (8, 12, 25, 8),
        "build": (15, 25, 50, 5),
        "manual": (10, 20, 40, 5),
        "test": (5, 10, 30, 10),
        "launch": (2, 3, 6, 20),
    }
    for name, (low, mode, high, worth) in estimates.items():
        curve = elicit("beta", low=low, mode=mode, high=high)
        project = edits.add_input(
            project,
            name,
            unit="days",
            distribution=curve,
            origin="an illustrative three-point estimate",
            belief=Belief("parametric", None, worth),
        )
    return project


def _with_data(
    project: Project,
    title: str,
    truths: Mapping[str, Distribution],
    rows: int,
    unit: str,
    partial: float = 0.0,
) -> Project:
    base = from_partials(partial + (1 - partial) * np.eye(len(truths)), "C")
    values = Norta(tuple(truths.values()), base).sample(rows, stream(2, title))
    table = Table(
        tuple(
            Column(name, "number", column)
            for name, column in zip(truths, values.T.copy(), strict=True)
        ),
        np.arange(2, rows + 2),
    )
    dataset, members = edits.next_id(project), []
    project = add_dataset(project, title, table, _CREDIT)
    for name, truth in truths.items():
        members.append(edits.next_id(project))
        curve = fit(table[name], "discrete" if truth.discrete else truth.family).distribution
        project = edits.add_input(
            project,
            name,
            unit=unit,
            data=DataLink(dataset, name),
            distribution=curve,
            origin="Fitted to the data",
        )
    if partial:
        project = set_members(project, edits.next_id(project), members)
        project = replace_group(
            project,
            estimated(recipe.Recipe.of(project, project.vectors[-1]), project.seed),
        )
    return project
