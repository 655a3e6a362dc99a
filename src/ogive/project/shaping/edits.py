"""Edits of a curve by hand."""

from ogive.core.distributions.base import Distribution
from ogive.core.shaping.pins import Kind, Pin, carried_to
from ogive.project.edits import change_input, existing_input, set_distribution
from ogive.project.state import Project


def convert(project: Project, key: str, distribution: Distribution, origin: str) -> Project:
    """Work done by hand on the old curve still counts as that on the new one."""
    item = existing_input(project, key)
    converted = set_distribution(project, key, distribution, origin)
    pins = carried_to(distribution, item.pins)
    return change_input(converted, key, edited=item.edited, pins=pins)


def reshape(project: Project, key: str, distribution: Distribution) -> Project:
    """Pins that the new curve has left, as when a number is typed, go along with it."""
    item = existing_input(project, key)
    if distribution == item.distribution:
        return project
    pins = carried_to(distribution, item.pins)
    return change_input(project, key, distribution=distribution, edited=True, pins=pins)


def toggle_pin(project: Project, key: str, kind: Kind, percent: float = 0.0) -> Project:
    item = existing_input(project, key)
    pins = tuple(pin for pin in item.pins if (pin.kind, pin.percent) != (kind, percent))
    if pins == item.pins:
        pins += (Pin.on(item.required_distribution(), kind, percent),)
    return change_input(project, key, pins=pins)


def unpin_all(project: Project, key: str) -> Project:
    return change_input(project, key, pins=())


def redraw(project: Project, key: str, curve: Distribution) -> Project:
    """Nothing is left of the curve before, so neither is its origin."""
    return change_input(convert(project, key, curve, "A sketch"), key, edited=True)
