"""The families that an average starts with: the usual ones, less any that pass a limit."""

from dataclasses import replace

from ogive.core.posterior.averaging.choices import Priors, usual_priors
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.subject import Subject
from ogive.project.state import Input

_SAFE_SDS = 6.0
"""A normal passes a limit this far off with the chance at which the Fit tab objects, 1e-9."""


def with_starting_families(belief: Belief, item: Input, subject: Subject) -> Belief:
    """For a change of kind. They are written down, so an older project keeps its average."""
    beyond, usual = beyond_limits(item, subject), usual_priors(subject.curve.discrete)
    starting: Priors = tuple(pair for pair in usual if pair[0] not in beyond) if beyond else ()
    if belief.kind == "averaged":
        return replace(belief, families=belief.families or starting)
    # Else trying the average and going back would leave a study stale.
    return replace(belief, families=()) if belief.families == starting else belief


def beyond_limits(item: Input, subject: Subject) -> list[str]:
    """The usual families that give impossible values, as long as others are left to weigh."""
    sample = subject.sample
    if not sample or subject.curve.discrete or sample.limits[0] < 0:
        return []
    faulty = {
        each.request.family
        for each in (item.comparison.candidates if item.comparison else ())
        if each.distribution
        and each.distribution.family == each.request.family
        and not each.distribution.parameters.get("shift")
        and any(fault.kind == "limits" for fault in each.faults)
    }
    usual = [name for name, _ in usual_priors(discrete=False)]
    mean = float(sample.weights @ sample.values)
    sd = float(sample.weights @ (sample.values - mean) ** 2) ** 0.5
    negative = {"normal"} if mean < _SAFE_SDS * sd else set()
    beyond = negative if faulty | negative >= set(usual) else faulty | negative
    return [name for name in usual if name in beyond]
