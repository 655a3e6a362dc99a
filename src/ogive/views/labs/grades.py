"""The grade sheet: a row for each file, and a column for each question."""

import csv
import io
from collections.abc import Sequence
from pathlib import Path

from ogive.core.errors import OgiveError
from ogive.core.wording import counted
from ogive.formats.atomic import replacing
from ogive.formats.exports.workbook import Cell, Sheet, write_workbook
from ogive.formats.samples import inert
from ogive.project.labs.edits import LONGEST_ANSWER
from ogive.project.labs.marking import Marked
from ogive.project.labs.scoring import Outcome
from ogive.views.labs.progress import plain


def grade_sheet(rows: Sequence[Marked]) -> Sheet:
    """Columns go by the steps' numbers. A step without marks or words has none."""
    steps = [(index, each.step) for row in rows for index, each in enumerate(row.outcomes)]
    scored = sorted({index for index, step in steps if step.marks})
    written = sorted({index for index, step in steps if step.kind == "words"})
    headers = [
        *("Student", "Lab", "Score", "Out of"),
        *(f"Q{index + 1}" for index in scored),
        *("Remarks", *(f"Q{index + 1} in words" for index in written), "File"),
    ]
    lines = []
    for row in rows:
        found = dict(enumerate(() if row.problem else row.outcomes))
        score = row.score if row.outcomes else None  # an unread file has not scored 0
        cells: list[Cell] = [row.student, row.lab, score, row.out_of or None]
        cells += [_score(found.get(index)) for index in scored]
        cells += [remarks(row), *(_words(found.get(index)) for index in written), str(row.file)]
        lines.append([_tidy(cell) for cell in cells])
    return Sheet("Grades", headers, lines)


def remarks(row: Marked) -> str:
    return " ".join(filter(None, (row.problem, *row.notes)))


def to_read(row: Marked) -> str:
    """One student's remarks and written answers, each under its question."""
    written = [
        f"Q{number}. {plain(each.step.text)}\n{each.answer[:LONGEST_ANSWER] or '(no answer)'}"
        for number, each in enumerate(() if row.problem else row.outcomes, 1)
        if each.step.kind == "words"
    ]
    return "\n\n".join(filter(None, [row.file.name, remarks(row), *written]))


def cell_text(cell: Cell) -> str:
    if cell is None:
        return ""
    return cell if isinstance(cell, str) else f"{cell:g}"


def summary(rows: Sequence[Marked]) -> str:
    refused = sum(bool(row.problem) for row in rows)
    noted = sum(bool(row.notes) and not row.problem for row in rows)
    text = f"Marked {counted(len(rows) - refused, 'file')}."
    if refused:
        text += f" {refused} could not be marked."
    if noted:
        text += f" See the remarks on {noted}{' more' if refused else ''}."
    return text


def check_sheet_name(path: Path) -> None:
    if path.suffix.lower() not in (".xlsx", ".csv"):
        raise OgiveError(f"A grade sheet’s name must end in .xlsx or .csv; “{path.name}” does not.")


def write_grades(rows: Sequence[Marked], path: Path) -> None:
    check_sheet_name(path)
    sheet = grade_sheet(rows)
    if path.suffix.lower() == ".xlsx":
        write_workbook([sheet, _questions(rows)], path)
        return
    text = io.StringIO()
    lines = [[inert(cell_text(cell)) for cell in line] for line in (sheet.headers, *sheet.rows)]
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(lines)
    with replacing(path) as stream:
        stream.write(text.getvalue().encode("utf-8-sig"))


def _questions(rows: Sequence[Marked]) -> Sheet:
    lines = [
        [_tidy(cell) for cell in _question(row, index)]
        for row in rows
        if not row.problem
        for index in range(len(row.outcomes))
    ]
    return Sheet("Answers", ("Student", "Lab", "Step", "Question", "Answer", "Outcome"), lines)


def _question(row: Marked, index: int) -> list[Cell]:
    outcome = row.outcomes[index]
    return [
        row.student,
        row.lab,
        index + 1,
        plain(outcome.step.text),
        outcome.answer,
        outcome.state,
    ]


def _score(outcome: Outcome | None) -> float | None:
    return outcome.score if outcome and outcome.step.marks else None


def _words(outcome: Outcome | None) -> str:
    return outcome.answer if outcome and outcome.step.kind == "words" else ""


def _tidy(cell: Cell) -> Cell:
    """A file's text on one line, without what would upset a terminal or a spreadsheet."""
    if not isinstance(cell, str):
        return cell
    printable = "".join(c if c.isprintable() else " " for c in cell[:LONGEST_ANSWER])
    return " ".join(printable.split())
