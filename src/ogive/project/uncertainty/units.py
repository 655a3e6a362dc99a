"""The units of a study's outputs: a built-in model's follow its inputs', and others are typed."""

from dataclasses import replace

from ogive.core.process.outputs import is_a_time
from ogive.core.simulation.builtin.registry import BUILT_IN
from ogive.project.state import Project

_FROM_SLOTS = {
    ("queue", "mean wait"): ("Service time", "{}"),
    ("queue", "mean time in system"): ("Service time", "{}"),
    ("network", "duration"): ("Activities", "{}"),
    ("assembly", "profit"): ("Time between customers", "per {}"),
}


def takes_typed_units(project: Project) -> bool:
    return project.model is not None and project.model.kind not in BUILT_IN


def unit_of(project: Project, output: str) -> str:
    """A typed unit passes from one study to the next."""
    if takes_typed_units(project):
        findings = project.study.findings if project.study else ()
        return next((found.unit for found in findings if found.output == output), "")
    if project.model and project.model.process:
        return project.model.process.unit if is_a_time(output) else ""
    if not (spec := project.model) or (spec.kind, output) not in _FROM_SLOTS:
        return ""
    slot, form = _FROM_SLOTS[spec.kind, output]
    unit, *others = {item.unit for item in project.inputs if item.id in spec.roles[slot]}
    return form.format(unit) if unit and not others else ""


def with_unit(project: Project, output: str, unit: str) -> Project:
    if not (study := project.study):
        return project
    findings = tuple(
        replace(found, unit=unit.strip()) if found.output == output else found
        for found in study.findings
    )
    return replace(project, study=replace(study, findings=findings))
