"""What each step has earned, worked out from the project. The pane and marking both go by it."""

import math
import re
from dataclasses import dataclass
from numbers import Real

from ogive.core.errors import OgiveError
from ogive.core.wording import parse_number
from ogive.project.labs.conditions import values_at
from ogive.project.labs.lab import Lab, Step
from ogive.project.labs.record import Entry, LabWork
from ogive.project.state import Project

_EARNING = ("done", "right", "predicted")
_UNIT = re.compile(r"(?<=\d) ?(?:%|[^\W\d_]+\.?)$")


@dataclass(frozen=True)
class Outcome:
    step: Step
    state: str
    """One of open, skipped, done, undone, right, wrong, predicted, late and written."""
    answer: str = ""

    @property
    def score(self) -> float:
        return self.step.marks if self.state in _EARNING else 0.0

    @property
    def may_retry(self) -> bool:
        """A choice or a prediction has had its answer shown, so it stands."""
        return self.state in ("skipped", "undone", "written")


def outcomes(lab: Lab, work: LabWork, project: Project) -> list[Outcome]:
    found = []
    for index, step in enumerate(lab.steps):
        if entry := work.entry(index):
            found.append(Outcome(step, _state(lab, work, entry, project), entry.answer))
        else:
            found.append(Outcome(step, "open"))
    return found


def expected_number(step: Step, project: Project) -> float | None:
    """None while the project has no such number, or only one from runs that are out of date."""
    if step.path.startswith("study.") and not any(values_at(project, "study.current")):
        return None
    found = next(values_at(project, step.path), None)
    return float(found) if isinstance(found, Real) and math.isfinite(found) else None


def number_in(answer: str) -> float:
    """A unit may follow it, as it does on the screen."""
    return parse_number(_UNIT.sub("", answer.strip()))


def is_right_number(step: Step, project: Project, answer: str) -> bool | None:
    if (expected := expected_number(step, project)) is None:
        return None
    allowed = abs(expected) * step.within / 100 if step.is_relative else step.within
    try:
        return abs(number_in(answer) - expected) <= allowed * (1 + 1e-9)
    except OgiveError:
        return False


def _state(lab: Lab, work: LabWork, entry: Entry, project: Project) -> str:
    step = lab.steps[entry.step]
    if entry.skipped or (step.kind != "done" and not entry.answer.strip()):
        return "skipped"
    match step.kind:
        case "done":
            return "done" if all(each.holds(project, {}) for each in step.lasting) else "undone"
        case "number":
            return "right" if is_right_number(step, project, entry.answer) else "undone"
        case "choice":
            return "right" if entry.answer in step.right else "wrong"
        case "predict":
            return "late" if _is_late(lab, work, entry) else "predicted"
    return "written"


def _is_late(lab: Lab, work: LabWork, entry: Entry) -> bool:
    earlier = work.entries[: work.entries.index(entry)]
    doing = lab.doing_after(entry.step)
    return entry.step in work.late or any(e.step == doing and not e.skipped for e in earlier)
