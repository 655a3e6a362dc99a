"""What is wrong with the curve that an input uses, however it came by it."""

from contextlib import suppress

from ogive.core.errors import OgiveError
from ogive.core.fitting.ranking.verdict import InUse, fault_sentence
from ogive.core.fitting.rule import judge
from ogive.project.data.observations import sample_of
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
    """A sentence that must go wherever the curve does, or nothing."""
    found = in_use(project, item)
    return fault_sentence(*found) if found else ""
