"""Working out again what came from rows that have changed. What was made by hand is kept."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ogive.core.arrivals.splitting import suggest_calendar
from ogive.core.errors import Cancelled, OgiveError
from ogive.core.fitting.ranking.comparison import Candidate, compare
from ogive.core.fitting.ranking.search import compare_all
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.wording import listed
from ogive.formats.tables.table import Table
from ogive.project import edits
from ogive.project.arrivals.edits import replace_arrivals
from ogive.project.arrivals.settings import changed
from ogive.project.arrivals.source import Source, entries_of
from ogive.project.data.observations import linked_sample, table_of
from ogive.project.data.staleness import changed_inputs, is_fitted, is_outdated, lack_in
from ogive.project.dependence.correlations import estimated, with_fitted_tails
from ogive.project.dependence.edits import replace_group
from ogive.project.dependence.recipe import Recipe
from ogive.project.dependence.series import estimated_autocorrelations, observed_series
from ogive.project.fitting.assessing import checks_of
from ogive.project.fitting.edits import adopt, has_own_curve, record_fits
from ogive.project.state import Arrivals, DataLink, Group, Input, Project

_AS_ESTIMATED = 0.02
"""Correlations this near to what the old rows give are taken to have come from them."""


class Redone(NamedTuple):
    project: Project
    curves: dict[str, str]
    """What became of each input's curve and each arrival process, by id."""
    notes: list[str]


def redo(before: Project, after: Project, progress: Progress = no_progress) -> Redone:
    """`after` has the new rows, and `before` those that its fits and estimates came from."""
    keys = {item.id for item in changed_inputs(before, after)}
    keys |= {item.id for item in before.inputs if item.lost_data}
    items = [item for item in after.inputs if item.id in keys or is_outdated(item)]
    curves, notes, count = dict[str, str](), list[str](), len(items) + 1
    for index, item in enumerate(items):
        if item.data:
            share = portion(progress, index / count, (index + 1) / count)
            after, curves[item.id] = _refitted(after, item, item.data, share)
            after = _series_redone(before, after, item.id, notes)
    for group in after.vectors:
        if curves.keys() & group.members:
            progress(len(items) / count)
            after = _group_redone(before, after, group, notes)
    for process in after.arrivals:
        old, new = Source.of(before, process).table, Source.of(after, process).table
        if old is not None and new is not None and old is not new:
            after = replace_arrivals(after, _arrivals_redone(process, old, new))
            curves[process.id] = "your rates kept" if process.rates else "refitted"
    return Redone(after, curves, notes)


def _refitted(
    project: Project, item: Input, link: DataLink, progress: Progress
) -> tuple[Project, str]:
    table = table_of(project, link)
    sample = linked_sample(table, link)
    earlier = item.comparison.candidates if item.comparison else ()
    in_use = next((c for c in earlier if c.distribution == item.distribution), None)
    if [c.request.family for c in earlier] == ["discrete"]:  # its numbers name classes
        found = list(compare(sample, [earlier[0].request], progress))
    else:
        found = list(compare_all(sample, any(c.request.shift for c in earlier), progress))
    again = _again(in_use, found)
    if in_use and in_use.distribution and again is None:
        again = next(iter(compare(sample, [in_use.request], portion(progress, 1, 1))))
        found += [again] if again.distribution else []
    after = record_fits(project, item.id, link, found, checks_of(table, link))
    is_made = item.is_handmade or (item.distribution is not None and not is_fitted(item))
    if not (is_made or has_own_curve(item)):
        has_fit = any(candidate.distribution for candidate in found)
        return after, "refitted" if has_fit else "old curve kept: no fit"
    if not is_made and again and again.distribution:
        return adopt(after, item.id, again), "your choice refitted"
    fits = edits.existing_input(after, item.id).comparison
    return edits.change_input(project, item.id, comparison=fits), "your curve kept"


def _again(old: Candidate | None, found: list[Candidate]) -> Candidate | None:
    return next((new for new in found if old and new.request == old.request), None)


def _series_redone(before: Project, after: Project, key: str, notes: list[str]) -> Project:
    item = edits.existing_input(after, key)
    if not item.autocorrelations or not item.data or lack_in(before, item.data):
        return after
    old, new = observed_series(before, item), observed_series(after, item)
    if old is not None and new is not None:
        was = estimated_autocorrelations(item, old)
        if _near(was.tolist(), item.autocorrelations):
            values = tuple(estimated_autocorrelations(item, new).tolist())
            return edits.change_input(after, key, autocorrelations=values)
    notes.append(f"The autocorrelations of “{item.name}” were not the data’s, and are kept.")
    return after


def _group_redone(before: Project, after: Project, group: Group, notes: list[str]) -> Project:
    names = listed([f"“{edits.existing_input(after, key).name}”" for key in group.members])
    try:
        old, new = Recipe.of(before, group), Recipe.of(after, group)
        if old.table is None:
            return after
        if group.tails:
            fitted = with_fitted_tails(old, before.seed)
            if fitted.tails == group.tails and _near(fitted.target, group.target):
                return replace_group(after, with_fitted_tails(new, after.seed))
        if _near(estimated(old, before.seed).target, group.target):
            return replace_group(after, estimated(new, after.seed))
        notes.append(f"The correlations of {names} were not the data’s, and are kept.")
    except Cancelled:
        raise
    except OgiveError as error:
        notes.append(f"The correlations of {names} are kept as they were. {error}")
    return after


def _near(first: object, second: object) -> bool:
    ours, theirs = np.array(first), np.array(second)
    return ours.shape == theirs.shape and bool(np.abs(ours - theirs).max() <= _AS_ESTIMATED)


def _arrivals_redone(item: Arrivals, old: Table, new: Table) -> Arrivals:
    """Each part of the calendar follows the log unless the user had changed it."""
    try:
        if not item.rates:
            was, now = (
                suggest_calendar(entries_of(table, item.column, item.counts), item.calendar.dated)
                for table in (old, new)
            )
            calendar = item.calendar
            if (calendar.opens, calendar.closes) == (was.opens, was.closes):
                calendar = replace(calendar, opens=now.opens, closes=now.closes)
            if calendar.weekdays == was.weekdays:
                calendar = replace(calendar, weekdays=now.weekdays)
            if calendar.cycle == was.cycle:
                calendar = replace(calendar, cycle=now.cycle)
            item = changed(Source(item, new), calendar=calendar)
        Source(item, new).process("table")
    except OgiveError as error:
        raise OgiveError(f"“{item.name}” cannot be fitted to these rows. {error}") from None
    return item
