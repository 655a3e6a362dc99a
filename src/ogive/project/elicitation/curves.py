"""The curves of opinions, for a window that cannot wait a second for a smooth Bézier."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Lock

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.pool import Pool
from ogive.core.elicitation import curves
from ogive.core.elicitation.curves import Outcome
from ogive.core.elicitation.opinion import Opinion
from ogive.core.progress import Progress
from ogive.project.elicitation.meeting import Expert, Meeting

_fitted: dict[Opinion, Outcome] = {}
_lock = Lock()
_hurried = ContextVar("hurried", default=False)


@contextmanager
def without_waiting() -> Iterator[None]:
    """Within this, an unfitted Bézier's place is taken by the beta that guides it."""
    token = _hurried.set(True)
    try:
        yield
    finally:
        _hurried.reset(token)


def outcome(opinion: Opinion) -> Outcome:
    if not is_unfitted(opinion):
        return _fitted.get(opinion) or curves.outcome(opinion)
    if _hurried.get():
        return _guide(opinion)
    found = curves.outcome(opinion)
    with _lock:
        _fitted[opinion] = found
        if len(_fitted) > curves.MOST_OPINIONS:
            del _fitted[next(iter(_fitted))]
    return found


def doubts(opinion: Opinion) -> str:
    """Where the curve departs from what was said. Empty if nowhere, or if it is not yet fitted."""
    return "" if is_unfitted(opinion) else curves.doubts(opinion)


def is_unfitted(opinion: Opinion) -> bool:
    """Whether its outcome will be slow to find. Without a guide there is little to fit."""
    return opinion.family == "bezier" and opinion not in _fitted and bool(_guide(opinion).curve)


def fit(opinions: Iterable[Opinion], progress: Progress) -> list[Outcome]:
    found = []
    for opinion in opinions:
        progress(0)  # a job that was overtaken ends here
        found.append(outcome(opinion))
    return found


def _guide(opinion: Opinion) -> Outcome:
    return curves.outcome(curves.with_family(opinion, "beta"))


CONSENSUS, POOL = "consensus", "pool"


def in_the_pool(meeting: Meeting) -> list[Expert]:
    """The experts who have a curve and some weight."""
    return [e for e in meeting.experts if e.weight and outcome(e.opinion).curve]


def pooled(meeting: Meeting) -> Pool | None:
    experts = in_the_pool(meeting)
    parts = tuple(curve for e in experts for curve in outcome(e.opinion).curves[:1])
    return Pool(parts, tuple(e.weight for e in experts)) if parts else None


def curve_of(meeting: Meeting, source: str) -> Distribution | None:
    if source != POOL:
        return outcome(expert.opinion).curve if (expert := meeting.find(source)) else None
    pool = pooled(meeting)
    if pool and isinstance(first := pool.components[0], Categories):  # which must keep their names
        return Categories(first.labels, tuple(pool.mass(first.values).tolist()))
    return pool
