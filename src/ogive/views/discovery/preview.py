"""What a log will give: a picture of the durations, a table of the inputs, and the answer."""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import floats
from ogive.core.readable import readable
from ogive.core.wording import counted
from ogive.formats.tables.describe import shortened, value_text
from ogive.formats.tables.events import visits as names
from ogive.formats.tables.events.roles import Roles
from ogive.project.discovery.edits import is_untouched, visits_of
from ogive.project.discovery.plan import FEWEST, Part, Plan
from ogive.project.process.from_log import KEPT, has_own_process
from ogive.project.state import Project
from ogive.views.message import Message
from ogive.views.plots.layers import Figure, Layer, Points, Spans, blank
from ogive.views.view import Gist, View, sentence_of

HEADINGS = ("Input", "Values", "In the log")
_MOST_BARS, _MOST_SHARES = 10, 3
_TITLE = "Durations: the median, and the middle 80%"


def preview(plan: Plan) -> View:
    made = sum(part.is_made for part in plan.parts)
    what = counted(made, "input")
    if len(plan.arrivals):
        what = f"{what} and the arrivals" if made else "The arrivals"
    count = len(plan.activities)
    activities = f"{count:,} {'activity' if count == 1 else 'activities'}"
    source = f"from {counted(plan.cases, 'case')} and {activities}"
    if len(plan.classes) > 1:
        source += f", in {len(plan.classes)} classes"
    is_timed = any(len(part.values) for part in plan.parts if part.column == names.DURATION)
    sentence = "Check what each column stands for, then make the inputs and their process."
    if plan.unit_doubt:
        sentence = f"{plan.unit_doubt} If that is wrong, change Unit. Then make the inputs."
    if not is_timed:
        sentence = (
            "No visit has both a start and an end, so durations and waits cannot be known from "
            "this log. Arrivals and routing can."
        )
    table = [HEADINGS, *_arrival_rows(plan), *(_row(plan, part) for part in _listed(plan))]
    return View([_durations(plan)], sentence, table, not is_timed, Gist(what, source))


def makes_anything(plan: Plan) -> bool:
    return bool(len(plan.arrivals)) or any(part.is_made for part in plan.parts)


def what_making_does(project: Project, log: str, plan: Plan, view: View) -> Message:
    if not makes_anything(plan):
        return Message("The log is too short to give any input.", "warning")
    kept = f" {KEPT}" if has_own_process(project) else ""
    if (earlier := visits_of(project, log)) is None:
        return sentence_of(replace(view, sentence=view.sentence + kept))
    if is_untouched(project, earlier):
        return Message("This log’s inputs have been made. Making them again replaces them.")
    return Message(
        "This log’s inputs have been made and worked on. Making them again adds a second set."
        + kept
    )


def what_is_lacking(roles: Roles, problem: str) -> Message:
    if roles.times:
        return Message(problem, "warning")
    return Message(
        "Discover takes an event log: a table of when each patient, job or order started and ended "
        "each activity. If this is one, choose its columns of times."
    )


def _listed(plan: Plan) -> list[Part]:
    """Those that become inputs, and the ways on that need none."""
    return [part for part in plan.parts if part.is_made or part.only]


def _arrival_rows(plan: Plan) -> list[tuple[str, str, str]]:
    if not len(times := plan.arrivals):
        return []
    column = plan.visits.column(plan.arrival_column)
    first, last = (value_text(column, float(time)) for time in (times.min(), times.max()))
    if column.kind == "timestamp":
        first, last = first[:10], last[:10]
    name = "Arrivals of batches" if plan.step.batches else "Arrivals"
    return [(name, f"{len(times):,}", f"from {first} to {last} {column.unit}".strip())]


def _row(plan: Plan, part: Part) -> tuple[str, str, str]:
    return part.name, f"{len(part.values):,}", _summary(part, plan.step.unit)


def _summary(part: Part, unit: str) -> str:
    if part.only:
        return f"always {part.only}, so no input is needed"
    if not part.labels:
        mean = readable(float(part.values.mean()), 3)
        return f"mean {mean} {unit if part.column == names.DURATION else 'cases'}"
    shares = np.bincount(part.values.astype(np.int64)) / len(part.values)
    order = np.argsort(-shares, kind="stable")[: np.count_nonzero(shares)]
    shown = [
        f"{part.labels[code]} {readable(100 * shares[code], 3)}%" for code in order[:_MOST_SHARES]
    ]
    if len(order) > _MOST_SHARES:
        shown.append(f"{len(order) - _MOST_SHARES} more")
    return ", ".join(shown)


def _durations(plan: Plan) -> Figure:
    parts = [p for p in plan.parts if p.column == names.DURATION and len(p.values) >= FEWEST]
    if not parts:
        return blank("Durations", "This log does not tell how long its activities take.")
    title = _TITLE
    if len(parts) > _MOST_BARS:
        parts = [part for part in parts if not part.classes]
    if len(parts) > _MOST_BARS:
        busiest = sorted(parts, key=lambda part: -len(part.values))[:_MOST_BARS]
        parts = [part for part in parts if part in busiest]
        title = f"{_TITLE}, of the {_MOST_BARS} busiest activities"
    low, middle, high = np.array([np.quantile(p.values, [0.1, 0.5, 0.9]) for p in parts]).T
    y = -floats(np.arange(len(parts)))
    is_pool = np.array([bool(part.classes) for part in parts])
    layers: list[Layer] = [
        Spans(y[which], low[which], high[which], ink)
        for which, ink in ((~is_pool, 0), (is_pool, 5))
        if which.any()
    ]
    return Figure(
        title,
        f"Duration ({plan.step.unit})",
        "",
        (*layers, Points(middle, y, "text", size=6)),
        (0, 1.04 * float(high.max()) or 1),
        (0.4 - len(parts), 0.6),
        rows=tuple(shortened(part.name, 36) for part in parts),
    )
