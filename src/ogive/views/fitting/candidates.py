"""A fit among its rivals: which are shown, which are acted on, and each in words."""

from collections.abc import Sequence

from ogive.core.distributions.base import Distribution
from ogive.core.fitting.goodness.assessment import TESTS
from ogive.core.fitting.methods.registry import TABULATED
from ogive.core.fitting.ranking.comparison import Candidate, ranked
from ogive.core.wording import listed, number, percent
from ogive.project.state import Input
from ogive.views.input.descriptions import short_name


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


def candidate_sentence(candidate: Candidate, best: Candidate) -> str:
    if candidate.distribution is None:
        return candidate.failure
    parts = [
        f"The {candidate_name(candidate)}: its CDF is within {percent(candidate.ks, 2)} of "
        "the data’s."
    ]
    if candidate.is_ranked:
        parts.append(
            f"It is {number(candidate.bic - best.bic, 3)} behind the "
            f"{best.request.family_label} in BIC."
        )
    elif candidate.request.family in TABULATED:
        parts.append(
            "It is the data themselves, so it is not ranked, and never gives a value beyond them."
        )
    elif not candidate.comparable:
        parts.append(
            "It is not ranked, since its likelihood is a probability and the others’ are densities."
        )
    if test := candidate.assessment:
        failed = [name for key, name in TESTS.items() if test.p_values[key] <= 0.05]
        outcome = f"It is rejected at 5% by {listed(failed)}" if failed else "No test rejects it"
        parts.append(f"{outcome} ({test.resamples} resamples).")
    return " ".join([*parts, *candidate.notes])
