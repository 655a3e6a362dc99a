"""A project's inputs, arrivals and correlated groups as text for other programs."""

import math
from dataclasses import replace

import numpy as np

from ogive.core.dependence.norta import Norta
from ogive.core.errors import OgiveError
from ogive.formats.exports.export import Exported, exported, exported_rates
from ogive.formats.exports.group_module import module_text
from ogive.formats.exports.target import Rates
from ogive.project.arrivals.source import Source
from ogive.project.dependence.recipe import Recipe
from ogive.project.fitting.judging import warning_on
from ogive.project.state import Arrivals, Group, Input, Project

ONE_NUMBER = "It is one unknown number: draw it once in each replication, not for each case."


def export_item(project: Project, item: Input | Arrivals, target: str) -> Exported:
    found = expression_of(project, item, target)
    return replace(found, warning=warning_on(project, item)) if isinstance(item, Input) else found


def expression_of(project: Project, item: Input | Arrivals, target: str) -> Exported:
    """Without the curve's warning, which takes longer to find than the text."""
    if isinstance(item, Arrivals):
        place = 1 + [each.id for each in project.arrivals].index(item.id)
        found = exported_rates(replace(rates_of(Source.of(project, item)), place=place), target)
    else:
        of_experts = bool(item.meeting and item.meeting.adopted)
        found = exported(item.required_distribution(), target, item.unit, of_experts)
        if item.belief.kind == "unknown":
            found = replace(found, notes=(*found.notes, ONE_NUMBER))
    if left_out := _left_out(project, item):
        note = f"This leaves out its {left_out}; written variates keep that."
        return replace(found, notes=(*found.notes, note))
    return found


def _left_out(project: Project, item: Input | Arrivals) -> str:
    """What the item has that exported text cannot say."""
    if isinstance(item, Arrivals):
        return "random volume" if item.volume_cv else ""
    if (group := project.group_of(item.id)) and is_tied(group, item.id):
        return "correlation with other inputs"
    return "autocorrelation" if item.autocorrelations else ""


def is_tied(group: Group, member: str) -> bool:
    """Under NORTA, a member whose targets are all 0 is independent of the others."""
    targets = group.target[group.members.index(member)]
    return group.model != "norta" or sum(target != 0 for target in targets) > 1


def rates_of(source: Source) -> Rates:
    clock, edges, calendar = source.clock, source.edges, source.item.calendar
    edges = np.union1d(edges, clock.period * np.arange(len(clock.starts)))
    edges = edges[np.diff(edges, prepend=-1.0) > 1e-9 * clock.horizon]
    starts, ends = clock.shown(edges[:-1]), clock.shown(edges[1:], ending=True)
    origin, length = cycle_of(source)
    cuts = np.unique(np.round(np.concatenate([[origin, origin + length], starts, ends]), 9))
    middles = (cuts[:-1] + cuts[1:]) / 2
    step = np.maximum(np.searchsorted(starts, middles) - 1, 0)
    rates = np.where(
        (starts[step] < middles) & (middles < ends[step]),
        source.process().mean_rates(edges)[step],
        0.0,
    )
    opening = origin % 24 if calendar.dated else 0.0
    return Rates(cuts - origin, rates, source.item.unit, opening=opening)


def cycle_of(source: Source) -> tuple[float, float]:
    """Its start and length.

    A dated cycle runs from midnight, or from its opening if it is open past the cycle's end.
    """
    calendar, (first, last) = source.item.calendar, source.clock.span
    length = last - first
    if calendar.dated:
        length = 168.0 if calendar.cycle == "week" else 24.0 * math.ceil(length / 24 - 1e-9)
    return 0.0 if calendar.dated and last <= length + 1e-9 else first, length


def group_warnings(project: Project, group: Group) -> dict[str, str]:
    """By name, for the members whose curves have one."""
    members = [item for item in project.inputs if item.id in group.members]
    return {item.name: warning for item in members if (warning := warning_on(project, item))}


def group_module(project: Project, group: Group) -> str:
    recipe = Recipe.of(project, group)
    if not isinstance(model := recipe.model(), Norta):
        raise OgiveError(
            "Only NORTA and the Johnson translation fit in a small module. "
            "Save random values instead."
        )
    return module_text(recipe.names, model)
