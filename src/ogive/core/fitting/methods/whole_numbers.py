"""Maximum likelihood for the families on the whole numbers."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from ogive.core.distributions.families.binomial import Binomial
from ogive.core.errors import OgiveError
from ogive.core.fitting.likelihood import log_likelihood
from ogive.core.fitting.methods.likelihood import maximum_likelihood
from ogive.core.fitting.problem import Estimate, Problem

_MOST_TRIALS = 100
"""As a multiple of the greatest count."""


def most_likely_counts(problem: Problem) -> Estimate:
    kind, sample = problem.kind, problem.sample
    if kind.ends_on_data:
        if not sample.all_exact:
            raise OgiveError(
                f"The {kind.label} is fitted to exact counts only, not to censored or grouped ones."
            )
        found = kind(**{**kind.end_parameters(*sample.span), **problem.fixed})
        return Estimate(found, -log_likelihood(found, sample))
    if sample.span[0] < 0:
        raise OgiveError(
            f"The {kind.label} counts from 0, but the data go down to {sample.span[0]:g}."
        )
    if kind is not Binomial:
        return maximum_likelihood(problem)
    least = max(1, int(sample.span[1]) + bool(sample.censored[-1]))
    if problem.fixed.get("trials", least) < least:
        raise OgiveError(f"A count of {least} is impossible in {problem.fixed['trials']:g} trials.")
    if "trials" in problem.fixed:
        return maximum_likelihood(problem)

    @cache
    def with_trials(trials: int) -> Estimate:
        return maximum_likelihood(
            replace(problem, fixed={**problem.fixed, "trials": trials}, near=None)
        )

    return with_trials(_first_rise(lambda trials: with_trials(trials).loss, least))


def _first_rise(loss: Callable[[int], float], least: int) -> int:
    """The whole number at the bottom of a loss that falls and then rises."""

    def rises(at: int) -> bool:
        return loss(at + 1) >= loss(at)

    below, above = least - 1, least
    while not rises(above):
        below, above = above, 2 * above
        if above > _MOST_TRIALS * least:
            raise OgiveError(
                "The data vary as much as a Poisson does or more, so the binomial’s trials run "
                "away. Use the Poisson or the negative binomial, or lock the trials."
            )
    while above - below > 1:
        middle = (below + above) // 2
        below, above = (below, middle) if rises(middle) else (middle, above)
    return above
