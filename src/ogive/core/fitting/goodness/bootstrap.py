"""Goodness-of-fit tests whose p-values come from a parametric bootstrap that refits.

Tables of critical values assume known parameters, and with estimated ones almost never reject.
"""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.histogram import bulk
from ogive.core.data.rounding import step_of_ties
from ogive.core.data.sample import Sample
from ogive.core.data.steps import Steps
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.fitting.fit import Fit, fit_sample
from ogive.core.fitting.goodness.assessment import TESTS, Assessment
from ogive.core.fitting.goodness.resampling import resampler
from ogive.core.fitting.likelihood import as_seen
from ogive.core.fitting.methods.registry import TABULATED
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.randomness import stream

FEWEST_RESAMPLES, MOST_RESAMPLES = 19, 1_000_000


def goodness_of_fit(
    fit: Fit, resamples: int = 999, seed: int = 0, *, progress: Progress = no_progress
) -> Assessment:
    """Test a fit. `.p_values` has the keys "ks", "ad", "cvm" and "chi2"."""
    if not isinstance(fit, Fit):
        raise OgiveError("goodness_of_fit takes what ogive.fit returns.")
    if not isinstance(resamples, int | np.integer) or resamples < FEWEST_RESAMPLES:
        raise OgiveError(
            f"A test needs {FEWEST_RESAMPLES} or more resamples; it was given {resamples!r}."
        )
    if resamples > MOST_RESAMPLES:
        raise OgiveError(f"A test takes at most {MOST_RESAMPLES:,} resamples, not {resamples:,}.")
    if fit.request.family in TABULATED:
        raise OgiveError(
            f"The {fit.distribution.label} is the data themselves, so there is nothing to test."
        )
    draw, statistics = resampler(fit.sample, fit.distribution), _statistics_for(fit)
    observed = statistics(fit)
    grid = np.unique(
        [*np.linspace(*bulk(fit.sample), 50), *fit.sample.quantiles(np.linspace(0, 1, 31))]
    )
    simulated: list[list[float]] = []
    curves: list[FloatArray] = []
    # The data could be fitted, so a resample that cannot be is replaced.
    for index in range(2 * resamples):
        share = portion(progress, len(curves) / resamples, len(curves) / resamples)
        share(0)
        with suppress(OgiveError):
            refit = fit_sample(
                draw(stream(seed, "bootstrap", index)), fit.request, share, fit.distribution
            )
            simulated.append(statistics(refit))
            curves.append(as_seen(refit.distribution, refit.sample).cdf(grid))
        if len(curves) == resamples:
            break
    if len(curves) < resamples / 2:
        raise OgiveError(
            f"The {fit.distribution.label} could not be refitted to most of its own samples, so "
            "it cannot be tested."
        )
    as_far = (np.array(list(map(_untied, simulated))) >= _untied(observed) * (1 - 1e-12)).sum(
        axis=0
    )
    low, high = np.quantile(curves, [0.025, 0.975], axis=0).tolist()
    return Assessment(
        dict(zip(TESTS, observed, strict=True)),
        dict(zip(TESTS, ((as_far + 1) / (len(curves) + 1)).tolist(), strict=True)),
        len(curves),
        tuple(grid.tolist()),
        tuple(low),
        tuple(high),
    )


def chi_square(distribution: Distribution, steps: Steps, step: float = 0.0) -> float:
    """Pearson's statistic on equally likely cells.

    If exact values were recorded to a `step`, cells end midway between its multiples. Otherwise the
    statistic would mostly measure how many multiples each cell happens to hold.
    """
    cells = _cell_count(steps.size)
    cuts = distribution.ppf(np.arange(1, cells) / cells)
    if step and len(exact := steps.right[steps.left == steps.right]):
        cuts = exact[0] + step * (np.floor((cuts - exact[0]) / step) + 0.5)
    inside = np.minimum(np.searchsorted(steps.right, cuts), len(steps.right) - 1)
    splits = (steps.left[inside] < cuts) & (cuts < steps.right[inside])
    cuts = np.unique(np.where(splits, steps.right[inside], cuts))  # no cell may split an interval
    if steps.after[-1] < 1 - 1e-9:
        cuts = np.unique(np.minimum(cuts, steps.right[-1] + step / 2))
    seen = np.append(0.0, steps.after)[np.searchsorted(steps.right, cuts, side="right")]
    observed, expected = (
        np.diff(cdf, prepend=0.0, append=1.0) for cdf in (seen, distribution.cdf(cuts))
    )
    return steps.size * float(((observed - expected) ** 2 / np.maximum(expected, 1e-12)).sum())


def censored_chi_square(distribution: Distribution, sample: Sample) -> float:
    """Compares the uncensored values with the number that the curve's hazard expects of the units
    at risk, in cells that expect equally many.

    Pearson's statistic on Kaplan-Meier masses would mostly measure the noise of the last few units.
    """
    hazards = -np.log(np.maximum(distribution.sf(sample.values), 1e-300))
    at_risk = np.cumsum(sample.counts[::-1])[::-1]
    reached = np.cumsum(at_risk * np.diff(hazards, prepend=0.0))
    seen, total = sample.counts * sample.exact, max(float(reached[-1]), 1e-12)
    cells = _cell_count(float(seen.sum()))
    observed = np.histogram(reached, cells, (0, total), weights=seen)[0]
    return float(((observed - total / cells) ** 2).sum() * cells / total)


def _cell_count(size: float) -> int:
    """About 2n^0.4, as long as each expects five values."""
    return max(2, min(math.ceil(2 * size**0.4), int(size / 5)))


def _statistics_for(tested: Fit) -> Callable[[Fit], list[float]]:
    """The data choose the form of chi-square, so that every resample is measured as they are."""
    sample, continuous = tested.sample, not tested.distribution.discrete
    step = step_of_ties(sample) if continuous else 0.0
    only_censored = not sample.all_exact and (sample.exact | sample.censored).all()

    def statistics(fit: Fit) -> list[float]:
        curve = as_seen(fit.distribution, fit.sample)
        if only_censored and continuous and not step:
            chi2 = censored_chi_square(curve, fit.sample)
        else:
            chi2 = chi_square(curve, fit.sample.steps, step)
        return [fit.ks, fit.ad, fit.cvm, chi2]

    return statistics


def _untied(statistics: list[float]) -> FloatArray:
    """Cramér-von Mises breaks ties, which would keep a test from rejecting.

    Chi-square has few values on few cells, and Anderson-Darling is infinite in every resample
    when an end lies on an observation.
    """
    ks, ad, cvm, chi2 = statistics
    return np.array(
        [ks, ad if math.isfinite(ad) else 1e100 * cvm, cvm, chi2 + 1e-6 * cvm * (1 + chi2)]
    )
