"""Edits of a project's model."""

import re
import uuid
from dataclasses import replace
from typing import Any

from ogive.core.errors import OgiveError
from ogive.core.simulation.builtin.registry import BUILT_IN
from ogive.core.simulation.formula import identifier
from ogive.core.simulation.spec import ModelSpec
from ogive.core.wording import parse_number
from ogive.project import edits
from ogive.project.arrivals.edits import replace_arrivals
from ogive.project.decision.edits import aimed_for_model, with_rules
from ogive.project.process.edits import first_process
from ogive.project.simulation.renaming import with_results_carried
from ogive.project.state import Arrivals, Project, SetAside


def first_guess(project: Project, kind: str) -> ModelSpec:
    """A model of this kind with the project's inputs in its slots, in order."""
    inputs = [item for item in project.inputs if item.distribution]
    if kind == "formula":
        return ModelSpec(
            kind,
            text="total = " + (" + ".join(identifier(item.name) for item in inputs[:20]) or "0"),
        )
    if kind == "process":
        return ModelSpec(kind, process=first_process(project))
    if kind not in BUILT_IN:
        variates = 1000 if kind == "command" else 0
        return ModelSpec(kind, variates=variates, owner=uuid.uuid4().hex)
    roles: dict[str, tuple[str, ...]] = {}
    left = [item.id for item in inputs]
    for slot in BUILT_IN[kind].slots:
        if slot.takes_arrivals and project.arrivals:
            roles[slot.name] = (project.arrivals[0].id,)
        else:
            roles[slot.name] = tuple(left[: slot.count or None])
            left = left[slot.count or len(left) :]
    return ModelSpec(kind, roles)


def chosen(project: Project, kind: str) -> Project:
    """The model of this kind as the user left it, or else a first guess."""
    kept = {each.model.kind: each for each in project.set_aside}
    if model := project.model:
        if model.kind == kind:
            return project
        kept[model.kind] = SetAside(model, project.questions.rules.maximize)
    earlier = kept.pop(kind, None)
    project = replace(project, set_aside=tuple(kept.values()))
    if earlier:
        return with_rules(replace(project, model=earlier.model), maximize=earlier.maximize)
    return aimed_for_model(replace(project, model=first_guess(project, kind)))


def with_model_changes(project: Project, **changes: Any) -> Project:
    return replace(project, model=project.model and replace(project.model, **changes))


def renamed(project: Project, key: str, name: str) -> Project:
    """Results stay current, unless the model is outside Ogive and may know the input by name."""
    after = edits.rename_input(project, key, name)
    old, new = (edits.existing_input(each, key).name for each in (project, after))
    return with_results_carried(project, after, old, new)


def arrivals_renamed(project: Project, item: Arrivals, name: str) -> Project:
    after = replace_arrivals(project, replace(item, name=name))
    return with_results_carried(project, after, item.name, name)


def parse_decisions(text: str) -> dict[str, float]:
    """As in "stock = 10; price = 2.5"."""
    found = {}
    for part in filter(str.strip, re.split(r";|,\s+", text)):
        name, equals, value = map(str.strip, part.partition("="))
        if not (name and equals):
            raise OgiveError(f"“{part.strip()}” should read like “stock = 10”.")
        found[name] = parse_number(value)
    return found
