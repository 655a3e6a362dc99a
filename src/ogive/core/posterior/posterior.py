"""`ogive.posterior`: from columns of data and families' names."""

import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.data.sample import make_sample
from ogive.core.dependence.matrices import as_correlation
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError, OgiveWarning
from ogive.core.fitting.fit import fit_sample
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.draws import AveragedDraws
from ogive.core.posterior.joint import Paired, joint_posterior
from ogive.core.posterior.marginal import Subject
from ogive.core.posterior.model import GroupPosterior, Posterior

Family = str | Sequence[str]


def posterior(
    data: Mapping[str, ArrayLike],
    families: Mapping[str, Family],
    draws: int = 1000,
    seed: int = 0,
    coupling: str = "joint",
    *,
    priors: Mapping[str, tuple[Distribution, float]] | None = None,
    fixed: Mapping[str, Mapping[str, float]] | None = None,
    censored: Mapping[str, ArrayLike] | None = None,
    sampler: str = "",
) -> Posterior:
    """Draws of each column's distribution, and of the correlations between the columns.

    A family may be "nonparametric", or a list of families to average over. A prior is a best guess
    at the distribution with the number of observations that it is worth. Columns share rows, with
    NaN for an empty cell, unless `coupling` is "independent".
    """
    if not isinstance(data, Mapping) or not data or not isinstance(families, Mapping):
        raise OgiveError("The data and the families must be dictionaries by input name.")
    priors, fixed, censored = priors or {}, fixed or {}, censored or {}
    if not all(isinstance(each, Mapping) for each in (priors, fixed, censored)):
        raise OgiveError("“priors”, “fixed” and “censored” must be dictionaries by input name.")
    if odd := [
        *(set(data) - set(families)),
        *({*families, *priors, *fixed, *censored} - set(data)),
    ]:
        raise OgiveError(f"“{odd[0]}” needs both data and a family.")
    subjects = [
        _subject(
            name,
            data[name],
            families[name],
            priors.get(name),
            fixed.get(name, {}),
            censored.get(name),
        )
        for name in data
    ]
    groups = []
    if len(data) > 1 and coupling != "independent":
        columns = [np.asarray(column, dtype=np.float64) for column in data.values()]
        if len({len(column) for column in columns}) > 1 or censored:
            raise OgiveError(
                "Columns that differ in length or are censored cannot share rows. Pass "
                'coupling="independent".'
            )
        groups = [Paired(GroupPosterior(tuple(data), np.eye(len(data))), np.column_stack(columns))]
    found = joint_posterior(subjects, groups, draws, seed, coupling, sampler)
    _warn_of_unsettled_chains(found)
    return _with_point_estimates(found)


def _warn_of_unsettled_chains(found: Posterior) -> None:
    for name, diagnosis in found.diagnoses.items():
        if not diagnosis.good:
            warnings.warn(
                f"The chains of “{name}” have not settled: R-hat {diagnosis.rhat.max():.3f}, "
                f"effective size {diagnosis.effective.min():.0f}.",
                OgiveWarning,
                stacklevel=3,
            )


def _with_point_estimates(found: Posterior) -> Posterior:
    """Replaces the correlations and the averaged curves that only held a place."""
    estimated = tuple(
        replace(g, base=as_correlation(g.correlations.mean(axis=0)))
        for g in found.groups
        if g.correlations is not None
    )
    curves = {
        name: next(iter(d.parts.values())).target.template
        for name, d in found.marginals.items()
        if isinstance(d, AveragedDraws)
    }
    return replace(found, groups=estimated, curves={**found.curves, **curves})


def _subject(
    name: str,
    values: ArrayLike,
    family: Family,
    prior: Any,
    fixed: Mapping[str, float],
    censored: ArrayLike | None,
) -> Subject:
    if prior is not None and not (
        isinstance(prior, Sequence)
        and len(prior) == 2
        and isinstance(prior[0], Distribution)
        and isinstance(prior[1], Real)
    ):
        raise OgiveError(f"The prior of “{name}” must be a distribution and its worth.")
    if not isinstance(family, Collection) or not len(family):
        raise OgiveError(f"The family of “{name}” must be a name, or a list of names.")
    if not isinstance(fixed, Mapping):
        raise OgiveError(f"What is fixed of “{name}” must be a dictionary by parameter.")
    opinion, worth = prior or (None, 0.0)
    try:
        sample = make_sample(values, censored)
        if family == "nonparametric" or not isinstance(family, str):
            names = () if isinstance(family, str) else tuple(family)
            counts = sample.whole and sample.all_exact and (opinion is None or opinion.discrete)
            kind = "averaged" if names else "nonparametric"
            # For an average it only holds a place, so a censored tail must not stop it.
            curve = fit_sample(
                make_sample(values) if names else sample,
                FitRequest("discrete" if counts else "empirical"),
            ).distribution
            return Subject(name, curve, sample, Belief(kind, opinion, worth), families=names)
        if opinion and opinion.family == family and len(sample.values) < 5:
            curve = opinion.changed(**fixed)  # too few values may have no fit of their own
        else:
            curve = fit_sample(sample, FitRequest(family, fixed=fixed)).distribution
    except (OgiveError, TypeError) as error:
        raise OgiveError(f"“{name}”: {error}") from None
    return Subject(name, curve, sample, Belief("", opinion, worth), fixed)
