"""Comparing a project's inputs, arrivals and correlations on earlier rows and on new ones."""

import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.arrivals.splitting import Split, suggest_calendar
from ogive.core.data import change
from ogive.core.data.sample import Sample
from ogive.core.errors import OgiveError
from ogive.project.arrivals.source import Source, entries_of
from ogive.project.data.observations import linked_sample, linked_series, table_of
from ogive.project.data.renewal_record import Move
from ogive.project.dependence.recipe import Recipe
from ogive.project.state import Arrivals, DataLink, Group, Input, Project

_MOST_BARS = 12
_BINS = 24


def moves_between(
    old: Project, new: Project, datasets: Collection[str], curves: Mapping[str, str]
) -> tuple[Move, ...]:
    """Of what `old` makes from these data sets. `new` need only have their new rows."""
    found = [
        replace(_of_arrivals(old, new, item), curve=curves.get(item.id, ""))
        for item in old.arrivals
        if item.dataset in datasets
    ]
    users = [item for item in old.inputs if item.data and item.data.dataset in datasets]
    for item in users:
        if item.data:
            move = _of_input(old, new, item, item.data)
            found.append(replace(move, curve=curves.get(item.id, "")))
    for group in old.vectors:
        if {item.id for item in users}.issuperset(group.members):
            with suppress(OgiveError):  # its columns do not share rows
                found += _of_group(old, new, group)
    tested = [(m.p_value, m.measure == "rate") for m in found if m.p_value is not None]
    # Arrivals load the whole system, so they keep at least a third of the level.
    rates = sum(is_rate for _, is_rate in tested)
    heavy = max(1.0, (len(tested) - rates) / 2 / max(rates, 1))
    weights = [heavy if is_rate else 1.0 for _, is_rate in tested]
    adjusted = iter(change.holm([p_value for p_value, _ in tested], weights))
    return tuple(m if m.p_value is None else replace(m, p_value=next(adjusted)) for m in found)


def _of_input(old: Project, new: Project, item: Input, link: DataLink) -> Move:
    try:
        first, second = (linked_sample(table_of(each, link), link) for each in (old, new))
    except OgiveError:
        return Move(item.name, "mean", item.unit)
    factors = _inflation(old, link), _inflation(new, link)
    if not (first.size and second.size):
        return Move(item.name, "mean", item.unit, (first.size, second.size))
    if first.labels or _are_classes(item, first, second):
        return _of_categories(item.name, first, second, max(factors))
    found = change.change_of_values(first, second, factors)
    edges = _edges(first, second)
    heights = (np.histogram(s.values, edges, weights=s.weights)[0] for s in (first, second))
    before, after = (tuple((each / np.diff(edges)).tolist()) for each in heights)
    move = Move(item.name, "mean", item.unit, (first.size, second.size), **_fields(found))
    return replace(move, x=tuple(edges.tolist()), old=before, new=after)


def _are_classes(item: Input, first: Sample, second: Sample) -> bool:
    """A table of a few numbers, such as priorities, whose mean says little."""
    is_table = item.distribution is not None and item.distribution.family == "discrete"
    is_few = len(np.union1d(first.values, second.values)) <= _MOST_BARS
    return is_table and is_few and not (first.censored.any() or second.censored.any())


def _inflation(project: Project, link: DataLink) -> float:
    series = linked_series(table_of(project, link), link)
    # Values in order were sorted, and say nothing of how they came.
    if series is None or len(np.unique(np.sign(np.diff(series[0])).clip(-1, 0))) < 2:
        return 1.0
    return change.inflation(series[0])


def _edges(first: Sample, second: Sample) -> FloatArray:
    tops = (s.values[np.searchsorted(np.cumsum(s.weights), 0.995)] for s in (first, second))
    low, high = min(first.values[0], second.values[0]), max(tops)
    if high <= low or (first.whole and second.whole and high - low <= 2 * _BINS):
        return np.arange(low - 0.5, high + 1, dtype=np.float64)
    bins = int(np.clip(math.sqrt(min(first.size, second.size)), 5, 40))
    return np.linspace(low, high, bins + 1)


