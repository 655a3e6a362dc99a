"""A fit among its rivals: which are shown, which are acted on, and each in words."""

import math
from collections.abc import Sequence

from ogive.core.distributions.base import Distribution
from ogive.core.fitting.methods.registry import TABULATED
from ogive.core.fitting.ranking.comparison import Candidate, ranked
from ogive.core.fitting.ranking.verdict import fault_text
from ogive.core.wording import listed, number, percent
from ogive.project.state import Input
from ogive.views.fitting.plain_words import in_plain_words
from ogive.views.input.descriptions import short_name

_TESTED = {"ks": "worst mismatch", "ad": "tails", "cvm": "overall shape", "chi2": "counts"}


def shown_while_fitting(item: Input, fresh: Sequence[Candidate]) -> tuple[Candidate, ...]:
    """A running job's fits so far, among the earlier ones that still hold."""
    earlier = item.comparison.candidates if item.comparison and not item.fits_are_stale else ()
    requests = [candidate.request for candidate in fresh]
    return ranked([*(c for c in earlier if c.request not in requests), *fresh])


def in_focus(
    in_use: Distribution | None, shown: Sequence[Candidate], selected: Sequence[Candidate]
) -> Sequence[Candidate]:
    """The selected fits, or else those that give the input's curve."""
    return selected or [candidate for candidate in shown if candidate.distribution == in_use]


def fits_to_test(
    in_use: Distribution | None, shown: Sequence[Candidate], selected: Sequence[Candidate]
) -> list[Candidate]:
    focus = in_focus(in_use, shown, selected)
    return [c for c in focus if c.distribution and c.request.family not in TABULATED]


def can_adopt(in_use: Distribution | None, selected: Sequence[Candidate]) -> bool:
    return len(selected) == 1 and selected[0].distribution not in (None, in_use)


def candidate_name(candidate: Candidate) -> str:
    found = candidate.distribution
    request = candidate.request
    name = short_name(found) if found else request.family_label
    locked = f", {listed(list(request.fixed))} locked" if request.fixed else ""
    return ("shifted " if request.shift else "") + name + locked


def on_one_scale(candidate: Candidate, best: Candidate) -> bool:
    """Whether their likelihoods compare. A density where the other has a mass does not."""
    if not (candidate.is_ranked and best.is_ranked):
        return False
    return _lacks_a_mass(candidate) == _lacks_a_mass(best)


def compares_with(candidate: Candidate, best: Candidate) -> bool:
    """Whether its BIC and AIC can be listed under a leader, which may have none."""
    return on_one_scale(candidate, best) if best.is_ranked else candidate.is_ranked


def mean_error_text(candidate: Candidate) -> str:
    error = candidate.mean_error
    if math.isnan(error) or candidate.request.family == "categories":
        return ""
    if math.isinf(error):
        return "∞"
    if abs(error) < 5e-4:
        return "0.0%"
    if abs(error) >= 1000:
        return "over 1,000×"
    return f"{error:+,.{1 if abs(error) < 1 else 0}%}".replace("-", "−")


def candidate_sentence(candidate: Candidate, best: Candidate) -> str:
    if candidate.distribution is None:
        return candidate.failure
    name = candidate_name(candidate)
    if candidate.faults:
        opening = f"The {name} is not recommended: it {fault_text(candidate.faults)}."
    else:
        opening = f"The {name}: its chances are within {percent(candidate.ks, 2)} of the data’s."
    notes = [note for note in candidate.notes if not any(f.text in note for f in candidate.faults)]
    parts = [opening, _standing(candidate, best), outcome_of_tests(candidate), *notes]
    return in_plain_words(" ".join(filter(None, parts)))


def outcome_of_tests(candidate: Candidate) -> str:
    if not (test := candidate.assessment):
        return ""
    failed = [name for key, name in _TESTED.items() if test.p_values[key] <= 0.05]
    outcome = f"Tests at 5% reject it for its {listed(failed)}" if failed else "No test rejects it"
    return f"{outcome} ({test.resamples} resamples)."


def _standing(candidate: Candidate, best: Candidate) -> str:
    if candidate is best:
        return "It ranks first."
    if on_one_scale(candidate, best):
        gap, leader = candidate.bic - best.bic, candidate_name(best)
        if gap < 0:
            return f"By its score (BIC) alone it would be {number(-gap, 3)} ahead of the {leader}."
        return f"It is {number(gap, 3)} behind the {leader} in score (BIC)."
    if candidate.request.family == "empirical":
        beyond = "" if candidate.request.tail else ", and never gives a value beyond them"
        return f"It is drawn through the data themselves, so it has no score{beyond}."
    if best.is_ranked:
        return "Its score does not compare: one curve has a spike where the other is smooth."
    return ""


def _lacks_a_mass(candidate: Candidate) -> bool:
    return any(fault.kind == "mass" for fault in candidate.faults)
