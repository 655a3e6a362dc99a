"""The sentence on an input's fits, with a button for the next step."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from ogive.core.data.recording import how_taken
from ogive.core.data.sample import Sample
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.ranking.verdict import verdict
from ogive.core.fitting.request import FitRequest
from ogive.project.state import Comparison, Input
from ogive.views.fitting.candidates import candidate_sentence
from ogive.views.message import Level, Message, Offers


@dataclass(frozen=True)
class NextSteps:
    """What the sentence's buttons do."""

    fit_all: Callable[[], None]
    fit_one: Callable[[FitRequest], None]
    adopt: Callable[[Candidate], None]
    model_dependence: Callable[[], None]


def advice(
    item: Input, sample: Sample, selected: Sequence[Candidate], is_fitting: bool, steps: NextSteps
) -> Message:
    if is_fitting:
        return Message(f"Fitting… {how_taken(sample)}")
    again = (("Fit all", steps.fit_all),)
    if not (comparison := item.comparison):
        return Message("Nothing has been fitted to these data yet.", "info", again)
    if item.fits_are_stale:
        return Message("These fits were made before the data were changed.", "warning", again)
    subject = best = comparison.candidates[0]
    if len(selected) == 1 and selected[0] is not best:
        subject = selected[0]
        text = candidate_sentence(subject, best)
        doubtful = bool(subject.failure or subject.notes)
    else:
        text, doubtful, _ = verdict(comparison.candidates, comparison.checks)
        discrete = bool(item.distribution and item.distribution.discrete)
        text = f"{text} {how_taken(sample, discrete)}".strip()
    level: Level = "warning" if doubtful else "info"
    return Message(text, level, _offers(item, comparison, subject, steps))


def _offers(item: Input, comparison: Comparison, subject: Candidate, steps: NextSteps) -> Offers:
    if limit := subject.limit:
        return ((f"Fit the {limit.family_label}", partial(steps.fit_one, limit)),)
    if comparison.checks.problem("Independence") and not item.autocorrelations:
        return (("Model the dependence", steps.model_dependence),)
    offer = verdict(comparison.candidates, comparison.checks).offer
    if offer and offer.distribution and offer.distribution != item.distribution:
        return ((f"Use the {offer.distribution.label}", partial(steps.adopt, offer)),)
    return ()
