"""Checking an input’s data, and testing its fits."""

from collections.abc import Iterable

from ogive.core.data.checks import check_data
from ogive.core.data.findings import Checks
from ogive.core.data.sample import Sample
from ogive.core.fitting.fit import fit_sample
from ogive.core.fitting.goodness.assessment import Assessment
from ogive.core.fitting.goodness.bootstrap import goodness_of_fit
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.ranking.verdict import (
    MOST_TESTED_AT_ONCE,
    plainly_rejected,
    standard_leader,
)
from ogive.core.progress import Progress, no_progress
from ogive.formats.tables.table import Table
from ogive.project.data.observations import linked_sample, linked_series
from ogive.project.state import DataLink


def checks_of(table: Table, link: DataLink) -> Checks:
    return check_data(linked_sample(table, link), *(linked_series(table, link) or (None, None)))


def worth_testing(candidates: Iterable[Candidate]) -> Candidate | None:
    """The fit whose test the verdict turns on, if that test is quick and not yet made."""
    leader = standard_leader(tuple(candidates))
    if not leader or leader.assessment or leader.size > MOST_TESTED_AT_ONCE:
        return None
    return None if plainly_rejected(leader) else leader


def quick_resamples(candidate: Candidate, sample: Sample) -> int:
    """Fewer where each refit is a long search."""
    searched = candidate.estimated > 2 or candidate.request.family in ("uniform", "binomial")
    if not searched:
        return 199
    return 99 if sample.all_exact else 39


def assessed(
    candidate: Candidate,
    sample: Sample,
    resamples: int,
    seed: int,
    progress: Progress = no_progress,
) -> Assessment:
    return goodness_of_fit(
        fit_sample(sample, candidate.request), resamples, seed, progress=progress
    )
