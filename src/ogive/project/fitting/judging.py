"""What is wrong with the curve that an input uses, however it came by it."""

from contextlib import suppress

from ogive.core.errors import OgiveError
from ogive.core.fitting.ranking.verdict import InUse, fault_sentence
from ogive.core.fitting.rule import judge
from ogive.project.data.negatives import negative_draws
from ogive.project.data.observations import sample_of
from ogive.project.data.slips import respellings, slips_in
from ogive.project.state import Input, Project


def in_use(project: Project, item: Input) -> InUse | None:
    """A curve without readable data has nothing to be judged by."""
    if item.distribution is None:
        return None
    with suppress(OgiveError):
        if sample := sample_of(project, item):
            return InUse(item.distribution, judge(item.distribution, sample).faults)
    return InUse(item.distribution, ())


def warning_on(project: Project, item: Input) -> str:
    """What must go wherever the curve does, or nothing."""
    if (found := in_use(project, item)) is None:
        return ""
    parts = [warning_on_data(project, item), fault_sentence(*found)]
    if not any("negative" in part for part in parts):
        parts.append(negative_draws(item))
    if item.fits_are_stale and not item.is_handmade:
        parts.append("Its data have changed since it was fitted.")
    return " ".join(filter(None, parts))


def warning_on_data(project: Project, item: Input) -> str:
    """Of slips that the curve follows, and so seems to fit well."""
    parts = [each.sentence for each in slips_in(project, item)]
    return " ".join(filter(None, [*parts, respellings(project, item)]))
