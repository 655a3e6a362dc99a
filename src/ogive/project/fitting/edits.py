"""Fits as a project keeps them: making, recording, adopting and testing."""

from collections.abc import Iterable
from dataclasses import replace

from ogive.core.fitting.assessment import Assessment
from ogive.core.fitting.comparison import Candidate, ranked
from ogive.core.fitting.data_checks import check_data
from ogive.core.fitting.findings import Checks
from ogive.core.fitting.fit import fit_sample
from ogive.core.fitting.goodness import goodness_of_fit
from ogive.core.fitting.methods.registry import METHODS, TABULATED
from ogive.core.fitting.sample import Sample
from ogive.core.fitting.verdict import MOST_TESTED_AT_ONCE, plainly_rejected, standard_leader
from ogive.core.progress import Progress, no_progress
from ogive.core.wording import counted
from ogive.formats.tables.table import Table
from ogive.project import edits
from ogive.project.model import Comparison, DataLink, Project
from ogive.project.observations import linked_sample, linked_series


def checks_of(table: Table, link: DataLink) -> Checks:
    return check_data(linked_sample(table, link), *(linked_series(table, link) or (None, None)))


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


def worth_testing(candidates: Iterable[Candidate]) -> Candidate | None:
    """The fit whose test the verdict turns on, if that test is quick and not yet made."""
    leader = standard_leader(tuple(candidates))
    if not leader or leader.assessment or leader.size > MOST_TESTED_AT_ONCE:
        return None
    return None if plainly_rejected(leader) else leader


def quick_resamples(candidate: Candidate, sample: Sample) -> int:
    """Fewer where each refit is a long search."""
    searched = candidate.estimated > 2 or candidate.request.family in ("uniform", "binomial")
    return 199 if not searched else 99 if sample.all_exact else 39


def tested(
    candidate: Candidate,
    sample: Sample,
    resamples: int,
    seed: int,
    progress: Progress = no_progress,
) -> Assessment:
    return goodness_of_fit(
        fit_sample(sample, candidate.request), resamples, seed, progress=progress
    )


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
