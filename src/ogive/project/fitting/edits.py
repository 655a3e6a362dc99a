"""Fits as a project keeps them: making, recording, adopting and testing."""

from collections.abc import Iterable
from dataclasses import replace

from ogive.core.data.findings import Checks
from ogive.core.distributions.base import Distribution
from ogive.core.fitting.goodness.assessment import Assessment
from ogive.core.fitting.methods.registry import METHODS, TABULATED
from ogive.core.fitting.ranking.comparison import Candidate, ranked
from ogive.core.wording import counted
from ogive.project import edits
from ogive.project.state import Comparison, DataLink, Input, Project

CHOSEN_BY_HAND = ", and chosen over the recommended curve"
SET_BY_A_LAB = "Fitted to the data. Its family was set by the lab’s author"
_CHOICES = CHOSEN_BY_HAND, SET_BY_A_LAB, ", then converted"
"""In an input's origin, these words keep its family through Fit all and fresh data."""


def record_fits(
    project: Project, key: str, basis: DataLink, found: Iterable[Candidate], checks: Checks
) -> Project:
    """Add fits to an input's comparison, in place of any made the same way or from other data.

    The leader becomes the input's curve, unless the user made or chose the one that it has.
    """
    item, found = edits.existing_input(project, key), ranked(found)
    requests = [candidate.request for candidate in found]
    earlier = (
        item.comparison.candidates if item.comparison and item.comparison.basis == basis else ()
    )
    kept = [candidate for candidate in earlier if candidate.request not in requests]
    candidates = ranked([*kept, *found])
    project = edits.change_input(project, key, comparison=Comparison(basis, candidates, checks))
    return project if has_own_curve(item) else adopt(project, key, candidates[0])


def has_own_curve(item: Input) -> bool:
    """Its origin remembers a choice after new data have cleared the table of fits."""
    if item.distribution is None:
        return False
    was_chosen = any(words in item.origin for words in _CHOICES)
    return item.is_handmade or was_chosen or _passes_over(item, item.distribution)


def _passes_over(item: Input, curve: Distribution) -> bool:
    """Whether the input's fits recommend another curve."""
    if not item.comparison:
        return False
    return item.comparison.candidates[0].distribution not in (None, curve)


def adopt(project: Project, key: str, candidate: Candidate) -> Project:
    if candidate.distribution is None:
        return project
    values = counted(candidate.size, "value")
    origin = f"Fitted to {values} by {METHODS[candidate.method].label}"
    if candidate.request.family in TABULATED:
        origin = f"Tabulated from {values}"
    if _passes_over(edits.existing_input(project, key), candidate.distribution):
        origin += CHOSEN_BY_HAND
    return edits.set_distribution(project, key, candidate.distribution, origin)


def record_test(
    project: Project, key: str, candidate: Candidate, assessment: Assessment
) -> Project:
    item = project.find_input(key)
    if not item or not item.comparison:
        return project
    candidates = tuple(
        replace(c, assessment=assessment)
        if c.request == candidate.request and c.distribution == candidate.distribution
        else c
        for c in item.comparison.candidates
    )
    return edits.change_input(
        project, key, comparison=replace(item.comparison, candidates=candidates)
    )
