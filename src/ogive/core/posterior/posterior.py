"""`ogive.posterior`: from columns of data and families' names."""

import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arguments import takes_values
from ogive.core.data.categories import holds_words, text_numbers, text_sample
from ogive.core.data.masses import are_all_masses, masses_of
from ogive.core.data.nature import Limits, Nature, checked_limits
from ogive.core.data.recording import with_nature
from ogive.core.data.sample import Sample, make_sample
from ogive.core.dependence.matrices import as_correlation
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError, OgiveWarning
from ogive.core.fitting.fit import fit_sample
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.averaging.choices import FLEXIBLE, checked_priors
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.draws import AveragedDraws
from ogive.core.posterior.evidence import block_numbers
from ogive.core.posterior.joint import joint_posterior
from ogive.core.posterior.model import Posterior
from ogive.core.posterior.paired.arguments import ExpertMatrix, paired_columns
from ogive.core.posterior.subject import Subject

Family = str | Sequence[str] | Mapping[str, float]


@takes_values("data", "fixed", "censored", "limits")
def posterior(
    data: Mapping[str, ArrayLike],
    families: Mapping[str, Family] | str | None = None,
    draws: int = 1000,
    seed: int = 0,
    coupling: str = "joint",
    *,
    priors: Mapping[str, tuple[Distribution, float]] | None = None,
    fixed: Mapping[str, Mapping[str, float]] | None = None,
    censored: Mapping[str, ArrayLike] | None = None,
    sampler: str = "",
    blocks: Mapping[str, ArrayLike] | None = None,
    limits: Mapping[str, Limits] | None = None,
    correlation_prior: ExpertMatrix | None = None,
) -> Posterior:
    """Draws of each column's distribution, and of the correlations between the columns.

    Without families, or with "auto", no family is assumed, values may lie beyond those seen, and
    values that follow one another count for fewer. A family may also be a name, "nonparametric",
    a list of names to average over, or their prior weights by name.

    A prior is a best guess at the distribution with the number of observations that it is worth.
    `blocks` label each value's day or batch, and `limits` are what no value can pass. Columns
    share rows, with NaN for an empty cell, unless `coupling` is "independent".
    `correlation_prior` is an expert's base correlations, and the rows that they are worth. If a
    measure follows, such as "spearman", they are in that.
    """
    if isinstance(data, Mapping) and (families is None or isinstance(families, str)):
        families = dict.fromkeys(data, "auto" if families is None else families)
    if not isinstance(data, Mapping) or not data or not isinstance(families, Mapping):
        raise OgiveError("The data and the families must be dictionaries by input name.")
    options = {
        "priors": priors or {},
        "fixed": fixed or {},
        "censored": censored or {},
        "blocks": blocks or {},
        "limits": limits or {},
    }
    for option, given in options.items():
        if not isinstance(given, Mapping):
            raise OgiveError(f"“{option}” must be one of the dictionaries by input name.")
    named = {name for given in (families, *options.values()) for name in given}
    if odd := [*(set(data) - set(families)), *(named - set(data))]:
        raise OgiveError(f"“{odd[0]}” needs both data and a family.")
    subjects = [
        _subject(name, data[name], families[name], *(given.get(name) for given in options.values()))
        for name in data
    ]
    groups = paired_columns(subjects, censored or {}, correlation_prior, coupling != "independent")
    found = joint_posterior(subjects, groups, draws, seed, coupling, sampler)
    _warn_of_unsettled_chains(found)
    _warn_of_families_left_out(found)
    return _with_point_estimates(found)


def _warn_of_unsettled_chains(found: Posterior) -> None:
    for name, diagnosis in found.diagnoses.items():
        if not diagnosis.good:
            warnings.warn(
                f"The chains of “{name}” have not settled: R-hat {diagnosis.rhat.max():.3f}, "
                f"effective size {diagnosis.effective.min():.0f}.",
                OgiveWarning,
                stacklevel=4,
            )


def _warn_of_families_left_out(found: Posterior) -> None:
    for name, draws in found.marginals.items():
        if isinstance(draws, AveragedDraws):
            left = [each for each in draws.left_out if each in FLEXIBLE]
            if left:
                text = f"The data of “{name}” cannot weigh {', '.join(left)}: left out."
                warnings.warn(text, OgiveWarning, stacklevel=4)


def _with_point_estimates(found: Posterior) -> Posterior:
    """Replaces the correlations and the averaged curves that only held a place."""
    estimated = tuple(
        replace(g, base=as_correlation(g.correlations.mean(axis=0)))
        for g in found.groups
        if g.correlations is not None
    )
    curves = {
        name: d.best_fit for name, d in found.marginals.items() if isinstance(d, AveragedDraws)
    }
    return replace(found, groups=estimated, curves={**found.curves, **curves})


def _subject(
    name: str,
    values: ArrayLike,
    family: Family,
    prior: Any,
    fixed: Any,
    censored: Any,
    blocks: Any,
    limits: Any,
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
    if not isinstance(fixed, Mapping | None):
        raise OgiveError(f"What is fixed of “{name}” must be a dictionary by parameter.")
    opinion, worth = prior or (None, 0.0)
    kind = family if isinstance(family, str) else "averaged"
    belief = Belief(kind if kind in ("auto", "nonparametric", "averaged") else "", opinion, worth)
    try:
        if not isinstance(family, str):
            belief = replace(belief, families=checked_priors(family))
        if kind == "categories" or (kind == "auto" and holds_words(values)):
            sample, rows = text_sample(values), text_numbers(values)[0]
            curve = fit_sample(sample, FitRequest("categories")).distribution
            belief = replace(belief, kind="auto")
        else:
            nature = Nature(limits=checked_limits(limits, "The limits"))
            sample = with_nature(make_sample(values, censored), nature)
            rows = np.asarray(values, dtype=np.float64)
            rows = np.where((rows < sample.limits[0]) | (rows > sample.limits[1]), np.nan, rows)
            curve = _point_estimate(sample, kind, opinion, fixed or {})
        numbers = None if blocks is None else block_numbers(blocks, rows)
    except (OgiveError, TypeError) as error:
        raise OgiveError(f"“{name}”: {error}") from None
    return Subject(name, curve, sample, belief, fixed or {}, rows=rows, blocks=numbers)


def _point_estimate(
    sample: Sample, family: str, opinion: Distribution | None, fixed: Mapping[str, float]
) -> Distribution:
    if family in ("auto", "nonparametric") and len(sample.values) < 2 and not opinion:
        sample.require(2, "a posterior")
    counts = sample.whole and sample.all_exact and (opinion is None or opinion.discrete)
    if family == "auto":
        if counts or are_all_masses(sample):
            return fit_sample(sample, FitRequest("discrete")).distribution
        return fit_sample(
            sample, FitRequest("empirical", masses=masses_of(sample), tail=True)
        ).distribution
    if family in ("nonparametric", "averaged"):
        if (
            family == "averaged"
        ):  # the curve only holds a place, so a censored tail must not stop it
            sample = make_sample(sample.values, counts=sample.counts)
        return fit_sample(sample, FitRequest("discrete" if counts else "empirical")).distribution
    if opinion and opinion.family == family and len(sample.values) < 5:
        return opinion.changed(**fixed)  # too few values may have no fit of their own
    return fit_sample(sample, FitRequest(family, fixed=fixed)).distribution
