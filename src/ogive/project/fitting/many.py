"""Making and fitting many inputs at once. The slow part is apart from the edit that records it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ogive.core.data.findings import Checks
from ogive.core.errors import OgiveError
from ogive.core.fitting.ranking.comparison import Candidate, compare
from ogive.core.fitting.ranking.search import compare_all
from ogive.core.fitting.request import FitRequest
from ogive.core.progress import Progress, no_progress, portion
from ogive.project import edits
from ogive.project.data.observations import linked_sample, require_enough, table_of
from ogive.project.fitting.assessing import checks_of
from ogive.project.fitting.edits import record_fits
from ogive.project.state import DataLink, Project


@dataclass(frozen=True)
class Wanted:
    """An input that is to be made."""

    name: str
    link: DataLink
    unit: str = ""
    tabulated: bool = False
    """Whether its numbers name classes, so that their shares are wanted and no curve."""


@dataclass(frozen=True)
class Fitted:
    wanted: Wanted
    candidates: tuple[Candidate, ...] = ()
    checks: Checks = field(default_factory=Checks)
    failure: str = ""
    """Why its data cannot become an input."""


def fit_many(
    project: Project, wanted: Sequence[Wanted], progress: Progress = no_progress
) -> list[Fitted]:
    count = len(wanted)
    return [
        _fitted(project, each, portion(progress, index / count, (index + 1) / count))
        for index, each in enumerate(wanted)
    ]


def add_fitted(project: Project, fitted: Iterable[Fitted]) -> Project:
    """A new input for each that has a fit, with the recommended curve."""
    for each in fitted:
        if each.failure:
            continue
        wanted, key = each.wanted, edits.next_id(project)
        project = edits.add_input(project, wanted.name, unit=wanted.unit, data=wanted.link)
        project = record_fits(project, key, wanted.link, each.candidates, each.checks)
    return project


def _fitted(project: Project, wanted: Wanted, progress: Progress) -> Fitted:
    try:
        table = table_of(project, wanted.link)
        sample = linked_sample(table, wanted.link)
        if not (sample.labels and wanted.link.where):  # a class may always go the same way
            require_enough(sample)
    except OgiveError as error:
        return Fitted(wanted, failure=str(error))
    if wanted.tabulated and not sample.labels:
        candidates = tuple(compare(sample, [FitRequest("discrete")], progress))
    else:
        candidates = tuple(compare_all(sample, False, progress))
    if not any(candidate.distribution for candidate in candidates):
        return Fitted(wanted, failure=candidates[0].failure)
    return Fitted(wanted, candidates, checks_of(table, wanted.link))
