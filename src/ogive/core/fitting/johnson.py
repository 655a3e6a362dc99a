"""Fitting the Johnson system as a whole, which picks the subfamily."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ogive.core.data.sample import Sample
from ogive.core.distributions.families.johnson import JohnsonSB, JohnsonSL, JohnsonSU
from ogive.core.distributions.families.normal import Normal
from ogive.core.errors import OgiveError
from ogive.core.fitting.locks import as_parameters, require_room
from ogive.core.fitting.problem import Estimate, Problem


def lognormal_locks(sample: Sample, locks: Mapping[str, float]) -> dict[str, float]:
    """The SL's tail goes on the side where the data have theirs, or a locked end leaves room."""
    fixed = {
        "location" if name in ("low", "high") else name: value for name, value in locks.items()
    }
    rightward = (
        fixed["location"] < sample.moments.mean
        if "location" in fixed
        else sample.moments.skewness >= 0
    )
    return {"scale": 1.0 if rightward else -1.0, **fixed}


def best_subfamily(
    whole: Problem, estimate: Callable[[Problem], Estimate], method: str
) -> tuple[Problem, Estimate]:
    """The least loss. A simpler subfamily stays unless it is clearly beaten."""
    best: tuple[Problem, Estimate] | None = None
    refusal = OgiveError("No Johnson curve suits these data.")
    problems = list(_subfamilies(whole))
    if method in ("moments", "percentiles"):  # all match exactly, so prefer those that match most
        problems.reverse()
    for problem in problems:
        try:
            require_room(problem)
            found = estimate(problem)
        except OgiveError as error:
            refusal = error
            continue
        if best is None or _beats(found, best[1], method == "mle"):
            best = problem, found
    if best is None:
        raise refusal
    return best


def _subfamilies(whole: Problem) -> Iterator[Problem]:
    """Simplest first, since the normal and the SL are the limits of the SB and the SU."""
    locks = whole.fixed
    ends = {"low", "high"} & set(locks)
    if not locks:
        yield replace(whole, kind=Normal)
    if "scale" not in locks and len(ends) < 2:
        yield replace(whole, kind=JohnsonSL, fixed=lognormal_locks(whole.sample, locks))
    yield replace(whole, kind=JohnsonSB, fixed=as_parameters(JohnsonSB, locks))
    if not ends:
        yield replace(whole, kind=JohnsonSU)


def _beats(found: Estimate, best: Estimate, by_likelihood: bool) -> bool:
    return found.loss < best.loss - (1e-4 if by_likelihood else best.loss / 100)
