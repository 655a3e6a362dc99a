"""Reading a data set's file again with other options."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ogive.core.errors import OgiveError
from ogive.core.wording import listed
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin, Problem, read_origin
from ogive.gui.background.jobs import Job
from ogive.gui.document import Place
from ogive.gui.panels.data import opening
from ogive.gui.panels.fitting import running
from ogive.gui.workspace import Workspace
from ogive.project.data.edits import is_built_on, reread
from ogive.project.state import Dataset, Project
from ogive.views.data import column_preview
from ogive.views.message import Message


@dataclass(frozen=True)
class _Attempt:
    """Options that are not in the project: still being read, or refused."""

    origin: Origin
    options: ReadOptions
    refusal: Message | None = None


class Rereader:
    """Refused options stay on screen, since it may take a second change to cure the first."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._attempts: dict[str, _Attempt] = {}
        workspace.changed.connect(self._forget_outdated)

    def options(self, dataset: Dataset) -> ReadOptions:
        attempt = self._attempts.get(dataset.id)
        if attempt and (attempt.refusal or self._workspace.jobs.is_running(_job_key(dataset.id))):
            return attempt.options
        return dataset.origin.asked if dataset.origin else ReadOptions()

    def trouble(self, dataset: Dataset) -> Message | None:
        if (attempt := self._attempts.get(dataset.id)) and attempt.refusal:
            return attempt.refusal
        if dataset.origin and (problem := dataset.origin.problem):
            cure = "" if problem.choices else " Other settings above may also help."
            return self._asking(dataset.id, replace(problem, text=problem.text + cure))
        return None

    def change(self, key: str, **changes: Any) -> None:
        dataset = self._workspace.project.find_dataset(key)
        project = self._workspace.project
        if dataset is None or (origin := dataset.origin) is None:
            return
        options = replace(self.options(dataset), **changes)
        if options == origin.asked:
            self._give_up(key)
            return
        self._attempts[key] = attempt = _Attempt(origin, options)
        self._workspace.run(
            _job_key(key),
            f"Reading {origin.name}",
            partial(_read, project, key, attempt),
            partial(self._arrive, key, attempt),
            partial(_origin_of, key),
        )

    def _arrive(self, key: str, attempt: _Attempt, read: opening.Read) -> None:
        (origin, table), old, before = read, attempt.origin, self._workspace.project
        if origin.problem and not old.problem:
            self._refuse(key, attempt, self._asking(key, origin.problem))
        elif _part_read(origin) != _part_read(old) and is_built_on(before, key):
            self._open_beside(key, read)  # or equal names would swap an input's data unnoticed
        else:
            try:
                after = reread(before, key, origin, table)
            except OgiveError as error:
                beside = "Open as separate data", partial(self._open_beside, key, read)
                self._refuse(key, attempt, Message(str(error), "error", (beside,)))
                return
            self._apply(key, f"read {origin.name} again", after)
            if old.problem:
                opening.fit_if_plain(self._workspace, key, origin, table)

    def _apply(self, key: str, label: str, after: Project) -> None:
        workspace = self._workspace
        pairs = zip(workspace.project.inputs, after.inputs, strict=True)
        changed = [new for old, new in pairs if old is not new]
        for item in changed:
            workspace.jobs.cancel(running.job_key(item))
        workspace.edit(label, lambda _: after, Place("data", key))
        if changed:
            names = listed([f"“{item.name}”" for item in changed])
            text = f"The values of {names} have changed, so the earlier fits were dropped."
            show = partial(workspace.go, Place("input", changed[0].id, "fit"))
            workspace.say(Message(f"{text} Fit again.", "warning", (("Show the input", show),)))

    def _asking(self, key: str, problem: Problem) -> Message:
        offers = tuple(
            (text, partial(self.change, key, **{problem.option: value}))
            for value, text in problem.choices
        )
        return Message(problem.text, "warning" if offers else "error", offers)

    def _refuse(self, key: str, attempt: _Attempt, why: Message) -> None:
        keep = "Keep the earlier reading", partial(self._give_up, key)
        refusal = Message(f"{why.text} The table is unchanged.", why.level, (*why.offers, keep))
        self._attempts[key] = replace(attempt, refusal=refusal)

    def _open_beside(self, key: str, read: opening.Read) -> None:
        self._attempts.pop(key, None)
        opening.add(self._workspace, *read)

    def _give_up(self, key: str) -> None:
        self._attempts.pop(key, None)
        self._workspace.jobs.cancel(_job_key(key))
        self._workspace.changed.emit()

    def _forget_outdated(self) -> None:
        project = self._workspace.project
        self._attempts = {
            key: attempt
            for key, attempt in self._attempts.items()
            if attempt.origin is _origin_of(key, project)
        }


def _read(project: Project, key: str, attempt: _Attempt, job: Job) -> opening.Read:
    origin, table = read_origin(attempt.origin, attempt.origin.source(), attempt.options, job)
    column_preview.prepare_first(table)
    with suppress(OgiveError):  # a rehearsal, which sorts the inputs' samples off the window's time
        reread(project, key, origin, table)
    return origin, table


def _part_read(origin: Origin) -> tuple[str | None, int | None]:
    return origin.found.sheet, origin.found.table


def _job_key(key: str) -> str:
    return f"reread {key}"


def _origin_of(key: str, project: Project) -> Origin | None:
    dataset = project.find_dataset(key)
    return dataset.origin if dataset else None
