"""What must follow an input's new name: the model, the questions and the results."""

import re
from collections.abc import Mapping
from dataclasses import replace

from ogive.core.errors import OgiveError
from ogive.core.simulation.formula import identifier
from ogive.core.simulation.spec import ModelSpec
from ogive.project.decision.selection import selection_digest
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project, Study
from ogive.project.uncertainty import studies


def with_results_carried(project: Project, after: Project, old: str, new: str) -> Project:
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
