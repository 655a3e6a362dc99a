"""Fitting the Johnson system as a whole, which picks the subfamily."""

from collections.abc import Callable, Iterator, Mapping

from ogive.core.distributions.families.johnson import JohnsonSB, JohnsonSL, JohnsonSU
from ogive.core.distributions.families.normal import Normal
from ogive.core.errors import OgiveError
from ogive.core.fitting.problem import Estimate, Problem
from ogive.core.fitting.sample import Sample
from ogive.core.progress import Progress


def subfamily_problems(
    sample: Sample, fixed: Mapping[str, float], progress: Progress
) -> Iterator[Problem]:
    """Simplest first, since the normal and the SL are the limits of the SB and the SU."""
    if not fixed:
        yield Problem(Normal, sample, {}, progress)
    if "scale" not in fixed:
        yield lognormal_problem(sample, fixed, progress)
    yield Problem(JohnsonSB, sample, fixed, progress)
    yield Problem(JohnsonSU, sample, fixed, progress)


def lognormal_problem(sample: Sample, fixed: Mapping[str, float], progress: Progress) -> Problem:
    """The SL, its tail on the side where the data have theirs or a locked end leaves room."""
    if "location" in fixed:
        rightward = fixed["location"] < sample.moments.mean
    else:
        rightward = sample.moments.skewness >= 0
    return Problem(JohnsonSL, sample, {"scale": 1.0 if rightward else -1.0, **fixed}, progress)


def best_subfamily(
    problems: Iterator[Problem],
    estimate: Callable[[Problem], Estimate],
    tie: Callable[[float], float],
) -> tuple[Problem, Estimate]:
    """The least loss. A simpler subfamily stays unless it is beaten by more than `tie(loss)`."""
    best: tuple[Problem, Estimate] | None = None
    refusal = OgiveError("No Johnson curve suits these data.")
    for problem in problems:
        try:
            found = estimate(problem)
        except OgiveError as error:
            refusal = error
            continue
        if best is None or found.loss < best[1].loss - tie(best[1].loss):
            best = problem, found
    if best is None:
        raise refusal
    return best
