"""Fits as a project keeps them: making, recording, adopting and testing."""

from collections.abc import Iterable
from dataclasses import replace

from ogive.core.data.findings import Checks
from ogive.core.fitting.goodness.assessment import Assessment
from ogive.core.fitting.methods.registry import METHODS, TABULATED
from ogive.core.fitting.ranking.comparison import Candidate, ranked
from ogive.core.wording import counted
from ogive.project import edits
from ogive.project.state import Comparison, DataLink, Project


def record_fits(
    project: Project, key: str, basis: DataLink, found: Iterable[Candidate], checks: Checks
) -> Project:
    """Add fits to an input's comparison, in place of any made the same way or from other data.

    A new leader becomes the input's curve, unless that would discard work done by hand.
    """
    item, found = edits.existing_input(project, key), ranked(found)
    requests = [candidate.request for candidate in found]
    earlier = (
        item.comparison.candidates if item.comparison and item.comparison.basis == basis else ()
    )
    kept = [candidate for candidate in earlier if candidate.request not in requests]
    project = edits.change_input(
        project, key, comparison=Comparison(basis, ranked([*kept, *found]), checks)
    )
    leads = ranked([*kept, *found])[0] is found[0] or item.distribution is None
    return adopt(project, key, found[0]) if leads and not item.is_handmade else project


def adopt(project: Project, key: str, candidate: Candidate) -> Project:
    if candidate.distribution is None:
        return project
    values = counted(candidate.size, "value")
    origin = f"Fitted to {values} by {METHODS[candidate.method].label}"
    if candidate.request.family in TABULATED:
        origin = f"Tabulated from {values}"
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
