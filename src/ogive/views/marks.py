"""The marks beside the project's parts: done, stale, or in need of a look."""

from typing import Literal, NamedTuple

from ogive.core.errors import OgiveError
from ogive.project.state import Input, Project


class Mark(NamedTuple):
    state: Literal["done", "stale", "warning"]
    reason: str


_MOST_ROWS_JUDGED = 50_000
"""More would stall the window. The pages that show such an input judge it in a job."""


def input_mark(item: Input) -> Mark | None:
    if item.fits_are_stale:
        return Mark("stale", "Its data have changed since it was fitted")
    if item.distribution is None:
        return None
    for finding in item.comparison.checks.findings if item.comparison else ():
        is_modelled = finding.check == "Independence" and bool(item.autocorrelations)
        if finding.level == "problem" and not is_modelled:
            return Mark("warning", finding.text)
    return Mark("done", "It has a curve")


def judged_mark(project: Project, item: Input) -> Mark | None:
    """Also of its curve and of slips in its data. This needs scipy, and some milliseconds."""
    from ogive.project.fitting.judging import warning_on

    mark, dataset = input_mark(item), item.data and project.find_dataset(item.data.dataset)
    if not mark or mark.state != "done":
        return mark
    if dataset and len(dataset.table) > _MOST_ROWS_JUDGED:
        return None
    warning = warning_on(project, item)
    return Mark("warning", warning) if warning else mark


def setup_marks(project: Project) -> dict[str, Mark]:
    """By page, for the analyses that keep no runs."""
    marks = {}
    if any(len(group.members) > 1 for group in project.vectors):
        marks["correlation"] = Mark("done", "Some inputs are drawn together")
    if project.arrivals:
        marks["arrivals"] = Mark("done", "The project has an arrival process")
    return marks


def run_marks(project: Project) -> dict[str, Mark]:
    """By page, for saved runs. This needs scipy and reads the model's files, so ask sparingly."""
    marks = {}
    if mark := _study_mark(project):
        marks["uncertainty"] = mark
        if project.model and project.model.kind == "process":
            marks["process"] = mark
    if mark := _selection_mark(project):
        marks["decide"] = mark
    return marks


_STALE = Mark("stale", "The inputs or the model have changed since it was run")


def _study_mark(project: Project) -> Mark | None:
    from ogive.project.uncertainty import studies
    from ogive.views.uncertainty.overview import miss_of

    if not (study := project.study):
        return None
    if not studies.is_current(study, project):
        return _STALE
    if study.runs.failures:
        return Mark("warning", "Some runs failed")
    if not studies.is_finished(study):
        return Mark("warning", "Some runs have not been made")
    if study.findings and (miss := miss_of(study.findings[0])):
        return Mark("warning", miss)
    return Mark("done", "Its result is up to date")


def _selection_mark(project: Project) -> Mark | None:
    from ogive.project.decision import selection

    if not project.contest:
        return None
    try:
        is_current = selection.is_current(project.contest, project)
    except OgiveError:
        is_current = False
    return Mark("done", "The alternatives have been compared") if is_current else _STALE
