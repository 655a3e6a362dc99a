"""From the invitation to the record, on illustrative judgements."""

import csv
import json
import shutil
import subprocess
from dataclasses import asdict

import numpy as np
import openpyxl
import pytest
from PySide6.QtTest import QTest
from remote_workshop import expert_of, meeting_of

import ogive
from ogive.project.elicitation.remote.forms import form_for

PANEL = {"Planner": 1.0, "Fitter": 0.8, "Buyer": 1.9, "Inspector": 1.2, "Supplier": 0.6}
"""How far each leans. The last two are remote."""
KEYS = {"low": "min", "high": "max", "0.5": "median", "0.25": "25%", "0.75": "75%"}
QUANTITIES = {
    "Repair time": ("hours", "number", (5, 150, 32, 20, 50)),
    "Cost of a failure": ("€", "number", (1e3, 5e7, 15e4, 5e4, 5e5)),
    "Failures in a year": ("", "count", (0, 8, 1, 0, 2)),
    "Spare in stock": ("", "probability", (0.3, 0.98, 0.7, 0.6, 0.8)),
    "Design life": ("years", "number", (8, 40, 20, 16, 25)),
    "Cause": ("", "shares", ()),
    "Longest stop": ("hours", "number", (20, 200, 55, 45, 75)),
    "Seals used": ("", "number", (50, 600, 220, 170, 280)),
}
TRUTHS = {"Longest stop": 61, "Seals used": 190}
WANTED = [name for name in QUANTITIES if name not in TRUTHS]
PARTS = ("seal", "bearing", "motor")
REASON = "Illustrative: as at the last overhaul."


def said(expert, quantity, turn):
    """By question. The second round draws the experts together."""
    lean = PANEL[expert] ** (1 if turn == 1 else 0.4)
    _, scale, values = QUANTITIES[quantity]
    if scale == "shares":
        medians = 0.5 * lean**0.3, 0.8 - 0.5 * lean**0.3, 0.2
        return {
            f"{part}:{level}": round(median + (level - 0.5) / 4, 2)
            for part, median in enumerate(medians)
            for level in (0.5, 0.25, 0.75)
        }
    leaning = np.power(values, lean) if scale == "probability" else np.multiply(values, lean)
    leaning = leaning.round() if scale == "count" else leaning
    return {key: float(f"{value:.3g}") for key, value in zip(KEYS, leaning, strict=True)}


def earned_weights():
    levels = 0.25, 0.5, 0.75
    seeds = [[[said(e, seed, 1)[str(p)] for p in levels] for seed in TRUTHS] for e in PANEL]
    return ogive.score_experts(seeds, list(TRUTHS.values()), levels).weights


def write_sheet(path, turn, without):
    """What those in the room said."""
    rows = [["expert", "quantity", "part", *KEYS.values()]]
    for expert in list(PANEL)[:3]:
        for quantity in QUANTITIES:
            answers = said(expert, quantity, turn)
            if (expert, quantity) == without or (turn > 1 and quantity in TRUTHS):
                continue
            if quantity != "Cause":
                rows.append([expert, quantity, "", *answers.values()])
                continue
            for index, part in enumerate(PARTS):
                rows.append([expert, quantity, part, *(answers.get(f"{index}:{k}") for k in KEYS)])
    with path.open("w", newline="") as stream:
        csv.writer(stream).writerows(rows)


def fill_workbook(path, expert, project, turn):
    book = openpyxl.load_workbook(path)
    for row in book.worksheets[0].iter_rows():
        mark = json.loads((row[5].value or "{}").removeprefix("ogive:"))
        if "key" in mark:
            answers = said(expert, project.find_input(mark["id"]).name, turn)
            row[1].value = answers.get(mark["key"], REASON)
    book.save(path)


def save_from_page(path, expert, project, turn):
    stamps = [section.stamp for section in form_for(project, expert).sections]
    answers = [{**asdict(s), "answers": said(expert, s.quantity, turn)} for s in stamps]
    cover = {"ogive_answers": 1, "workshop": "", "expert": expert, "saved": "2026-03-01T09:00:00Z"}
    path.write_text(json.dumps({**cover, "quantities": answers}))


