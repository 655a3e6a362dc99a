"""The table of all inputs on its way out: as labelled text, a workbook, or a module for SimPy."""

from collections.abc import Sequence
from pathlib import Path

from ogive.core.distributions.families.categories import Categories
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.wording import counted, listed
from ogive.formats.atomic import replacing
from ogive.formats.exports.listing import Entry, listing
from ogive.formats.exports.registry import TITLES
from ogive.formats.exports.workbook import LONGEST_CELL, Cell, Sheet, write_workbook
from ogive.project.simpy_export import simpy_module
from ogive.project.state import Project
from ogive.views.input.descriptions import parameter_text
from ogive.views.input.table import InputRow, input_rows
from ogive.views.message import Message

_MOST_NAMED = 3


def labelled_text(rows: Sequence[InputRow], target: str) -> str:
    entries = [
        Entry(row.name, row.unit, row.expression, _remarks(row), row.is_arrivals) for row in rows
    ]
    return listing(entries, target)


def copied(rows: Sequence[InputRow], target: str) -> Message:
    count = counted(sum(bool(row.expression) for row in rows), "input")
    return _outcome(f"Copied {count} for {TITLES[target]}, each with its name.", rows)


def save_workbook(rows: Sequence[InputRow], target: str, path: Path) -> Message:
    sheets = [_inputs_sheet(rows, target), _rates_sheet(rows), _categories_sheet(rows)]
    sheets.append(_long_sheet(rows))
    write_workbook([sheet for sheet in sheets if sheet.rows], path)
    return _outcome(f"Saved {counted(len(rows), 'input')} for {TITLES[target]} to {path}.", rows)


def module_for(project: Project, progress: Progress = no_progress) -> tuple[str, Message]:
    """The module's text, and what its user should know."""
    rows = input_rows(project, "numpy", portion(progress, 0, 0.5))
    remarks = {row.key: row.warning for row in rows}
    module = simpy_module(project, remarks, portion(progress, 0.5, 1))
    return module.text, _outcome(" ".join(module.notes), rows)


def save_module(project: Project, path: Path, progress: Progress = no_progress) -> Message:
    text, said = module_for(project, progress)
    with replacing(path) as stream:
        stream.write(text.encode("utf-8"))
    return Message(f"Saved {path}; its first lines show how to use it. {said.text}", said.level)


def _remarks(row: InputRow) -> tuple[str, ...]:
    warning = row.warning and f"Warning: {row.warning}"
    refusal = row.refusal and f"Left out: {row.refusal}"
    return tuple(filter(None, (refusal, *row.notes, warning)))


def _outcome(lead: str, rows: Sequence[InputRow]) -> Message:
    troubles = {
        "Left out": [row for row in rows if row.refusal],
        "Mind the warnings on": [row for row in rows if row.warning and not row.refusal],
        "The syntax is unverified for": [row for row in rows if not row.verified],
    }
    said = [f"{words} {_named(some)}." for words, some in troubles.items() if some]
    return Message(" ".join([lead, *said]).strip(), "warning" if said else "info")


def _named(rows: Sequence[InputRow]) -> str:
    if len(rows) > _MOST_NAMED:
        return f"{len(rows)} inputs"
    return listed([f"“{row.name}”" for row in rows])


def _inputs_sheet(rows: Sequence[InputRow], target: str) -> Sheet:
    headers = ["Input", "Unit", "Curve", "n", "Mean", "SD", f"Expression for {TITLES[target]}"]
    headers += ["Warning", "Parameters", "Notes"]
    return Sheet("Inputs", headers, [_input_cells(row) for row in rows])


def _input_cells(row: InputRow) -> list[Cell]:
    curve = row.distribution
    mean: Cell = row.mean
    sd = None
    if curve and not isinstance(curve, Categories) and row.mean != "not finite":
        mean, sd = curve.moments().mean, curve.moments().sd
    expression = "See the sheet “Long expressions”" if _is_long(row) else row.expression
    parameters = parameter_text(curve) if curve else ""
    notes = " ".join(filter(None, (row.refusal, *row.notes)))
    return [
        *(row.name, row.unit, row.curve, row.n, mean, sd),
        *(expression, row.warning, parameters, notes),
    ]


def _is_long(row: InputRow) -> bool:
    return len(row.expression) > LONGEST_CELL or any(mark in row.expression for mark in "\t\n")


def _rates_sheet(rows: Sequence[InputRow]) -> Sheet:
    lines: list[list[Cell]] = []
    for row in rows:
        if rates := row.rates:
            steps = zip(rates.edges[:-1], rates.edges[1:], rates.rates, strict=True)
            for start, end, rate in steps:
                lines.append([row.name, start, end, rate, row.unit, rate * (end - start)])
    headers = ["Arrivals", "From", "To", "Rate", "Unit of time", "Expected arrivals"]
    return Sheet("Rate tables", headers, lines)


def _categories_sheet(rows: Sequence[InputRow]) -> Sheet:
    lines: list[list[Cell]] = []
    for row in rows:
        if isinstance(curve := row.distribution, Categories):
            pairs = enumerate(zip(curve.labels, curve.probabilities, strict=True), 1)
            lines += [[row.name, place, label, chance] for place, (label, chance) in pairs]
    return Sheet("Categories", ["Input", "Number", "Category", "Probability"], lines)


def _long_sheet(rows: Sequence[InputRow]) -> Sheet:
    """What one cell cannot hold: a row for each line, and a cell for each part of that."""
    lines: list[list[Cell]] = []
    for row in filter(_is_long, rows):
        for line in row.expression.splitlines():
            lines.append([row.name, *(cell for part in line.split("\t") for cell in _fitted(part))])
    width = max(map(len, lines), default=2)
    headers = ["Input", "Expression", *[""] * (width - 2)]
    return Sheet("Long expressions", headers, [[*c, *[None] * (width - len(c))] for c in lines])


def _fitted(text: str) -> list[Cell]:
    try:
        return [float(text)]
    except ValueError:
        return [text[start : start + LONGEST_CELL] for start in range(0, len(text), LONGEST_CELL)]
