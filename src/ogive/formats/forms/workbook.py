"""A form as a workbook. A hidden column says what each row is, for reading it back."""

import io
import json
import math
from dataclasses import asdict
from typing import Any

import xlsxwriter  # type: ignore[import-untyped]

from ogive.formats.forms.form import RATIONALE, Form, Section

TAG = "ogive:"
ANSWER_HEADING = "Your answer"
_QUESTION, _ANSWER, _UNIT, _LAST, _CHECK, _HIDDEN = range(6)
_WIDTHS = (58, 16, 10, 16, 44)
_LINE, _TALLEST = 15, 409
_TEXT = {"text_wrap": True, "valign": "top", "num_format": "@"}
_BOX = {"locked": False, "bg_color": "#FFF8DC", "border": 1, "border_color": "#B0B0B0"}
_LOOKS = {
    "text": _TEXT,
    "title": {**_TEXT, "bold": True, "font_size": 14},
    "heading": {**_TEXT, "bold": True, "bottom": 1},
    "answer": {**_BOX, "valign": "top"},
    "rationale": {**_TEXT, **_BOX},
    "check": {"text_wrap": True, "valign": "top", "font_color": "#B3261E"},
}


def workbook_of(form: Form) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        writer = _Writer(book)
        writer.tag(expert=form.expert, workshop=form.title)
        writer.paragraph(form.title or "Your judgement is asked for", "title")
        writer.paragraph(f"For {form.expert}. {form.invitation}")
        writer.paragraph("Fill in the yellow cells, save this workbook, and send it back.")
        for section in form.sections:
            writer.section(section)
    return content.getvalue()


class _Writer:
    def __init__(self, book: xlsxwriter.Workbook) -> None:
        self._looks = {name: book.add_format(look) for name, look in _LOOKS.items()}
        self._sheet = sheet = book.add_worksheet("Your answers")
        self._row = 0
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width)
        sheet.set_column(_HIDDEN, _HIDDEN, None, None, {"hidden": True})
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.protect("", {"format_rows": True, "format_columns": True})

    def tag(self, **meaning: Any) -> None:
        # Without spaces, which a reader of cells may tidy.
        text = json.dumps(meaning, separators=(",", ":")).replace(" ", "\\u0020")
        self._sheet.write_string(self._row, _HIDDEN, TAG + text)

    def paragraph(self, text: str, look: str = "text") -> None:
        self._sheet.merge_range(self._row, _QUESTION, self._row, _CHECK, "", self._looks[look])
        self._write(_QUESTION, text, look)
        self._end_row(_lines(text, sum(_WIDTHS)) + (look == "title") / 2)

    def section(self, section: Section) -> None:
        self._row += 1
        stamp = section.stamp
        self.tag(stamp=asdict(stamp))
        self.paragraph(f"{stamp.quantity} (round {stamp.round})", "title")
        for title, text in (("Definition", section.definition), ("Evidence", section.evidence)):
            if text:
                self.paragraph(f"{title}: {text}")
        for column, text in enumerate(("Question", ANSWER_HEADING, "Unit", section.last_title, "")):
            self._write(column, text, "heading")
        self._end_row(1)
        cells = {q.key: f"B{self._row + 1 + i}" for i, q in enumerate(section.questions)}
        for question in section.questions:
            self.tag(id=stamp.id, key=question.key)
            text = f"{question.label}. {question.text}" if question.text else question.label
            # A spreadsheet would store a typed 5% as 0.05.
            unit = "% (type no sign)" if question.unit == "%" else question.unit
            for column, words in (
                (_QUESTION, text),
                (_UNIT, unit),
                (_LAST, question.last),
            ):
                self._write(column, words)
            self._sheet.write_blank(self._row, _ANSWER, None, self._looks["answer"])
            check = _check(section, question.key, cells)
            self._sheet.write_formula(self._row, _CHECK, check, self._looks["check"], "")
            self._end_row(max(2, _lines(text, _WIDTHS[_QUESTION])))
        self.tag(id=stamp.id, key="rationale")
        self._write(_QUESTION, RATIONALE)
        self._sheet.merge_range(self._row, _ANSWER, self._row, _CHECK, "", self._looks["rationale"])
        self._end_row(4)
        if section.last_rationale:
            self.paragraph(f"You wrote: {section.last_rationale}")

    def _write(self, column: int, text: str, look: str = "text") -> None:
        # XlsxWriter would take text that ends so for its own XML.
        text += " " if text.endswith("</r>") else ""
        self._sheet.write_string(self._row, column, text, self._looks[look])

    def _end_row(self, lines: float) -> None:
        self._sheet.set_row(self._row, min(lines * _LINE + 3, _TALLEST))
        self._row += 1


def _check(section: Section, key: str, cells: dict[str, str]) -> str:
    """A formula that names the first contradiction. It holds none of the users' text."""
    formula = '""'
    for rule in section.rules:
        if rule.upper == key:
            lower, upper = cells[rule.lower], cells[key]
            broken = f"{lower}{'>' if rule.may_tie else '>='}{upper}"
            formula = f'IF(AND(COUNT({lower},{upper})=2,{broken}),"{rule.complaint}",{formula})'
    return f'=IF(ISTEXT({cells[key]}),"Type a number alone.",{formula})'


def _lines(text: str, width: int) -> int:
    return sum(max(1, math.ceil(len(line) / width)) for line in text.split("\n"))
