"""The group that the columns given to `ogive.posterior` form."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.dependence.bounds import Bounds
from ogive.core.dependence.matrices import checked_matrix
from ogive.core.dependence.priors import CorrelationPrior, prior_of_base, prior_of_target
from ogive.core.errors import OgiveError
from ogive.core.posterior.joint import Paired
from ogive.core.posterior.model import GroupPosterior
from ogive.core.posterior.subject import Subject

ExpertMatrix = tuple[ArrayLike, float] | tuple[ArrayLike, float, str]


def paired_columns(
    subjects: Sequence[Subject],
    censored: Mapping[str, ArrayLike],
    expert: ExpertMatrix | None,
    share_rows: bool,
) -> list[Paired]:
    """Categories have no order, and so no correlation."""
    members = [each for each in subjects if not (each.sample and each.sample.labels)]
    names = tuple(each.name for each in members)
    prior = None if expert is None else _prior(expert, members)
    if len(members) < 2 or not (share_rows or prior):
        return []
    group = GroupPosterior(names, np.eye(len(names)), prior=prior)
    if not share_rows:
        return [Paired(group, None)]
    columns = [each.rows for each in members if each.rows is not None]
    if len({len(column) for column in columns}) > 1:
        raise OgiveError(
            'Columns that differ in length cannot share rows. Pass coupling="independent".'
        )
    rows = np.column_stack(columns)
    flags = np.zeros_like(rows)
    for j, name in enumerate(names):
        if censored.get(name) is not None:
            flags[:, j] = censored[name]
    rows[np.isnan(flags)] = np.nan
    is_censored = (flags == 1) & ~np.isnan(rows)
    bounds = Bounds(rows, np.where(is_censored, np.inf, rows)) if is_censored.any() else None
    return [Paired(group, rows, bounds)]


def _prior(expert: Any, members: Sequence[Subject]) -> CorrelationPrior:
    if not isinstance(expert, tuple | list) or len(expert) not in (2, 3):
        raise OgiveError(
            "“correlation_prior” must be a matrix and its worth in rows, and may end in a measure."
        )
    if len(members) < 2:
        raise OgiveError("“correlation_prior” needs two or more columns of numbers.")
    matrix, worth = checked_matrix(expert[0], len(members)), expert[1]
    if len(expert) == 2:
        return prior_of_base(matrix, worth)
    curves, names = [each.curve for each in members], [each.name for each in members]
    return prior_of_target(curves, matrix, expert[2], worth, names)
