"""Edits of a project's model."""

import re
import uuid
from collections.abc import Mapping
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
from ogive.project.decision.selection import selection_digest
from ogive.project.process.edits import first_process
from ogive.project.simulation.binding import Bound
from ogive.project.state import Arrivals, Project, SetAside, Study
from ogive.project.uncertainty import studies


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
    return _with_results_carried(project, after, old, new)


def arrivals_renamed(project: Project, item: Arrivals, name: str) -> Project:
    after = replace_arrivals(project, replace(item, name=name))
    return _with_results_carried(project, after, item.name, name)


def _with_results_carried(project: Project, after: Project, old: str, new: str) -> Project:
    after = after_renaming(after, old, new)
    try:
        if old == new or not Bound.of(project).own:
            return after
        digest = Bound.of(after).digest
    except OgiveError:
        return after

    def carried(study: Study | None) -> Study | None:
        if study and studies.is_current(study, project):
            return _study_renamed(replace(study, basis=digest), old, new)
        return study

    after = replace(after, study=carried(after.study), exploration=carried(after.exploration))
    if (saved := after.contest) and saved.basis == selection_digest(project):
        known = tuple(_label_renamed(label, old, new) for label in saved.known)
        after = replace(after, contest=replace(saved, basis=selection_digest(after), known=known))
    return after


def after_renaming(project: Project, old: str, new: str) -> Project:
    """Carries along what refers to an input by name: the model's text, stocks, and costs."""
    spec, questions = project.model, project.questions
    if spec is None or old == new:
        return project
    kinds = {spec.kind, *(each.model.kind for each in project.set_aside)}
    moved = {f"stock of {old}": f"stock of {new}"} if "inventory" in kinds else {}
    return replace(
        project,
        model=_model_renamed(spec, old, new),
        set_aside=tuple(
            replace(each, model=_model_renamed(each.model, old, new)) for each in project.set_aside
        ),
        questions=replace(
            questions,
            costs=tuple((_label_renamed(name, old, new), cost) for name, cost in questions.costs),
            ranges=tuple(
                (moved.get(name, name), low, high) for name, low, high in questions.ranges
            ),
            alternatives=tuple(_rekeyed(each, moved) for each in questions.alternatives),
        ),
    )


def _model_renamed(spec: ModelSpec, old: str, new: str) -> ModelSpec:
    if spec.kind == "formula":
        text = re.sub(rf"(?<![\w.]){identifier(old)}\b(?!\s*\()", identifier(new), spec.text)
        return replace(spec, text=text)
    if spec.kind == "network":
        text = re.sub(
            rf"(?m)(^|,| after )( *){re.escape(old)}(?= *(,|$| after ))",
            lambda match: match[1] + match[2] + new,
            spec.text,
        )
        return replace(spec, text=text)
    if spec.kind == "inventory":
        moved = {f"stock of {old}": f"stock of {new}"}
        return replace(spec, decisions=_rekeyed(spec.decisions, moved))
    return spec


def _rekeyed(values: Mapping[str, float], moved: Mapping[str, str]) -> dict[str, float]:
    return {moved.get(name, name): value for name, value in values.items()}


def parse_decisions(text: str) -> dict[str, float]:
    """As in "stock = 10; price = 2.5"."""
    found = {}
    for part in filter(str.strip, re.split(r";|,\s+", text)):
        name, equals, value = map(str.strip, part.partition("="))
        if not (name and equals):
            raise OgiveError(f"“{part.strip()}” should read like “stock = 10”.")
        found[name] = parse_number(value)
    return found


def _label_renamed(label: str, old: str, new: str) -> str:
    """In labels such as "a", "a and b", "stock of a" and "dependence (a, …)"."""
    return re.sub(rf"(^| and | of |\(){re.escape(old)}(?=$| and |, …)", lambda m: m[1] + new, label)


def _study_renamed(study: Study, old: str, new: str) -> Study:
    def keyed(values: Mapping[str, float]) -> dict[str, float]:
        return {_label_renamed(label, old, new): value for label, value in values.items()}

    ranges = tuple(
        (f"stock of {new}" if name == f"stock of {old}" else name, low, high)
        for name, low, high in study.design.ranges
    )
    findings = tuple(
        replace(
            found,
            shares=keyed(found.shares),
            share_errors=keyed(found.share_errors),
            pair_shares=keyed(found.pair_shares),
            components=keyed(found.components),
            warnings=tuple(text.replace(f"“{old}”", f"“{new}”") for text in found.warnings),
        )
        for found in study.findings
    )
    return replace(
        study,
        design=replace(study.design, ranges=ranges),
        findings=findings,
        known=tuple(_label_renamed(label, old, new) for label in study.known),
        caution=study.caution.replace(f"“{old}”", f"“{new}”"),
    )
