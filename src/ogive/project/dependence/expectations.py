"""An expert's matrix for a group, which is the prior of its correlations."""

from dataclasses import replace

from ogive.core.arrays import FloatArray
from ogive.core.dependence.priors import checked_worth
from ogive.core.dependence.records import Expectation
from ogive.project.dependence.edits import as_matrix, require_no_surface
from ogive.project.state import Group

USUAL_WORTH = 10.0


def expectation_of(group: Group) -> Expectation:
    """The group's own or, to start from, its targets."""
    return group.prior or Expectation(group.target, USUAL_WORTH, group.measure)


def with_expected(group: Group, target: FloatArray) -> Group:
    require_no_surface(group)
    return replace(group, prior=replace(expectation_of(group), target=as_matrix(target)))


def with_worth(group: Group, worth: float) -> Group:
    """A worth of 0 removes the expert's matrix."""
    if not worth:
        return replace(group, prior=None)
    require_no_surface(group)
    return replace(group, prior=replace(expectation_of(group), worth=checked_worth(worth)))
