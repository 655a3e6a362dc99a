"""An illustrative workshop with every method and scale, and ways to answer its forms."""

import json
from dataclasses import asdict, replace
from datetime import datetime

from ogive.core.elicitation.opinion import Opinion
from ogive.project import edits
from ogive.project.elicitation.meeting import Expert, Meeting, Workshop
from ogive.project.elicitation.remote.forms import form_for
from ogive.project.state import Project

WHEN = datetime(2026, 3, 2, 10)
MARKUP = '=1+1 </script><img src=x onerror="document.title=1"> $title & <r>x</r>'


def workshop():
    project = Project(workshop=Workshop("Depot study", ("Ann", "Bo")))
    for name, unit, method, fields in [
        ("Repair time", "min", "quartiles", {"noun": "job", "definition": MARKUP}),
        ("Fleet size", "", "idea", {"kind": "unknown", "evidence": "Two depots report 40."}),
        ("Faults", "", "quartiles", {"scale": "count"}),
        ("Mix", "", "quartiles", {"scale": "shares", "parts": ("Vans", "Cars")}),
        ("Tow", "km", "roulette", {}),
        ("Wash", "min", "three_point", {}),
        ("Paint", "h", "pair", {}),
    ]:
        opinion = Opinion(
            method, scale=fields.get("scale", "number"), parts=fields.get("parts", ())
        )
        experts = (Expert("1", "Ann", opinion), Expert("2", "Bo", opinion))
        project = edits.add_input(project, name, unit=unit, meeting=Meeting(experts, **fields))
    return project


def meeting_of(project, name):
    return next(item.meeting for item in project.inputs if item.name == name)


def expert_of(project, quantity, name):
    return next(expert for expert in meeting_of(project, quantity).experts if expert.name == name)


def with_meeting(project, key, **changes):
    meeting = replace(project.find_input(key).meeting, **changes)
    return edits.change_input(project, key, meeting=meeting)


def answer_file(path, project, name, median=30, saved="2026-03-01T09:00:00Z"):
    """As the page saves it, with the first quantity answered."""
    form = form_for(project, name)
    answers = {"low": 0, "high": 100, "0.5": median, "0.25": 20, "0.75": 45, "rationale": "Logs"}
    quantities = [{**asdict(form.sections[0].stamp), "answers": answers}]
    cover = {"ogive_answers": 1, "workshop": form.title, "expert": name, "saved": saved}
    path.write_text(json.dumps({**cover, "quantities": quantities}, indent=1))
    return path
