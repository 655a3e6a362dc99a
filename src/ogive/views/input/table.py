"""One table of all inputs: a row for each input and each arrival process."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ogive.core.caches import remembered
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.readable import readable
from ogive.core.wording import capitalised, counted, percent
from ogive.formats.exports.export import target_named
from ogive.formats.exports.target import Rates
from ogive.formats.tables.table import Table
from ogive.project.arrivals.source import Source
from ogive.project.data.observations import sample_of
from ogive.project.data.slips import slips_in
from ogive.project.elicitation.workshop import model_inputs
from ogive.project.exports import expression_of, rates_of
from ogive.project.fitting.judging import warning_on
from ogive.project.state import Arrivals, Group, Input, Project
from ogive.views.data.slips import slips_message
from ogive.views.input.descriptions import curve_name
from ogive.views.message import Message
from ogive.views.plots.outline import has_bars, outline

_PICTURE_POINTS = 48


@dataclass(frozen=True)
class InputRow:
    key: str
    name: str
    unit: str = ""
    is_arrivals: bool = False
    curve: str = ""
    n: int | None = None
    """How many observations it rests on, if any."""
    mean: str = ""
    """With its unit. For categories it is the likeliest, and for arrivals their number a cycle."""
    warning: str = ""
    has_slips: bool = False
    """Whether leaving values out would cure the warning."""
    expression: str = ""
    """Empty if there is none, and `refusal` then says why."""
    refusal: str = ""
    notes: tuple[str, ...] = ()
    """What must go with the expression, such as which category each number stands for."""
    verified: bool = True
    distribution: Distribution | None = None
    rates: Rates | None = None
    picture: tuple[float, ...] = ()
    """Evenly spaced heights from 0 to 1: of the density, the categories' chances, or the rate."""

    @property
    def has_bars(self) -> bool:
        return bool(self.distribution and has_bars(self.distribution))

    @property
    def brief_expression(self) -> str:
        """On one line, which a table of numbers would not fit."""
        lines = len(self.expression.splitlines())
        if "\t" in self.expression or (self.is_arrivals and lines > 1):
            return f"{'Rate table' if self.is_arrivals else 'Table'} of {counted(lines, 'line')}"
        return " ".join(self.expression.split()) or self.refusal


@dataclass(frozen=True)
class _Subject:
    """Equal for as long as the row is. Inputs are immutable, so the same object is the same row."""

    identity: int
    table: Table | None
    group: Group | None
    place: int
    """Among the arrival processes, whose text may be numbered."""
    item: Input | Arrivals = field(compare=False)
    project: Project = field(compare=False)


def input_rows(project: Project, target: str, progress: Progress = no_progress) -> list[InputRow]:
    """Arrival processes come first. An input that cannot be exported still has its row."""
    return list(each_row(project, target, progress))


def each_row(project: Project, target: str, progress: Progress = no_progress) -> Iterator[InputRow]:
    target_named(target)
    subjects = _subjects(project)
    for index, subject in enumerate(subjects):
        progress(index / len(subjects))
        yield _expressed(subject, target)


def rows_basis(project: Project) -> object:
    """All that the rows depend on but the target. It is quick to compare."""
    return _subjects(project)


def waiting_rows(project: Project) -> list[InputRow]:
    """What can be shown before anything has been worked out."""
    arrivals = [InputRow(item.id, item.name, is_arrivals=True) for item in project.arrivals]
    return arrivals + [InputRow(item.id, item.name) for item in model_inputs(project)]


def headline(rows: Sequence[InputRow]) -> tuple[str, str]:
    troubled = sum(bool(row.warning or row.refusal) for row in rows)
    if not troubled:
        return counted(len(rows), "input"), "no warnings"
    return counted(len(rows), "input"), f"{troubled} {'needs' if troubled == 1 else 'need'} a look"


def offer_on_slips(
    rows: Sequence[InputRow], leave_out: Callable[[list[str]], object]
) -> Message | None:
    return slips_message({row.key: row.name for row in rows if row.has_slips}, leave_out)


