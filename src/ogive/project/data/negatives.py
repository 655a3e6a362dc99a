"""Negative durations that a fit took at their word."""

from ogive.core.errors import OgiveError
from ogive.core.time_units import seconds_in
from ogive.core.wording import counted, percent
from ogive.project.data.observations import linked_sample, table_of
from ogive.project.data.suspects import holds_times
from ogive.project.state import Input, Project

_NOTICEABLE = 0.001


def negative_times(project: Project, item: Input) -> str:
    """A warning, unless the user has said what kind of quantity it is, as for lateness."""
    link, curve = item.data, item.distribution
    if link is None or curve is None or link.nature.kind:
        return ""
    try:
        table = table_of(project, link)
        column, sample = table.column(link.column), linked_sample(table, link)
    except OgiveError:
        return ""
    count = float(sample.counts[(sample.lower < 0) & (sample.upper <= 0)].sum())
    is_time = holds_times(column) or seconds_in(item.unit)
    if not (is_time and count) or (share := float(curve.cdf(-1e-9))) < _NOTICEABLE:
        return ""
    return (
        f"{percent(share, 2)} of its times are negative, since its data have "
        f"{counted(count, 'negative duration')}. If those are slips, leave them out."
    )


def negative_draws(item: Input) -> str:
    """A warning of any curve of times that reaches below 0, which would stop a simulator."""
    is_signed = item.data and item.data.nature.kind == "measure"
    if item.distribution is None or is_signed or not seconds_in(item.unit):
        return ""
    below = float(item.distribution.cdf(-1e-9))
    return f"{percent(below, 2)} of the times that it draws are negative." if below > 1e-4 else ""
