"""What a model's decision parameters are called on screen, and which need no showing."""

from collections.abc import Iterable

from ogive.core.simulation.builtin.queue import TIME_RATIO
from ogive.core.wording import number
from ogive.project.simulation.binding import time_ratio, time_units
from ogive.project.state import Project

_RATIO_TITLE = "multiply arrival times by"


def setting_title(key: str) -> str:
    return _RATIO_TITLE if key == TIME_RATIO else key


def shown_settings(project: Project, keys: Iterable[str]) -> list[str]:
    """A queue's ratio of time units is left out while it follows from the units alone."""
    return [key for key in keys if key != TIME_RATIO or not _converts_by_itself(project)]


def units_note(project: Project) -> str:
    """How a queue's two clocks are matched. Empty if there is nothing to say."""
    if not (units := time_units(project)):
        return ""
    (arrival, service), ratio = units, time_ratio(project)
    if ratio is None:
        return (
            "Give both inputs a unit of time, and Ogive converts between them. Until then, "
            f"“{_RATIO_TITLE}” does it: 60 if arrivals are in hours and service in minutes."
        )
    if not _converts_by_itself(project):
        return f"From {arrival} to {service}, arrival times are multiplied by {number(ratio, 10)}."
    return "" if ratio == 1 else f"Arrival times are converted from {arrival} to {service}."


def _converts_by_itself(project: Project) -> bool:
    if not project.model or (ratio := time_ratio(project)) is None:
        return False
    questions = project.questions
    typed = (project.model.decisions, *questions.alternatives)
    is_varied = any(name == TIME_RATIO for name, _, _ in questions.ranges)
    return not is_varied and all(each.get(TIME_RATIO, ratio) == ratio for each in typed)