def set_up(app):
    app.show_in_sidebar("Workshop")
    agenda, form = app.page.agenda, app.page.agenda.form
    for name in PANEL:
        app.type(agenda.experts.newcomer, name)
    for name, (unit, scale, _) in QUANTITIES.items():
        app.click("Add a quantity")
        app.type(form.name, name)
        form.unit.setFocus()
        form.unit.insert(unit)  # QTest types only ASCII
        QTest.keyClick(form.unit, "\r")
        form.definition.insertPlainText(f"{name}, for the new pump.")
        if scale != "number":
            app.choose(form.scale, scale)
        if name in ("Spare in stock", "Design life"):
            app.choose(form.kind, "unknown")
        if scale == "shares":
            app.type(form.parts, ", ".join(PARTS))
        if name in TRUTHS:
            app.type(form.truth, str(TRUTHS[name]))


def collect(app, folder, turn):
    """Everything but the planner's repair time."""
    app.show_tab("Forms", app.page.tabs)
    app.answer(folder)
    app.click("Write the forms")
    forms = folder / f"Forms for round {turn}"
    fill_workbook(forms / "Form for Inspector.xlsx", "Inspector", app.project, turn)
    save_from_page(forms / "Supplier.json", "Supplier", app.project, turn)
    app.answer(forms)
    app.click("Import a folder")
    assert f"{16 if turn == 1 else 12} answers taken, from 2 experts" in app.message.text
    write_sheet(folder / "room.csv", turn, without=("Planner", "Repair time"))
    app.answer(folder / "room.csv")
    app.click("Import a file")
    app.show_tab("Agenda", app.page.tabs)


def check_record(path):
    assert path.read_bytes().startswith(b"%PDF")
    if not shutil.which("pdftotext"):
        pytest.skip("reading the record needs pdftotext")
    text = subprocess.check_output(["pdftotext", "-layout", path, "-"], encoding="utf-8")
    first, *pages = (" ".join(page.split()) for page in text.split("\f"))
    assert all(name in first for name in (*PANEL, *WANTED, "Calibration"))
    for name, page in zip(WANTED, pages[:6], strict=True):
        assert f"{name}, for the new pump." in page
    assert "".join(pages).count("Agreed") == 6 and "Inspector and Supplier changed" in pages[0]


def test_five_experts_six_quantities_two_rounds_and_the_record(app, tmp_path):
    set_up(app)
    grid = app.page.agenda.grid
    collect(app, tmp_path, 1)
    app.click_cell(grid, 0, 2)
    assert app.window.focusWidget() is app.tab.stage.answer
    for value in said("Planner", "Repair time", 1).values():
        app.type(app.tab.stage.answer, str(value))
    app.click("Agenda")
    app.click_cell(grid, 1, 2)
    app.drag(app.tab.stage.cdf, "median", 8)  # on a linear axis, that would pass the 75% point
    assert 15e4 < app.tab.chair.opinion.given["0.5"] < 3e5
    app.click("Agenda")
    app.click("Close round 1")
    collect(app, tmp_path, 2)
    app.click_cell(grid, 0, 2)
    app.click("Confirm them")
    app.click("Agenda")
    app.show_tab("Weights", app.page.tabs)
    app.click("Use these weights")

    app.show_tab("Agenda", app.page.tabs)
    app.click_cell(grid, 0, 7)
    app.click("Present")
    app.click("Reveal")
    assert app.tab.room.plot.figure.rows == tuple(PANEL)
    app.tab.presentation.close()
    for item in app.project.inputs[:6]:
        app.workspace.go(app.workspace.place._replace(key=item.id))
        if not item.meeting.revealed:
            app.click("Reveal")
        app.click("Use the pooled curve")
        assert app.message.text.startswith("The pool is now the input’s curve.")
    assert [row.text for row in app.window.sidebar.rows if row.group == "Inputs"][2:] == WANTED

    for name in QUANTITIES:
        assert len(meeting_of(app.project, name).rounds) == (name not in TRUTHS)
        for expert in ("Fitter", "Inspector", "Supplier"):
            given = expert_of(app.project, name, expert).opinion.given
            assert given == said(expert, name, 1 if name in TRUTHS else 2)
    assert app.project.inputs[0].distribution.weights == pytest.approx(earned_weights())

    app.click("Agenda")
    assert "Every quantity has its curve" in app.message.text
    app.answer("Choose a file…", tmp_path / "record.pdf")
    app.click("Save the record…")

    app.click_cell(grid, 7, 0)
    app.click("Delete this quantity")
    app.click_cell(grid, 0, 7)
    assert "weights are out of date" in app.message.text
    check_record(tmp_path / "record.pdf")
