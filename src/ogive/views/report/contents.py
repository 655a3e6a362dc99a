"""The report's order, and writing it."""

import os
import platform
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import scipy

from ogive import __version__
from ogive.core.progress import Progress, no_progress, portion
from ogive.formats.atomic import replacing
from ogive.formats.exports.registry import TITLES
from ogive.project.elicitation.workshop import agenda, model_inputs
from ogive.project.process.slots import process_of
from ogive.project.report import ReportSettings
from ogive.project.state import Project
from ogive.views.input.table import InputRow, input_rows
from ogive.views.plots.inks import input_inks
from ogive.views.report import analyses, inputs, record, summary
from ogive.views.report.data import data_blocks
from ogive.views.report.page import (
    Block,
    Entry,
    Grid,
    Heading,
    Words,
    byline,
    made,
    paragraphs,
    report_html,
)
from ogive.views.view import View


class _Section(NamedTuple):
    key: str
    """Of `SECTIONS`, or empty for one that is never left out."""
    title: str
    blocks: Iterable[Block]
    """Not worked out until they are read."""


def report_blocks(project: Project, name: str, progress: Progress = no_progress) -> list[Block]:
    """`name` is the title, unless the user has given one. A part that cannot be made says why."""
    settings = project.report
    target = settings.target if settings.target in TITLES else ReportSettings().target
    rows = input_rows(project, target, portion(progress, 0, 0.2))
    done = 0.2

    def pulse(_: float) -> None:
        progress(done)

    sections = [s for s in _sections(project, rows, target, pulse) if s.key not in settings.omitted]
    body: list[Block] = []
    contents = []
    for number, section in enumerate(sections, 1):
        progress(done := 0.2 + 0.8 * (number - 1) / len(sections))
        heading = Heading(2, f"{number}. {section.title}", f"section-{number}", number == 1)
        contents.append(Entry([heading.text], heading.anchor))
        body += [heading, *made(section.blocks, pulse)]

    front: list[Block] = [
        Heading(1, settings.title or name),
        Words(byline(settings.author), quiet=True),
    ]
    front += made(summary.answer_blocks(project, rows), pulse)
    if rows:
        anchors = {block.anchor for block in body if isinstance(block, Heading)}
        shown = None if "expressions" in settings.omitted else target
        table = summary.inputs_table(rows, shown, anchors, input_inks(project))
        front += [Heading(2, "The inputs"), *table]
    if notes := settings.notes.strip():
        front += [Heading(2, "Notes"), *map(Words, paragraphs(notes))]
    return [*front, Heading(2, "Contents"), Grid((), contents), *body]


def write_html(blocks: list[Block], path: str | os.PathLike[str]) -> None:
    with replacing(path) as stream:
        stream.write(report_html(blocks).encode(errors="replace"))


def _sections(
    project: Project, rows: Sequence[InputRow], target: str, progress: Progress
) -> Iterator[_Section]:
    if cautions := summary.caution_blocks(rows):
        yield _Section("", "Cautions", cautions)
    if process_of(project):
        yield _Section("results", "The process", analyses.process_blocks(project, progress))
    if project.study:
        blocks = analyses.study_blocks(project, project.study, progress)
        yield _Section("results", "How far the result can be trusted", blocks)
    asked = project.questions
    if (project.exploration and asked.ranges) or asked.observed or asked.percentiles:
        blocks = analyses.metamodel_blocks(project, progress)
        yield _Section("results", "How the output responds", blocks)
    if project.contest:
        blocks = analyses.selection_blocks(project, project.contest)
        yield _Section("results", "The best alternative", blocks)
    if project.datasets:
        yield _Section("data", "The data", data_blocks(project))
    if project.arrivals:
        yield _Section("arrivals", "Each arrival process", _each_process(project, progress))
    if model_inputs(project):
        yield _Section("inputs", "Each input", _each_input(project, progress))
    if agenda(project):
        blocks = record.expert_blocks(project, 3, progress)
        yield _Section("inputs", "The experts: the elicitation record", blocks)
    if project.vectors:
        yield _Section("dependence", "Correlations", _each_group(project, progress))
    if project.arrivals or any(item.distribution for item in project.inputs):
        blocks = analyses.posterior_blocks(project, progress)
        yield _Section("posterior", "How unsure the inputs are", blocks)
    if rows:
        blocks = summary.expression_blocks(rows, target)
        yield _Section("expressions", f"Expressions for {TITLES[target]}", blocks)
    text = (
        f"Every random number follows from the project’s seed, {project.seed}. Written by Ogive "
        f"{__version__}, with Python {platform.python_version()}, NumPy {np.__version__} and "
        f"SciPy {scipy.__version__}."
    )
    yield _Section("", "Seed and versions", [View([], text)])


def _each_input(project: Project, progress: Progress) -> Iterator[Block]:
    for item in model_inputs(project):
        yield Heading(3, item.axis_label, summary.anchor_of(item.id))
        yield from made(inputs.input_blocks(project, item), progress)


def _each_process(project: Project, progress: Progress) -> Iterator[Block]:
    for item in project.arrivals:
        yield Heading(3, item.name, summary.anchor_of(item.id))
        yield from made(inputs.arrival_blocks(project, item, progress), progress)


def _each_group(project: Project, progress: Progress) -> Iterator[Block]:
    for group in project.vectors:
        yield from made(inputs.group_blocks(project, group), progress)
