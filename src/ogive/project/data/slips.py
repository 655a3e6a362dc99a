"""Slips in an input's data that its curve has taken at their word, and the rules that cure them."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from ogive.core.errors import OgiveError
from ogive.core.readable import readable
from ogive.core.time_units import seconds_in
from ogive.core.wording import counted, listed, listed_rows
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.exclusions import Rule
from ogive.formats.tables.kinds import likely_kind
from ogive.formats.tables.spellings import spelling_key
from ogive.project.data.cleaning import leave_out
from ogive.project.data.negatives import negative_times
from ogive.project.data.observations import sample_of, table_of
from ogive.project.data.staleness import is_fitted
from ogive.project.data.suspects import Suspects, holds_times, outliers
from ogive.project.state import Input, Project

_MOST_SLIPS = 0.02
"""More far values than this share, and than two, are a kind of case and not slips."""
_NOTICEABLE_RISE = 1.1
_MOST_NAMED = 3


def slips_in(project: Project, item: Input) -> list[Suspects]:
    found = []
    if item.data and (sentence := negative_times(project, item)):
        found.append(Suspects(sentence, Rule(item.data.column, low=0.0, cells=True)))
    with suppress(OgiveError):
        if far := _far_times(project, item):
            found.append(far)
    return found


def without_slips(project: Project, keys: Iterable[str]) -> Project:
    """One input's rule often cures another's, so each is looked at after the last."""
    for key in keys:
        if (item := project.find_input(key)) and item.data:
            for each in slips_in(project, item):
                project = leave_out(project, item.data.dataset, each.rule)
    return project


def respellings(project: Project, item: Input) -> str:
    """A warning of categories that differ only in capitals or spaces."""
    spellings: dict[str, list[str]] = {}
    with suppress(OgiveError):
        sample = sample_of(project, item)
        for label in sample.labels if sample else ():
            spellings.setdefault(spelling_key(label), []).append(label)
    alike = [labels for labels in spellings.values() if len(labels) > 1]
    if not alike:
        return ""
    names = listed([f"“{shortened(label)}”" for label in alike[0][:_MOST_NAMED]])
    others = f", as are the spellings of {len(alike) - 1} more" if len(alike) > 1 else ""
    return f"{names} are counted apart{others}. Merge them on the file’s Table tab."


def _far_times(project: Project, item: Input) -> Suspects | None:
    """A flexible curve follows a mistyped date faithfully, so no measure of fit shows it."""
    link = item.data
    if link is None or link.counts or link.upper or not is_fitted(item):
        return None
    table = table_of(project, link)
    column = table.column(link.column)
    is_duration = (link.nature.kind or likely_kind(column)) == "duration"
    if not (is_duration or holds_times(column) or seconds_in(item.unit)):
        return None
    found = outliers(table, link.column)
    if found is None or found.rule.high is None:
        return None
    values = column.values
    far = values > found.rule.high
    if link.nature.limits[1] is not None or far.sum() > max(2, _MOST_SLIPS * len(values)):
        return None
    mean, without = values[values >= 0].mean(), values[(values >= 0) & ~far].mean()
    if not mean > _NOTICEABLE_RISE * without:
        return None
    rows = table.rows[far].tolist()
    sentence = (
        f"{counted(len(rows), 'far value')} ({listed_rows(rows)}), out to "
        f"{readable(float(values[far].max()))}, {'lifts' if len(rows) == 1 else 'lift'} the mean "
        f"from {readable(float(without))} to {readable(float(mean))}. Check for slips."
    )
    return Suspects(sentence, replace(found.rule, low=None, where=link.where))
