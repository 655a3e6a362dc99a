"""Edits of a study's design, and of the level of its intervals."""

from dataclasses import replace

from ogive.core.errors import OgiveError
from ogive.core.uncertainty.analysis import at_level
from ogive.core.uncertainty.level import checked_level
from ogive.project.state import Project, Study

_FEW_RUNS = 500
_USUAL_LEVELS = (30, 3)
"""The outermost variance rests on that level's draws alone, while the inner ones are pooled."""


def with_level(project: Project, level: float) -> Project:
    """A finished study follows, without new runs."""
    level = checked_level(level)
    study = project.study and _study_at(project.study, level)
    return replace(project, design=replace(project.design, level=level), study=study)


def with_study(project: Project, study: Study) -> Project:
    """The level may have been changed while it ran."""
    return replace(project, study=_study_at(study, project.design.level))


def _study_at(study: Study, level: float) -> Study:
    if study.design.level == level:
        return study
    findings = tuple(at_level(found, study.runs, study.design, level) for found in study.findings)
    return replace(study, design=replace(study.design, level=level), findings=findings)


def with_design(project: Project, kind: str) -> Project:
    design = project.design
    if kind == design.kind:
        return project
    levels = design.levels or _USUAL_LEVELS
    if kind != "nested":
        levels = design.levels if design.levels != _USUAL_LEVELS else ()
    return replace(project, design=replace(design, kind=kind, levels=levels))


def with_runs(project: Project, runs: int) -> Project:
    """A first study that is cut to a few hundred runs gets the draws that then save most."""
    design = project.design
    is_cut = project.study is None and runs <= _FEW_RUNS < design.runs
    design = replace(design, runs=runs, quasi_random=design.quasi_random or is_cut)
    return replace(project, design=design)


def with_level_counts(project: Project, counts: list[float]) -> Project:
    if not counts or any(not 2 <= count <= 1e6 or count % 1 for count in counts):
        raise OgiveError("Type a whole number of 2 or more for each level, such as 30 3 2.")
    return replace(project, design=replace(project.design, levels=tuple(map(int, counts))))
