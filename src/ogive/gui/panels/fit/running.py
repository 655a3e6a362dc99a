"""Starting fits, and putting their results into the project."""

from collections.abc import Callable, Sequence
from functools import partial

from ogive.core.errors import OgiveError
from ogive.core.fitting.comparison import USUAL_REQUESTS, Candidate, compare
from ogive.core.fitting.request import FitRequest
from ogive.core.fitting.sample import Sample
from ogive.gui.document import Place
from ogive.gui.message import Message
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.model import DataLink, Input, Project
from ogive.project.observations import linked_sample, sample_of, table_of


def job_key(item: Input) -> str:
    return f"fit {item.id}"


def model_column(workspace: Workspace, link: DataLink, unit: str = "") -> None:
    """Make an input of a column and fit it."""
    try:
        linked_sample(table_of(workspace.project, link), link).require(2, "a fit")
    except OgiveError as error:
        workspace.complain(error)
        return
    place = Place("input", edits.next_id(workspace.project), "fit")
    workspace.edit(
        f"model {link.column}",
        partial(edits.add_input, name=link.column, unit=unit, data=link),
        place,
    )
    workspace.go(place)
    if item := workspace.input:
        start_fits(workspace, item, USUAL_REQUESTS)


def start_fits(workspace: Workspace, item: Input, requests: Sequence[FitRequest]) -> None:
    """The best of them becomes the input's curve, unless that would discard work done by hand."""
    link, sample = item.data, sample_of(workspace.project, item)
    if link is None or sample is None:
        return

    def done(found: list[Candidate]) -> None:
        record = partial(_recorded, item.id, link, sample, found)
        workspace.edit(f"fit {item.name}", record, Place("input", item.id, "fit"))
        if len(found) == 1 and found[0].failure:
            workspace.say(Message(found[0].failure, "error"))

    def work(job: Callable[[float], None]) -> list[Candidate]:
        return list(compare(sample, requests, job))

    workspace.run(job_key(item), f"Fitting {item.name}", work, done, partial(_data_of, item.id))


def adopt(project: Project, key: str, candidate: Candidate, sample: Sample) -> Project:
    from ogive.project.summaries import fit_origin  # needs scipy, which starts late

    if candidate.distribution is None:
        return project
    return edits.set_distribution(
        project, key, candidate.distribution, fit_origin(candidate, sample)
    )


def _recorded(
    key: str, link: DataLink, sample: Sample, found: list[Candidate], project: Project
) -> Project:
    project = edits.record_fits(project, key, link, found)
    item = project.find_input(key)
    if item and item.comparison and not item.edited:
        best = next(candidate for candidate in item.comparison.candidates if candidate in found)
        return adopt(project, key, best, sample)
    return project


def _data_of(key: str, project: Project) -> DataLink | None:
    item = project.find_input(key)
    return item.data if item else None
