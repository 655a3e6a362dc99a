"""Bringing data into the project from a file, the clipboard or the examples."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtGui import QGuiApplication

from ogive.formats.tables.options import Ambiguous, ReadOptions
from ogive.formats.tables.source import Source
from ogive.formats.tables.table import Table
from ogive.gui.document import Place
from ogive.gui.jobs import Job
from ogive.gui.message import Message
from ogive.gui.panels.fit import running
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.model import DataLink
from ogive.project.resources import Example


def open_file(workspace: Workspace, path: Path) -> None:
    _read(workspace, path.name, partial(Source.from_file, path), ReadOptions())


def open_text(workspace: Workspace, text: str) -> None:
    _read(workspace, "Pasted data", partial(Source.from_text, text), ReadOptions())


def paste(workspace: Workspace) -> None:
    text = QGuiApplication.clipboard().text()
    if text.strip():
        open_text(workspace, text)
    else:
        workspace.say(
            Message("The clipboard holds no text. Copy a column of numbers first.", "error")
        )


def open_example(workspace: Workspace, example: Example) -> None:
    def done(table: Table) -> None:
        key = _add(workspace, example.file, table, example.credit)
        running.model_column(workspace, DataLink(key, example.column), example.unit)

    work = partial(_table, partial(Source.from_file, example.path), ReadOptions())
    workspace.run(f"read {example.file}", f"Reading {example.file}", work, done)


def _read(
    workspace: Workspace, name: str, source: Callable[[], Source], options: ReadOptions
) -> None:
    def done(table: Table) -> None:
        key = _add(workspace, name, table)
        if len(table.columns) == 1 and table.columns[0].kind != "text":
            running.model_column(workspace, DataLink(key, table.names[0]))

    def failed(error: Exception) -> None:
        if not isinstance(error, Ambiguous):
            workspace.complain(error)
            return
        offers = tuple(
            (
                text,
                partial(_read, workspace, name, source, _settled(options, error.option, value)),
            )
            for value, text in error.choices
        )
        workspace.say(Message(str(error), "warning", offers))

    workspace.run(
        f"read {name}", f"Reading {name}", partial(_table, source, options), done, failed=failed
    )


def _settled(options: ReadOptions, option: str, value: Any) -> ReadOptions:
    return replace(options, **{option: value})


def _table(source: Callable[[], Source], options: ReadOptions, job: Job) -> Table:
    from ogive.formats.tables.read import read_source

    return read_source(source(), options, job).table


def _add(workspace: Workspace, name: str, table: Table, credit: str = "") -> str:
    place = Place("data", edits.next_id(workspace.project))
    workspace.edit(
        f"open {name}", partial(edits.add_dataset, name=name, table=table, credit=credit), place
    )
    workspace.go(place)
    return place.key
