"""The report's order, and writing it."""

import os
import platform
from collections.abc import Iterator
from datetime import date

import numpy as np
import scipy

from ogive import __version__
from ogive.core.errors import Cancelled, OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.formats.atomic import replacing
from ogive.project.state import Project
from ogive.views.report import analyses, inputs
from ogive.views.report.page import Block, Heading, report_html
from ogive.views.view import View


def report_blocks(project: Project, title: str, progress: Progress = no_progress) -> list[Block]:
    """A part that cannot be made says why, and the rest goes on."""
    blocks: list[Block] = [Heading(1, title)]
    parts = list(_parts(project, lambda _: progress(0)))
    for index, (heading, part) in enumerate(parts):
        progress(index / len(parts))
        blocks.append(heading)
        try:
            blocks += part
        except Cancelled:
            raise
        except OgiveError as error:
            blocks.append(View([], f"This part could not be made. {error}", doubtful=True))
    return blocks


def write_html(blocks: list[Block], path: str | os.PathLike[str]) -> None:
    with replacing(path) as stream:
        stream.write(report_html(blocks).encode(errors="replace"))


def _parts(project: Project, progress: Progress) -> Iterator[tuple[Heading, Iterator[Block]]]:
    if project.datasets:
        yield Heading(2, "Data"), inputs.data_blocks(project)
    for item in project.inputs:
        yield Heading(2, f"Input: {item.axis_label}"), inputs.input_blocks(project, item)
    for group in project.vectors:
        yield Heading(2, "Correlations"), inputs.group_blocks(project, group)
    for process in project.arrivals:
        yield (
            Heading(2, f"Arrivals: {process.name}"),
            inputs.arrival_blocks(project, process, progress),
        )
    if project.arrivals or any(item.distribution for item in project.inputs):
        yield Heading(2, "How unsure the inputs are"), analyses.posterior_blocks(project, progress)
    if project.study:
        yield (
            Heading(2, "How far the result can be trusted"),
            analyses.study_blocks(project, project.study, progress),
        )
    if (project.exploration and project.questions.ranges) or project.questions.observed:
        yield Heading(2, "How the output responds"), analyses.metamodel_blocks(project, progress)
    if project.contest:
        yield (
            Heading(2, "The best alternative"),
            analyses.selection_blocks(project, project.contest),
        )
    versions = (
        f"Ogive {__version__}, Python {platform.python_version()}, NumPy {np.__version__} and "
        f"SciPy {scipy.__version__}"
    )
    yield (
        Heading(2, "Seed and versions"),
        iter(
            [
                View(
                    [],
                    f"Every random number follows from the project’s seed, {project.seed}. "
                    f"Written on {date.today()} by {versions}.",
                )
            ]
        ),
    )
