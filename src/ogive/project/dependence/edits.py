"""Edits of groups of correlated inputs, and of series."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.records import Expectation, Matrix
from ogive.core.errors import OgiveError
from ogive.project import edits
from ogive.project.edits import change_input, existing_input
from ogive.project.state import Group, Input, Project, SameSide, Tail


def is_unordered(item: Input) -> bool:
    """Two categories are a yes or no, whose order only sets a correlation's sign."""
    return bool(item.distribution and len(item.distribution.parameters.get("labels", ())) > 2)


def free_inputs(project: Project) -> list[Input]:
    """Those that could join a group."""
    return [
        item
        for item in project.inputs
        if item.distribution
        and not (item.autocorrelations or project.group_of(item.id) or is_unordered(item))
    ]


def set_members(project: Project, key: str, members: Sequence[str]) -> Project:
    """Make a group or change who is in it, keeping their correlations. Under two dissolve it."""
    old = project.find_group(key) or Group(key, (), ())
    for item in (existing_input(project, member) for member in members):
        if (other := project.group_of(item.id)) and other is not old:
            raise OgiveError(f"“{item.name}” is already in another group.")
        if item.autocorrelations:
            raise OgiveError(f"“{item.name}” is a series. Remove its autocorrelations first.")
        require_order(item)
    places = [old.members.index(member) if member in old.members else None for member in members]
    tails = tuple(tail for tail in old.tails if tail.first in members and tail.second in members)
    said = tuple(one for one in old.said if one.first in members and one.second in members)
    new = replace(
        old, members=tuple(members), target=_among(old.target, places), tails=tails, said=said
    )
    if old.prior:
        new = replace(new, prior=_prior_among(old.prior, places))
    if old.surface and places == [1, 0]:
        turned = tuple(zip(*old.surface.weights, strict=True))
        new = replace(new, surface=replace(old.surface, weights=turned))
    elif old.surface and places != [0, 1] and len(members) > 1:
        raise OgiveError(
            "A Bézier surface joins just these two inputs. On the Pattern tab, first go back to a "
            "correlation."
        )
    groups = [new if group is old else group for group in project.vectors]
    if not old.members:
        groups.append(new)
    ids_used = max(project.ids_used, int(key))
    return replace(
        project,
        vectors=tuple(group for group in groups if len(group.members) > 1),
        ids_used=ids_used,
    )


def _among(matrix: Matrix, places: Sequence[int | None]) -> Matrix:
    """A newcomer, whose place is None, is independent of the others."""
    return tuple(
        tuple(
            float(row == column) if i is None or j is None else matrix[i][j]
            for column, j in enumerate(places)
        )
        for row, i in enumerate(places)
    )


def _prior_among(prior: Expectation, places: Sequence[int | None]) -> Expectation:
    if None in places:
        raise OgiveError(
            "The expert’s matrix says nothing of a new input. First remove it: on the Matrix tab, "
            "show “What an expert expects”."
        )
    return replace(prior, target=_among(prior.target, places))


def replace_group(project: Project, group: Group) -> Project:
    return replace(
        project, vectors=tuple(group if old.id == group.id else old for old in project.vectors)
    )


def set_autocorrelations(project: Project, key: str, values: Iterable[float]) -> Project:
    values = tuple(map(float, values))
    if values and project.group_of(key):
        raise OgiveError(
            "This input is correlated with others, so it cannot also be a series. Take it out of "
            "its group first."
        )
    if values:
        require_order(existing_input(project, key))
    if wrong := [value for value in values if not -1 <= value <= 1]:
        raise OgiveError(f"An autocorrelation lies between −1 and 1; {wrong[0]:g} does not.")
    return change_input(project, key, autocorrelations=values)


def with_target(group: Group, target: FloatArray) -> Group:
    require_no_surface(group)
    return replace(group, target=as_matrix(target))


def as_matrix(values: FloatArray) -> Matrix:
    return tuple(map(tuple, values.tolist()))


def require_no_surface(group: Group) -> None:
    if group.surface:
        raise OgiveError(
            "This pair is drawn by its Bézier surface. On the Pattern tab, pull on that or go "
            "back to a correlation."
        )


def with_entry(group: Group, first: int, second: int, value: float) -> Group:
    target = entered(group.target, first, second, value)
    pair = {group.members[first], group.members[second]}
    said = tuple(one for one in group.said if {one.first, one.second} != pair)
    return replace(with_target(group, target), said=said)


def entered(matrix: Matrix, first: int, second: int, value: float) -> FloatArray:
    if not -1 <= value <= 1:
        raise OgiveError(f"A correlation lies between −1 and 1; {value:g} does not.")
    changed = np.array(matrix)
    changed[first, second] = changed[second, first] = value
    return changed


def with_same_side(group: Group, first: int, second: int, chance: float, target: float) -> Group:
    """`target` is the correlation that the chance amounts to."""
    group = with_entry(group, first, second, target)
    answer = SameSide(group.members[first], group.members[second], chance)
    return replace(group, said=(*group.said, answer))


def with_shape(group: Group, first: int, second: int, shape: PairShape) -> Group:
    """Giving a pair tails makes the model a vine, and taking the last away makes it NORTA again."""
    require_no_surface(group)
    pair = {group.members[first], group.members[second]}
    tails = [tail for tail in group.tails if {tail.first, tail.second} != pair]
    if shape.family != "normal":
        tails.append(Tail(group.members[first], group.members[second], shape))
    return replace(group, tails=tuple(tails), model="vine" if tails else "norta")


def require_order(item: Input) -> None:
    if is_unordered(item):
        raise OgiveError(
            f"“{item.name}” has more than two categories. They have no order, so they cannot be "
            "correlated. If they do have one, give them as numbers."
        )


def replacing(group: Group) -> edits.Edit:
    return lambda project: replace_group(project, group)
