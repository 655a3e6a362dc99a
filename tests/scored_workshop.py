"""An illustrative workshop: five experts, six quantities over two rounds, and seed questions."""

from dataclasses import replace
from datetime import datetime
from functools import partial

import numpy as np
from scipy.stats import norm

from ogive.core.elicitation.opinion import Opinion
from ogive.project.edits import change_input
from ogive.project.elicitation import edits, panel, quantities
from ogive.project.elicitation.meeting import Expert
from ogive.project.state import Project

WHEN = datetime(2026, 3, 2, 10)
LEVELS = (0.05, 0.5, 0.95)
EXPERTS = {
    "Planner": (0.25, 0.25),
    "Fitter": (0.3, 0.06),
    "Buyer": (0.3, 0.7),
    "Supervisor": (0.2, 0.17),
    "Operator": (0.5, 0.3),
}
"""How far each errs, and how far they think that they do, in logarithms."""
QUANTITIES = (
    ("repair time", "h", 4),
    ("parts cost", "€", 900),
    ("lead time", "days", 12),
    ("changeover", "min", 35),
    ("yearly demand", "units", 52_000),
    ("time between faults", "h", 300),
)


def opinion(values, levels=LEVELS):
    answers = (
        ("low", 0.0),
        *((repr(p), float(f"{x:.3g}")) for p, x in zip(levels, values, strict=True)),
    )
    return Opinion("percentiles", "lognormal", tuple(sorted(answers)), levels)


def with_answers(project, key, answers, when):
    """Each expert's name, opinion and rationale, for the open round of one quantity."""
    weights = {expert.name: expert.weight for expert in project.find_input(key).meeting.experts}
    experts = [Expert("", name, said, why, weights.get(name, 1.0)) for name, said, why in answers]
    return edits.in_meeting(project, key, lambda old: edits.import_experts(old, experts, when))


def change_meeting(project, key, **changes):
    return edits.in_meeting(project, key, partial(replace, **changes))


def workshop(targets=6, seeds=10):
    rng, project = np.random.default_rng(3), panel.with_panel(Project(), list(EXPERTS))

    def ask(project, key, centre, names, closeness=1.0, reason=""):
        answers = []
        for name in names:
            error, claimed = EXPERTS[name]
            logs = rng.normal(0, closeness * error) + claimed * norm.ppf(LEVELS)
            answers.append((name, opinion(centre * np.exp(logs)), reason))
        return with_answers(project, key, answers, WHEN)

    for name, unit, centre in QUANTITIES[:targets]:
        project = quantities.add(project, name)
        key = project.inputs[-1].id
        project = change_input(project, key, unit=unit)
        project = ask(project, key, centre, EXPERTS, reason="Illustrative: as on the old line.")
        project = edits.in_meeting(project, key, partial(edits.close_round, when=WHEN))
        reason = "Illustrative: I had <b>overlooked</b> night shifts, when nobody is on call."
        project = ask(project, key, centre, list(EXPERTS)[1:], 0.4, reason)
        definition = f"The {name} on the new line, in its first year of normal running."
        project = change_meeting(
            project, key, revealed=True, definition=definition, evidence="The supplier’s trial."
        )
    for number in range(1, seeds + 1):
        project = quantities.add(project, f"seed {number}")
        key = project.inputs[-1].id
        project = ask(project, key, 17.5 * number, EXPERTS)
        project = change_meeting(project, key, truth=17.5 * number, kind="unknown")
    return project
