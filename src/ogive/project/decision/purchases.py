"""What a user would collect to learn more of each source of uncertainty, in their own units."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import BoolArray, FloatArray
from ogive.core.decision.data_plan import Purchase
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.wording import listed
from ogive.project.arrivals.source import Source
from ogive.project.data.observations import table_of
from ogive.project.posterior.basis import subject_of
from ogive.project.state import Arrivals, DataLink, Input, Project

_SAME_ROWS = 0.8
"""Columns that are filled in fewer of each other's rows only sit side by side."""


@dataclass(frozen=True, eq=False)
class Lot:
    """Factors whose data come together."""

    purchase: Purchase
    factors: tuple[str, ...]
    opinions: dict[str, float]
    """The part of each factor's evidence that is an opinion, and does not grow with the data."""
    rows: float = 1.0
    """The rows that come with one purchase."""

    @property
    def name(self) -> str:
        purchase = self.purchase
        return purchase.of if purchase.unit == "value" else f"{purchase.units} of {purchase.of}"


@dataclass(frozen=True, eq=False)
class _Part:
    """A factor alone, or a group's together."""

    lot: Lot
    values: dict[str, float]
    """How many each of its inputs has."""
    dataset: str = ""
    filled: BoolArray | None = None
    """The table's rows that hold its values."""
    period: Purchase | None = None
    """Its stretch of time or batch, if more of it comes only by whole ones."""


def lots_of(posterior: Posterior, project: Project | None) -> list[Lot]:
    """Without the project, only a group's columns are known to come together."""
    bundles: list[list[_Part]] = []
    for part in _parts(posterior):
        if project:
            part = _located(part, posterior, project)
        joined = [each for each in bundles if any(_come_together(part, p) for p in each)]
        if not joined:
            bundles.append([part])
            continue
        joined[0] += [other for each in joined[1:] for other in each] + [part]
        bundles = [each for each in bundles if each not in joined[1:]]
    return [_merged(bundle) for bundle in bundles]


def _parts(posterior: Posterior) -> list[_Part]:
    parts: dict[str, _Part] = {}
    for name, factor in posterior.factors.items():
        group = next(
            (g for g in posterior.groups if g.worth and (g is factor or name in g.names)), None
        )
        if group:
            purchase = Purchase("row", "rows", _some(group.names), group.worth)
            values = dict.fromkeys(group.names, group.worth)
        elif isinstance(factor, GroupPosterior) and factor.prior:  # an opinion without rows
            purchase, values = Purchase("row", "rows", _some(factor.names), factor.prior.worth), {}
        elif name in posterior.flows:
            purchase, values = Purchase("cycle", "cycles", name, factor.worth), {}
        else:
            purchase = Purchase("value", "values", name, factor.worth)
            values = {name: factor.worth}
        lot = Lot(purchase, (name,), {})
        if earlier := parts.get(lot.name):
            lot = replace(lot, factors=(*earlier.lot.factors, name))
        parts[lot.name] = _Part(lot, values)
    return list(parts.values())


def _located(part: _Part, posterior: Posterior, project: Project) -> _Part:
    """With the real numbers of its data, where a posterior has only what they are worth."""
    for arrivals in project.arrivals:
        if (arrivals.name,) == part.lot.factors and (split := Source.of(project, arrivals).split):
            period = _period(
                arrivals, part.lot.purchase.have, len(split.clock.starts), split.log.horizon
            )
            rows = split.log.total if arrivals.counts is None else len(split.log.spell_owners)
            lot = replace(part.lot, rows=rows / part.lot.purchase.have)
            return replace(part, lot=lot, dataset=arrivals.dataset, period=period)
    values, opinions = {}, {}
    for item in map(project.input, part.values):
        subject = subject_of(project, item)
        if not (item.data and subject.sample):
            continue
        values[item.name] = subject.sample.size
        if draws := posterior.marginals.get(item.name):
            opinions[item.name] = min(item.belief.worth / draws.worth, 0.999)
        if subject.rows is not None and not _is_apart(project, item):
            given = _rows_given(project, item.data, subject.rows)
            filled = given if part.filled is None else given | part.filled
            part = replace(part, dataset=item.data.dataset, filled=filled)
        if subject.rows is not None and subject.blocks is not None:
            count = len(np.unique(subject.blocks[~np.isnan(subject.rows)]))
            part = replace(part, period=Purchase(*_block_words(project, item), item.name, count))
    if not values:
        return part
    have = max(values.values()) if part.filled is None else float(part.filled.sum())
    lot = replace(part.lot, purchase=replace(part.lot.purchase, have=have), opinions=opinions)
    return replace(part, lot=lot, values=values)


def _is_apart(project: Project, item: Input) -> bool:
    """Whether the user has said that its rows are not those of the columns beside it."""
    group = project.group_of(item.id)
    return bool(group and not group.shares_rows)


def _period(item: Arrivals, cycles: float, days: int, horizon: float) -> Purchase:
    calendar = item.calendar
    if calendar.dated and calendar.cycle == "week":
        return Purchase("week", "weeks", item.name, cycles)
    if calendar.dated:
        return Purchase("day", "days", item.name, cycles * days)
    if item.unit and calendar.cycle == "none":
        is_singular = item.unit in ("second", "minute", "hour", "day", "week", "month", "year")
        units = f"{item.unit}s" if is_singular else item.unit
        return Purchase(item.unit, units, item.name, cycles * horizon)
    return Purchase("cycle", "cycles", item.name, cycles)


def _block_words(project: Project, item: Input) -> tuple[str, str]:
    assert item.data and item.belief.blocks
    column = table_of(project, item.data).column(item.belief.blocks)
    name = column.name.casefold()
    if column.kind == "timestamp" or "date" in name:
        return "day", "days"
    for unit in ("day", "week", "month", "shift"):
        if unit in name:
            return unit, f"{unit}s"
    return "batch", "batches"


def _rows_given(project: Project, link: DataLink, values: FloatArray) -> BoolArray:
    """Which rows of the whole data set hold a value of the input."""
    given = ~np.isnan(values)
    if not link.where:
        return given
    whole = table_of(project, replace(link, where=()))
    return np.isin(whole.rows, table_of(project, link).rows[given])


def _come_together(first: _Part, second: _Part) -> bool:
    if not first.dataset or first.dataset != second.dataset:
        return False
    if first.filled is None or second.filled is None:  # a log's days bring all its rows
        return True
    both, either = first.filled & second.filled, first.filled | second.filled
    return bool(both.sum() >= _SAME_ROWS * either.sum())


def _merged(parts: Sequence[_Part]) -> Lot:
    values = {name: count for part in parts for name, count in part.values.items()}
    rows = max(part.lot.rows * part.lot.purchase.have for part in parts)
    logs_first = sorted(parts, key=lambda part: bool(part.values))
    if period := next((part.period for part in logs_first if part.period), None):
        brings = {name: count / period.have for name, count in values.items()}
        purchase = replace(period, brings=brings)
    elif len(parts) > 1:
        purchase = Purchase("row", "rows", _some(list(values)), rows)
    else:
        purchase = parts[0].lot.purchase
    records = {part.lot.name: part.lot.purchase.have / purchase.have for part in parts}
    return Lot(
        replace(purchase, records=records),
        tuple(name for part in parts for name in part.lot.factors),
        {name: share for part in parts for name, share in part.lot.opinions.items()},
        rows / purchase.have,
    )


def _some(names: Sequence[str]) -> str:
    return listed(names if len(names) < 4 else [names[0], "others"])