def sentence(rows: Sequence[InputRow], title: str) -> Message:
    text = f"Click a row to open that input. “Copy all” takes every expression to {title}."
    if unverified := sum(not row.verified for row in rows):
        return Message(
            f"{text} The syntax of {unverified} of them is unverified: check those results there.",
            "warning",
        )
    return Message(text)


def _subjects(project: Project) -> list[_Subject]:
    tables = {dataset.id: dataset.table for dataset in project.datasets}
    subjects = [
        _Subject(id(process), tables.get(process.dataset), None, place, process, project)
        for place, process in enumerate(project.arrivals)
    ]
    for item in model_inputs(project):
        table = tables.get(item.data.dataset) if item.data else None
        subjects.append(_Subject(id(item), table, project.group_of(item.id), 0, item, project))
    return subjects


@remembered(2048)
def _expressed(subject: _Subject, target: str) -> InputRow:
    row = _described(subject)
    if row.refusal:
        return row
    try:
        found = expression_of(subject.project, subject.item, target)
    except OgiveError as error:
        return replace(row, refusal=str(error))
    general = target_named(target).notes.get("")
    notes = tuple(
        note
        for note in found.notes
        if note != general and not note.startswith("You should observe")
    )
    return replace(row, expression=found.text, notes=notes, verified=found.verified)


@remembered(1024)
def _described(subject: _Subject) -> InputRow:
    if isinstance(subject.item, Arrivals):
        return _arrivals_row(Source(subject.item, subject.table))
    return _input_row(subject.project, subject.item)


def _input_row(project: Project, item: Input) -> InputRow:
    row, problems = InputRow(item.id, item.name, item.unit), []
    try:
        if sample := sample_of(project, item):
            row = replace(row, n=round(sample.size))
    except OgiveError as error:
        problems.append(str(error))
    if (curve := item.distribution) is None:
        return replace(row, warning=" ".join(problems), refusal="It has no curve yet.")
    problems += [warning_on(project, item), *_doubts(item)]
    return replace(
        row,
        curve=capitalised(curve_name(item)),
        mean=_mean_text(curve, item.unit),
        warning=" ".join(filter(None, problems)),
        has_slips=bool(slips_in(project, item)),
        distribution=curve,
        picture=outline(curve, _PICTURE_POINTS),
    )


def _doubts(item: Input) -> list[str]:
    if item.fits_are_stale:
        return []
    findings = item.comparison.checks.findings if item.comparison else ()
    return [
        finding.text
        for finding in findings
        if finding.level == "problem"
        and not (finding.check == "Independence" and item.autocorrelations)
    ]


def _mean_text(curve: Distribution, unit: str) -> str:
    if isinstance(curve, Categories):
        chance, label = max(zip(curve.probabilities, curve.labels, strict=True))
        return f"{percent(chance, 2)} “{label}”"
    moments = curve.moments()
    if not np.isfinite(moments.mean):
        return "not finite"
    return f"{readable(moments.mean, 4, moments.sd)} {unit}".strip()


def _arrivals_row(source: Source) -> InputRow:
    item = source.item
    row = InputRow(item.id, item.name, item.unit, is_arrivals=True, curve="Arrival rates")
    try:
        rates = rates_of(source)
    except OgiveError as error:
        return replace(row, refusal=str(error))
    length = float(rates.edges[-1])
    cycle = f"in {readable(length)} {item.unit}".strip()
    if item.calendar.dated:
        cycle = {24: "a day", 168: "a week"}.get(round(length), cycle)
    steps = np.linspace(0, length, 2 * _PICTURE_POINTS + 1)
    heights = np.diff(np.interp(steps, rates.edges, rates.totals))
    return replace(
        row,
        n=round(split.log.total) if (split := source.split) else None,
        mean=f"{readable(float(rates.totals[-1]))} {cycle}",
        warning=_arrivals_warning(source),
        rates=rates,
        picture=tuple((heights / (heights.max() or 1)).tolist()),
    )


def _arrivals_warning(source: Source) -> str:
    if source.suggested_cv:
        return "Its days vary more than these rates allow. It needs a random volume."
    return ""
