"""The inputs that a process makes for itself, from times and percentages that are typed."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.registry import distribution
from ogive.core.errors import OgiveError
from ogive.core.process.spec import LEAVES, Process
from ogive.core.wording import number, parse_number
from ogive.project import edits
from ogive.project.deletion import remove_input
from ogive.project.process.slots import (
    ARRIVES,
    Slot,
    existing_process,
    slots_of,
    source_in,
    with_source,
)
from ogive.project.state import Input, Project

TYPED = "Typed on the Process page"
_NEGLIGIBLE = 1e-9


def is_typed(item: Input | None) -> bool:
    """Only these are rewritten or removed along with the process. Others are the user's work."""
    return item is not None and item.origin == TYPED and not item.data and not item.is_handmade


def usual_name(slot: Slot) -> str:
    names = {
        "arrivals": "Time between arrivals",
        "batch size": "Batch size",
        "class mix": "Class mix",
        "time": f"Time at {slot.station}",
        "patience": f"Patience at {slot.station}",
        "route": "First station" if slot.station == ARRIVES else f"After {slot.station}",
    }
    return f"{names[slot.part]}, {slot.kind}" if slot.kind else names[slot.part]


def with_process(project: Project, process: Process) -> Project:
    """Typed inputs and teams that it no longer needs go, and so do decisions about those teams."""
    before = existing_process(project)
    assert project.model
    process = replace(process, teams=tuple(process.teams_at_work))
    project = replace(project, model=replace(project.model, process=process))
    for key in set(_sources(before)) - set(_sources(process)):
        if is_typed(project.find_input(key)):
            project = remove_input(project, key)
    gone = {team.decision for team in before.teams} - {team.decision for team in process.teams}
    return with_decisions_moved(project, dict.fromkeys(gone, ""))


def with_decisions_moved(project: Project, moved: Mapping[str, str]) -> Project:
    """To new names, wherever they are set. One that moves to "" is dropped."""
    if not moved or not project.model:
        return project

    def rekeyed(values: Mapping[str, float]) -> dict[str, float]:
        return {new: value for old, value in values.items() if (new := moved.get(old, old))}

    questions = project.questions
    ranges = [(moved.get(name, name), low, high) for name, low, high in questions.ranges]
    return replace(
        project,
        model=replace(project.model, decisions=rekeyed(project.model.decisions)),
        questions=replace(
            questions,
            alternatives=tuple(rekeyed(each) for each in questions.alternatives),
            ranges=tuple(each for each in ranges if each[0]),
        ),
    )


def with_curve(project: Project, slot: Slot, curve: Distribution) -> Project:
    """The slot's own typed input takes the curve. Any other input is left as it is."""
    process = existing_process(project)
    key = source_in(process, slot)
    unit = process.unit if slot.part in ("arrivals", "time", "patience") else ""
    item = project.find_input(key)
    if item and is_typed(item) and _sources(process).count(key) == 1:
        belief = replace(item.belief, opinion=None)
        return edits.change_input(project, key, distribution=curve, unit=unit, belief=belief)
    process = with_source(process, slot, edits.next_id(project))
    project = edits.add_input(
        project, usual_name(slot), distribution=curve, unit=unit, origin=TYPED
    )
    return with_process(project, process)


def typed_curve(slot: Slot, text: str) -> Distribution:
    if slot.part == "class mix":
        return _mix(text)
    if slot.part == "batch size":
        if not 1 <= (size := parse_number(text)) <= 10_000 or size != round(size):
            raise OgiveError("Type a whole number from 1 to 10,000, or choose an input of sizes.")
        return _constant(size)
    return _time(text, may_be_zero=slot.part != "arrivals")


def categories(chances: Mapping[str, float]) -> Categories:
    total = math.fsum(chances.values())
    return Categories(tuple(chances), tuple(chance / total for chance in chances.values()))


def rebalanced(ways: Mapping[str, float], place: str, chance: float) -> dict[str, float]:
    """Those who leave make up the difference, and after them the commonest other places."""
    if not 0 <= chance <= 1:
        raise OgiveError("Type a percentage from 0 to 100.")
    found = {LEAVES: 0.0, **ways, place: chance}
    others = sorted(set(found) - {place}, key=lambda name: (name != LEAVES, -found[name], name))
    excess = math.fsum(found.values()) - 1
    if excess < -_NEGLIGIBLE and not others:
        raise OgiveError("Say where the rest go: type a percentage beside a station.")
    for name in others:
        taken = min(found[name], excess)
        found[name] -= taken
        excess -= taken
    return {name: round(each, 12) for name, each in found.items() if each > _NEGLIGIBLE}


def _sources(process: Process) -> list[str]:
    return [source_in(process, slot) for slot in slots_of(process)]


def _constant(value: float) -> Distribution:
    return distribution("discrete", values=[value], probabilities=[1])


def _time(text: str, may_be_zero: bool) -> Distribution:
    """From "8", which is exponential, or from a mean and an sd, as in "8 ± 3"."""
    mean, *rest = (parse_number(part) for part in re.split(r"±|\+/?-|sd", text, maxsplit=1))
    sd = rest[0] if rest else mean
    if mean == sd == 0 and may_be_zero:
        return _constant(0)
    if not 1e-9 <= mean <= 1e9:
        raise OgiveError("A mean time must be above 0, and at most 1,000,000,000.")
    if sd == 0:
        return _constant(mean)
    if not mean / 1000 <= sd <= 10 * mean:
        raise OgiveError("The sd must be 0, or from a thousandth of the mean to ten times it.")
    if sd == mean:
        return distribution("exponential", mean=mean)
    return distribution("gamma", shape=(mean / sd) ** 2, scale=sd**2 / mean)


def _mix(text: str) -> Categories:
    chances = {}
    for part in filter(str.strip, re.split(r";|,(?!\d)", text)):
        name, _, share = " ".join(part.strip(" %").split()).rpartition(" ")
        if not (name := name.rstrip(" :=")):
            raise OgiveError("Type each class and its percentage, as in “urgent 20, routine 80”.")
        if name in chances:
            raise OgiveError(f"“{name}” is there twice.")
        chances[name] = parse_number(share)
    if abs((total := math.fsum(chances.values())) - 100) > 1 or min(chances.values()) < 0:
        raise OgiveError(
            f"The percentages must be 0 or more and add up to 100; these make {number(total)}."
        )
    return categories(chances)
