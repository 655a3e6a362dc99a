"""``ogive mark``"""

import argparse
from pathlib import Path
from typing import Any

from ogive.cli.output import print_json, print_table
from ogive.formats.atomic import check_output
from ogive.project.labs.lab import find_lab
from ogive.project.labs.marking import Marked, handed_in, mark_files
from ogive.views.labs import grades
from ogive.views.labs.progress import plain


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="projects, or folders of them")
    parser.add_argument("--lab", metavar="FILE", help="the lab’s .md file, if it is not installed")
    parser.add_argument("-o", "--output", help="the grade sheet, as .xlsx or .csv")


def execute(options: argparse.Namespace) -> None:
    files = handed_in([Path(name) for name in options.files])
    if options.output:
        grades.check_sheet_name(Path(options.output))
        check_output(options.output, files)
    rows = mark_files(files, find_lab(options.lab) if options.lab else None)
    if options.output:
        grades.write_grades(rows, Path(options.output))
    if options.json:
        print_json({"students": [_record(row) for row in rows]})
        return
    _print_sheet(rows)
    print(grades.summary(rows) + (f" Wrote {options.output}." if options.output else ""))


def _print_sheet(rows: list[Marked]) -> None:
    """Written answers are too long for columns, so they follow."""
    sheet = grades.grade_sheet(rows)
    lines = [list(map(grades.cell_text, line)) for line in (sheet.headers, *sheet.rows)]
    end = lines[0].index("Remarks") + 1
    print_table([[line[0] or line[-1], *line[1:end]] for line in lines])
    for line in lines[1:]:
        for heading, words in zip(lines[0][end:-1], line[end:-1], strict=True):
            if words:
                print(f"{line[0]}, {heading}: {words}")


def _record(row: Marked) -> dict[str, Any]:
    questions = [
        {
            "step": number,
            "kind": each.step.kind,
            "question": plain(each.step.text),
            "answer": each.answer,
            "outcome": each.state,
            "score": each.score,
            "out_of": each.step.marks,
        }
        for number, each in enumerate(() if row.problem else row.outcomes, 1)
    ]
    return {
        "student": row.student,
        "file": str(row.file),
        "lab": row.lab,
        "score": row.score,
        "out_of": row.out_of,
        "problem": row.problem or None,
        "notes": row.notes,
        "questions": questions,
    }
