"""Marking handed-in files. The questions are the instructor's, and no model is ever run."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.wording import listed
from ogive.formats.tables.table import Table
from ogive.project.labs.lab import Lab, lab_files, read_lab, student_key, text_of, title_of
from ogive.project.labs.record import LabWork
from ogive.project.labs.scoring import Outcome, outcomes
from ogive.project.labs.starting import starting_project
from ogive.project.state import Project
from ogive.project.storage.archive import SUFFIX, open_project


@dataclass(frozen=True)
class Marked:
    file: Path
    student: str = ""
    lab: str = ""
    """Its title."""
    outcomes: tuple[Outcome, ...] = ()
    problem: str = ""
    """Why it earns nothing."""
    notes: tuple[str, ...] = ()

    @property
    def score(self) -> float:
        return sum(each.score for each in self.outcomes)

    @property
    def out_of(self) -> float:
        return sum(each.step.marks for each in self.outcomes)


def handed_in(paths: Sequence[Path]) -> list[Path]:
    """A folder stands for the projects in it and under it, but not their backups."""
    files = []
    for path in paths:
        if not path.is_dir():
            files.append(path)
        elif inside := [each for each in path.rglob(f"*{SUFFIX}") if ".backup-" not in each.name]:
            files += sorted(inside)
        else:
            raise OgiveError(f"The folder “{path}” has no {SUFFIX} files.")
    return list({file.resolve(): file for file in files}.values())


def mark_files(
    files: Sequence[Path], lab_file: Path | None = None, progress: Progress = no_progress
) -> list[Marked]:
    if lab_file:
        starting_project(read_lab(lab_file))  # a fault here is the instructor's, not each student's
    rows = []
    for count, file in enumerate(files):
        progress(count / len(files))
        rows.append(_marked(file, lab_file))
    return _noting_twins(rows)


def _marked(file: Path, lab_file: Path | None) -> Marked:
    row = Marked(file)
    try:
        project = open_project(file)
        if not (work := project.lab):
            raise OgiveError("This project was not started from a lab.")
        row = replace(row, student=work.student)
        lab = read_lab(_instructors_file(work, lab_file), work.student)
        row = replace(row, lab=lab.title, outcomes=tuple(Outcome(s, "open") for s in lab.steps))
        _require_own_data(lab, project)
        differs = work.text != lab.source
        notes = ("It was done from another version of the lab.",) if differs else ()
        return replace(row, outcomes=tuple(outcomes(lab, work, project)), notes=notes)
    except OgiveError as error:
        return replace(row, problem=str(error))
    except Exception as error:  # one odd file must not cost the class its sheet
        return replace(row, problem=f"It cannot be marked ({type(error).__name__}: {error}).")


def _instructors_file(work: LabWork, given: Path | None) -> Path:
    if given:
        title = work.text.partition("\n")[0].lstrip("# ").strip()
        if work.name != given.stem and title != title_of(given):
            raise OgiveError(f"It is of the lab “{work.name}”, not of “{given.stem}”.")
        return given
    if not (named := [path for path in lab_files() if path.stem == work.name]):
        raise OgiveError(f"The lab “{work.name}” is not installed. Give its .md file too.")
    return next((path for path in reversed(named) if text_of(path) == work.text), named[-1])


def _require_own_data(lab: Lab, project: Project) -> None:
    if not lab.student.strip():
        raise OgiveError("It names no student. Hand in asks for the name.")
    start = starting_project(lab)
    refusal = OgiveError(f"Its data are not those that this lab gives “{lab.student}”.")
    if lab.is_personal and project.seed != start.seed:
        raise refusal
    for given in start.datasets:
        kept = project.find_dataset(given.id)
        if not kept or not _has_columns(kept.all_rows, given.all_rows):
            raise refusal
    own = {given.id for given in start.datasets}
    for item in start.inputs:
        now = project.find_input(item.id)
        source = project.find_dataset(now.data.dataset) if now and now.data else None
        if item.data and source and own.isdisjoint((source.id, source.parent)):
            raise refusal


def _has_columns(kept: Table, given: Table) -> bool:
    """A student may have added others."""
    columns = {column.name: column for column in kept.columns}
    return len(kept) == len(given) and all(
        (own := columns.get(column.name))
        and own.labels == column.labels
        and np.allclose(own.values, column.values, 1e-12, 0, equal_nan=True)
        for column in given.columns
    )


def _noting_twins(rows: list[Marked]) -> list[Marked]:
    files = defaultdict(list)
    for row in rows:
        files[row.lab, student_key(row.student)].append(row.file)
    noted = []
    for row in rows:
        twins = [file for file in files[row.lab, student_key(row.student)] if file != row.file]
        if twins and row.student:
            names = [f"“{file.name if file.name != row.file.name else file}”" for file in twins[:3]]
            row = replace(row, notes=(*row.notes, f"The same student is in {listed(names)}."))
        noted.append(row)
    return noted
