"""The sentence on an input's fits, with a button for the next step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from ogive.core.data.findings import Checks
from ogive.core.data.recording import how_taken
from ogive.core.data.sample import Sample
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.ranking.verdict import InUse, large_dependence, verdict
from ogive.core.fitting.request import FitRequest
from ogive.project.data.slips import respellings, slips_in
from ogive.project.state import Input, Project
from ogive.views.fitting.candidates import candidate_name, candidate_sentence, outcome_of_tests
from ogive.views.fitting.plain_words import in_plain_words
from ogive.views.message import Level, Message, Offers

_LONGEST_NAME = 20
"""Of a curve on a button."""


@dataclass(frozen=True)
class NextSteps:
    """What the sentence's buttons do."""

    fit_all: Callable[[], None]
    fit_one: Callable[[FitRequest], None]
    adopt: Callable[[Candidate], None]
    model_dependence: Callable[[], None]


def advice(
    item: Input,
    sample: Sample,
    in_use: InUse | None,
    selected: Sequence[Candidate],
    is_fitting: bool,
    steps: NextSteps,
) -> Message:
    """About the curve in use, unless one other fit is selected."""
    if is_fitting:
        return Message(f"Fitting… {how_taken(sample)}")
    again = (("Fit all", steps.fit_all),)
    if not (comparison := item.comparison):
        return Message("Nothing has been fitted to these data yet.", "info", again)
    if item.fits_are_stale:
        return Message("These fits were made before the data were changed.", "warning", again)
    best = comparison.candidates[0]
    only = selected[0] if len(selected) == 1 else None
    if only and (only.failure or only.distribution != item.distribution):
        level: Level = "warning" if only.notes or not only.passes else "info"
        return Message(candidate_sentence(only, best), level, _limit_offer(only, steps))
    found = verdict(comparison.candidates, comparison.checks, in_use)
    tested = outcome_of_tests(only) if only and only is not best else ""
    discrete = bool(item.distribution and item.distribution.discrete)
    text = " ".join(filter(None, [in_plain_words(found.text), tested, how_taken(sample, discrete)]))
    offers = _curve_offer(item, found.offer, best, steps)
    offers = offers or _limit_offer(only or best, steps)
    if _leads_with_dependence(comparison.checks) and not item.autocorrelations:
        offers = (("Model the dependence", steps.model_dependence), *offers)
    return Message(text, "warning" if found.doubtful else "info", offers)


def with_slips(
    said: Message, project: Project, item: Input, leave_out: Callable[[], object]
) -> Message:
    """Slips come first, since advice on a curve that follows them is beside the point."""
    if slips := slips_in(project, item):
        text = " ".join(each.sentence for each in slips)
        return Message(f"{text} {said.text}", "warning", (("Leave them out", leave_out),))
    if text := respellings(project, item):
        return Message(f"{text} {said.text}", "warning", said.offers)
    return said


def _leads_with_dependence(checks: Checks) -> bool:
    """A trend may lead too, but no series models that."""
    finding = checks.problem("Independence")
    return finding is not None and large_dependence(checks) == finding.text


def _curve_offer(item: Input, offer: Candidate | None, best: Candidate, steps: NextSteps) -> Offers:
    if offer is None or offer.distribution == item.distribution:
        return ()
    name = candidate_name(offer)
    if offer is best:
        name = "recommended curve"
    elif len(name) > _LONGEST_NAME:
        name = "other curve"
    return ((f"Use the {name}", partial(steps.adopt, offer)),)


def _limit_offer(subject: Candidate, steps: NextSteps) -> Offers:
    if not (limit := subject.limit):
        return ()
    return ((f"Fit the {limit.family_label}", partial(steps.fit_one, limit)),)
