"""Starting fits and tests, and putting their results into the project."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ogive.core.data.findings import Checks
from ogive.core.errors import OgiveError
from ogive.core.fitting.ranking.comparison import Candidate, compare
from ogive.core.fitting.ranking.search import compare_all
from ogive.core.fitting.request import FitRequest
from ogive.core.progress import portion
from ogive.gui.background import warmup
from ogive.gui.background.jobs import Job
from ogive.gui.document import Place
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.edits import input_name
from ogive.project.data.headings import name_and_unit
from ogive.project.data.observations import linked_sample, require_enough, sample_of, table_of
from ogive.project.state import DataLink, Input, Project
from ogive.views.message import Message


def job_key(item: Input) -> str:
    return f"fit {item.id}"


def model_column(workspace: Workspace, link: DataLink, unit: str = "") -> None:
    """Make an input of a column and fit every family to it."""
    try:
        require_enough(linked_sample(table_of(workspace.project, link), link))
    except OgiveError as error:
        workspace.complain(error)
        return
    place = Place("input", edits.next_id(workspace.project), "fit")
    name, unit = name_and_unit(link.column, unit)
    workspace.edit(
        f"model {link.column}",
        partial(
            edits.add_input,
            name=input_name(workspace.project, replace(link, column=name)),
            unit=unit,
            data=link,
        ),
        place,
    )
    workspace.go(place)
    if item := workspace.input:
        start_fits(workspace, item)


def start_fits(
    workspace: Workspace, item: Input, only: FitRequest | None = None, shift: bool = False
) -> None:
    """Fit one request, or else every family. Finished fits show as the job's parts meanwhile.

    One request with no rivals yet brings them along, or it would be recommended unopposed.
    """
    warmup.load_numerics()
    from ogive.project.fitting import assessing
    from ogive.project.fitting.edits import record_fits

    if (link := item.data) is None:
        return
    table = table_of(workspace.project, link)
    needs_all = only is None or item.comparison is None or item.fits_are_stale

    def work(job: Job) -> tuple[list[Candidate], Checks]:
        sample = linked_sample(table, link)
        found = list(compare(sample, [only], job)) if only else []
        if needs_all and not any(candidate.failure for candidate in found):
            for candidate in compare_all(sample, shift, job):
                if candidate.request != only:
                    found.append(candidate)
                    job.publish(candidate)
        return found, assessing.checks_of(table, link)

    def done(result: tuple[list[Candidate], Checks]) -> None:
        found, checks = result
        if only and found[0].failure:
            workspace.say(Message(found[0].failure, "error"))
            return
        record = partial(record_fits, key=item.id, basis=link, found=found, checks=checks)
        workspace.edit(f"fit {item.name}", record, Place("input", item.id, "fit"))
        now = edits.existing_input(workspace.project, item.id)
        if now.comparison and (leader := assessing.worth_testing(now.comparison.candidates)):
            start_tests(
                workspace,
                now,
                [leader],
                assessing.quick_resamples(leader, linked_sample(table, link)),
                asked=False,
            )

    workspace.run(job_key(item), f"Fitting {item.name}", work, done, partial(_data_of, item.id))


def start_tests(
    workspace: Workspace,
    item: Input,
    candidates: Sequence[Candidate],
    resamples: int,
    asked: bool = True,
) -> None:
    """Each result is added to the fit it belongs to as it arrives, and is no undo step."""
    from ogive.project.fitting import assessing
    from ogive.project.fitting.edits import record_test

    sample, seed = sample_of(workspace.project, item), workspace.project.seed
    if sample is None:
        return

    def work(job: Job) -> None:
        for index, candidate in enumerate(candidates):
            share = portion(job, index / len(candidates), (index + 1) / len(candidates))
            job.publish((candidate, assessing.assessed(candidate, sample, resamples, seed, share)))

    def record(part: Any) -> None:
        workspace.amend(lambda project: record_test(project, item.id, *part))

    def basis(project: Project) -> object:
        now = project.find_input(item.id)
        curves = (
            [c.distribution for c in now.comparison.candidates] if now and now.comparison else []
        )
        return _data_of(item.id, project), all(c.distribution in curves for c in candidates)

    failed = workspace.complain if asked else lambda error: None
    key = f"test {item.id} {asked}"
    workspace.run(
        key, f"Testing {item.name}", work, lambda _: None, basis, partly_done=record, failed=failed
    )


def _data_of(key: str, project: Project) -> object:
    item = project.find_input(key)
    if not item or not item.data or not (dataset := project.find_dataset(item.data.dataset)):
        return None
    return item.data, dataset.origin
