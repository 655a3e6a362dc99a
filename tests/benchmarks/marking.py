"""Marking 200 files, and how often another student's number would pass for one's own."""

import tempfile
import time
from pathlib import Path

import numpy as np
from lab_work import finished

from ogive.core.elicitation.opinion import Opinion
from ogive.project.edits import change_input
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.labs.lab import find_lab, read_lab
from ogive.project.labs.marking import mark_files
from ogive.project.labs.scoring import expected_number
from ogive.project.labs.starting import starting_project
from ogive.project.storage.archive import save_project

STUDENTS = [f"s{number}" for number in range(200)]


def time_marking(projects):
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{index}.ogive" for index in range(len(projects))]
        for project, path in zip(projects, paths, strict=True):
            save_project(project, path)
        began = time.process_time()
        rows = mark_files(paths)
        seconds = time.process_time() - began
    assert not any(row.problem for row in rows)
    print(f"{rows[0].lab}: {len(rows)} files in {seconds:.1f} s of CPU (target 60 s)")


def count_lucky_copies(lab, projects):
    """Of the numbers that these projects already show."""
    for place, step in enumerate(lab.steps, 1):
        numbers = [expected_number(step, each) for each in projects] if step.path else [None]
        if None not in numbers:
            own = np.array(numbers)[:, None]
            allowed = abs(own) * step.within / 100 if step.is_relative else step.within
            passes = (abs(own.T - own) <= allowed).sum() - len(own)
            print(f"  step {place}: {passes / (len(own) * (len(own) - 1)):.2%} of copies pass")


def project_of(lab):
    """As far on as it gets without a model's runs."""
    if lab.name == "2-fit":
        return finished(lab.student)
    project = starting_project(lab)
    if lab.name == "3-expert":
        names = {"low": "least", "mode": "usual", "high": "worst"}
        answers = tuple((key, float(lab.numbers[name])) for key, name in names.items())
        expert = Expert("1", "Mechanic", Opinion("three_point", answers=answers))
        return change_input(project, "1", meeting=Meeting((expert,)))
    return project


def main():
    for number in "12345678":
        labs = [read_lab(find_lab(number), student) for student in STUDENTS]
        projects = list(map(project_of, labs))
        time_marking(projects)
        count_lucky_copies(labs[0], projects)


if __name__ == "__main__":
    main()