def _of_categories(name: str, first: Sample, second: Sample, factor: float) -> Move:
    tallies = _tally(first), _tally(second)
    labels = list({**tallies[0], **tallies[1]})
    old, new = (np.array([tally.get(label, 0.0) for label in labels]) for tally in tallies)
    top, found = change.change_of_shares(old, new, factor)
    if first.weighted or second.weighted:
        found = found._replace(margin=None, p_value=None)
    shown = np.sort(np.argsort(-(old + new), kind="stable")[:_MOST_BARS])
    return replace(
        Move(name, "share", labels[top], (first.size, second.size), **_fields(found)),
        old=tuple((old / first.size)[shown].tolist()),
        new=tuple((new / second.size)[shown].tolist()),
        labels=tuple(labels[index] for index in shown),
    )


def _tally(sample: Sample) -> dict[str, float]:
    values = sample.values.tolist()
    names = [sample.labels[int(v) - 1] if sample.labels else f"{v:g}" for v in values]
    return dict(zip(names, sample.counts.tolist(), strict=True))


def _of_arrivals(old: Project, new: Project, item: Arrivals) -> Move:
    unit = f"per {item.unit}" if item.unit else ""
    try:
        first, second = Source.of(old, item), Source.of(new, item)
        if not item.calendar.dated and second.table is not None:
            own = suggest_calendar(entries_of(second.table, item.column, item.counts), False)
            calendar = replace(item.calendar, opens=own.opens, closes=own.closes)
            second = Source(replace(item, calendar=calendar), second.table)
        if not (first.split and second.split):
            return Move(item.name, "rate", unit)
        splits = first.split, second.split
        spreads = [s for s in (first.spread, second.spread) if s and s.freedom]
    except OgiveError:
        return Move(item.name, "rate", unit)
    has_cycle = item.calendar.cycle != "none"
    pieces = len(splits[0].clock.starts) * (_BINS if len(splits[0].clock.starts) == 1 else 6)
    counts, watched = zip(*(_binned(s, pieces if has_cycle else 1) for s in splits), strict=True)
    estimates = [(s.ratio, s.freedom) for s in spreads] or [_unevenness(s) for s in splits]
    freedom = sum(weight for _, weight in estimates)
    dispersion = sum(ratio * weight for ratio, weight in estimates) / freedom
    found = change.change_of_rate(
        (counts[0], counts[1]), (watched[0], watched[1]), dispersion, freedom
    )
    move = Move(item.name, "rate", unit, (splits[0].log.total, splits[1].log.total))
    rates = [c / np.where(w > 0, w, np.inf) for c, w in zip(counts, watched, strict=True)]
    clock = splits[0].clock
    edges = np.linspace(0, clock.horizon, len(rates[0]) + 1)
    cycle: Any = item.calendar.cycle if item.calendar.cycle in ("day", "week") else ""
    if cycle and item.calendar.dated:
        edges = np.append(clock.shown(edges[:-1]), clock.shown(edges[-1:], ending=True))
    return replace(
        move,
        **_fields(found),
        x=tuple(edges.tolist()),
        old=tuple(rates[0].tolist()),
        new=tuple(rates[1].tolist()),
        cycle=cycle if item.calendar.dated else "",
    )


def _binned(split: Split, pieces: int) -> tuple[FloatArray, FloatArray]:
    edges = np.linspace(0, split.log.horizon, pieces + 1)
    return split.log.counts(edges), split.log.exposure(edges)


def _unevenness(split: Split) -> tuple[float, int]:
    """Variance over mean in a log that has no cycle to compare, by ten stretches of it."""
    counts, watched = _binned(split, 10)
    seen = watched > 0
    expected = counts.sum() * watched[seen] / watched.sum()
    freedom = max(int(seen.sum()) - 1, 1)
    return float(((counts[seen] - expected) ** 2 / expected).sum()) / freedom, freedom


def _of_group(old: Project, new: Project, group: Group) -> Iterator[Move]:
    recipe = Recipe.of(old, group)
    first = recipe.complete_rows
    if recipe.table is None:
        return
    second = replace(recipe, table=table_of(new, recipe.links[0])).complete_rows
    for pair in map(list, combinations(range(len(group.members)), 2)):
        found = change.change_of_correlation(first[:, pair], second[:, pair])
        name = " with ".join(recipe.names[index] for index in pair)
        yield Move(name, "correlation", "", (len(first), len(second)), **_fields(found))


def _fields(found: change.Change) -> dict[str, Any]:
    return {
        name: None if value is None or not math.isfinite(value) else float(value)
        for name, value in found._asdict().items()
    }
