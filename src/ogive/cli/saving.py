"""Saving a project from a command without losing the file that it replaces."""

import sys

from ogive.formats.atomic import keep_backup
from ogive.project.state import Project
from ogive.project.storage.archive import Stamp, save_project, stamp_of


def save_with_backup(project: Project, path: str, opened: Stamp | None = None) -> None:
    """A file at `path` is kept, unless it is still the one `opened`, which `project` carries on."""
    backup = keep_backup(path) if stamp_of(path) != opened else None
    save_project(project, path)
    if backup:
        print(f"The file that was at {path} is kept as {backup}.", file=sys.stderr)
