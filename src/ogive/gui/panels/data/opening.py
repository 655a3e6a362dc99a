"""Bringing data into the project from a file, the clipboard or the examples."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtGui import QGuiApplication

from ogive.core.data.histogram import histogram
from ogive.formats.tables.derive import unit_of
from ogive.formats.tables.events.guessing import is_event_log
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.table import Table
from ogive.gui.background.jobs import Job
from ogive.gui.document import Place
from ogive.gui.panels.arrivals.starting import model_arrivals
from ogive.gui.panels.dependence.starting import correlate_columns
from ogive.gui.panels.fitting import running
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.edits import add_reading
from ogive.project.data.observations import linked_sample, table_of
from ogive.project.resources import Example
from ogive.project.state import DataLink
from ogive.views.data import column_preview
from ogive.views.message import Message

Read = tuple[Origin, Table]


def open_file(workspace: Workspace, path: Path) -> None:
    workspace.document.data_files.add(path.absolute())
    work = partial(_read, partial(Source.from_file, path), path)
    workspace.run(f"read {path}", f"Reading {path.name}", work, partial(_arrive, workspace))


def open_text(workspace: Workspace, text: str) -> None:
    work = partial(_read, partial(Source.from_text, text), None)
    workspace.run("read text", "Reading the pasted data", work, partial(_arrive, workspace))


def paste(workspace: Workspace) -> None:
    text = QGuiApplication.clipboard().text()
    if text.strip():
        open_text(workspace, text)
    else:
        workspace.say(
            Message("The clipboard holds no text. Copy a column of numbers first.", "error")
        )


def fit_column(workspace: Workspace, link: DataLink, unit: str = "") -> None:
    """A long column is first sorted by a job."""
    table = table_of(workspace.project, link)
    unit = unit or unit_of(table.column(link.column))
    if len(table) <= column_preview.LONG:
        running.model_column(workspace, link, unit)
        return
    workspace.run(
        f"sort {link}",
        f"Sorting {link.column}",
        lambda _: histogram(linked_sample(table, link)),  # which leaves the sample cached
        lambda _: running.model_column(workspace, link, unit),
        lambda project: project.find_dataset(link.dataset),
    )


def open_example(workspace: Workspace, example: Example) -> None:
    def done(read: Read) -> None:
        if problem := read[0].problem:
            workspace.say(Message(problem.text, "error"))
            return
        key = add(workspace, *read, example.credit)
        if len(example.units) > 1:
            correlate_columns(workspace, key, example.units)
            return
        ((name, unit),) = example.units.items()
        if example.arrivals:
            model_arrivals(workspace, key, name, unit=unit)
        else:
            fit_column(workspace, DataLink(key, name), unit)

    work = partial(_read, partial(Source.from_file, example.path), example.path)
    workspace.run(f"read {example.file}", f"Reading {example.file}", work, done)


def add(
    workspace: Workspace, origin: Origin, table: Table, credit: str = "", page: str = "data"
) -> str:
    place = Place(page, edits.next_id(workspace.project))
    edit = partial(add_reading, origin=origin, table=table, credit=credit)
    workspace.edit(f"open {origin.name}", edit, place)
    workspace.go(place)
    return place.key


def fit_if_plain(workspace: Workspace, key: str, origin: Origin, table: Table) -> None:
    """One column of values with nothing left out needs no checking."""
    if len(table.columns) != 1 or origin.notes:
        return
    only = table.columns[0]
    if only.kind in ("number", "duration") and not np.isnan(only.values).any():
        fit_column(workspace, DataLink(key, only.name))


def _read(load: Callable[[], Source], path: Path | None, job: Job) -> Read:
    source = load()
    origin, table = read_origin(Origin.of(source, path), source, ReadOptions(), job)
    column_preview.prepare_first(table)
    return origin, table


def _arrive(workspace: Workspace, read: Read) -> None:
    origin, table = read
    if origin.problem and not (origin.start or origin.sheets):  # no option could help
        workspace.say(Message(origin.problem.text, "error"))
    elif is_event_log(table):
        add(workspace, origin, table, page="discover")
    else:
        fit_if_plain(workspace, add(workspace, origin, table), origin, table)
