"""What the room sees of a quantity: a bar for each expert, and the chance of exceeding a value."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.pool import Pool
from ogive.core.elicitation import idea
from ogive.core.elicitation.judgements import level_of
from ogive.core.elicitation.shares import margins
from ogive.core.readable import readable
from ogive.core.wording import listed, percent
from ogive.project.elicitation.curves import outcome
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input, Project
from ogive.views.elicitation.people import ink_of, label_of
from ogive.views.plots.layers import Caption, Figure, Ink, Layer, Line, Points, Range, Spans, blank
from ogive.views.plots.scales import padded_on, positions, value_at

_TITLE = "Dots: what was said. Bars: the fitted median, middle half and middle 90%"
_LEVELS = (0.05, 0.25, 0.5, 0.75, 0.95)
_SAID, _FITTED = 0.24, -0.08
"""Heights within a row."""
_LOG_BEYOND = 200
"""The ratio of the largest value to the smallest."""


@dataclass(frozen=True)
class Bar:
    label: str
    ink: Ink
    curve: Distribution | None
    said: tuple[tuple[float, float | None], ...] = ()
    """Each value, with the chance below it if one was meant."""
    limits: tuple[float, ...] = ()
    lack: str = ""
    """Why there is no curve."""


def bars_figure(
    project: Project, item: Input, round_index: int | None = None, with_pool: bool = True
) -> Figure:
    """Of a closed round, counted from 0, or else of the open one. It hides nothing itself."""
    meeting = item.meeting or Meeting()
    if round_index is not None and round_index < len(meeting.rounds):
        meeting = replace(meeting, experts=meeting.rounds[round_index].experts, consensus=None)
    if meeting.scale != "shares":
        return figure_of(_bars(project, meeting, with_pool, 0), item.axis_label)
    bars = [
        replace(bar, label=f"{name}: {bar.label}")
        for part, name in enumerate(meeting.parts)
        for bar in _bars(project, meeting, with_pool, part)
    ]
    return figure_of(bars, f"share of {item.name}")


def room_figure(project: Project, item: Input, part: int = 0) -> Figure:
    """The open round, without whatever is still hidden. Of shares, it shows one `part`."""
    meeting = item.meeting or Meeting()
    if not meeting.revealed:
        return blank("", "Hidden until revealed")
    bars = _bars(project, meeting, meeting.shows_pool, part)
    return figure_of(bars, subject_of(item, part).axis_label, meeting.threshold)


def chances_sentence(project: Project, item: Input, part: int = 0) -> str:
    meeting, subject = item.meeting or Meeting(), subject_of(item, part)
    if not meeting.revealed or (threshold := meeting.threshold) is None:
        return ""
    chances = [
        f"{bar.label} {_chance(bar.curve, threshold) if bar.curve else '(no curve)'}"
        for bar in _bars(project, meeting, meeting.shows_pool, part)
    ]
    value = f"{readable(threshold, 6)} {subject.unit}".strip()
    return f"The chance that {subject.name} exceeds {value}: {listed(chances)}."


def subject_of(item: Input, part: int) -> Input:
    """The input, named as its axis is."""
    if item.meeting and item.meeting.scale == "shares" and part < len(item.meeting.parts):
        return replace(item, name=f"the share of {item.meeting.parts[part]}", unit="")
    return item


def briefing(item: Input, with_name: bool) -> str:
    """What the experts are told before they answer. A full screen has no title but this."""
    meeting = item.meeting or Meeting()
    title = (
        f"{item.axis_label}, round {len(meeting.rounds) + 1}" if meeting.rounds else item.axis_label
    )
    definition, evidence = (" ".join(t.split()) for t in (meeting.definition, meeting.evidence))
    lead = [title, definition] if with_name or meeting.rounds else [definition]
    lines = [": ".join(filter(None, lead)), evidence and f"Evidence: {evidence}"]
    return "\n".join(filter(None, lines))


def bar_of(project: Project, expert: Expert, part: int = 0) -> Bar:
    opinion, found = expert.opinion, outcome(expert.opinion)
    curve, points = found.curve, found.points
    if opinion.scale == "shares":
        curve = margins(found.dirichlet)[part] if found.dirichlet else None
        opinion, points = opinion.share(part), ()
    places = {key: value for key, value in opinion.places.items() if key not in ("low", "high")}
    confidence = opinion.given.get("confidence")
    levels = idea.levels_of(confidence) if confidence else {}
    said = [(value, levels.get(key, level_of(key))) for key, value in places.items()]
    said.sort(key=lambda pair: pair[0])
    return Bar(
        label_of(project, expert.name),
        ink_of(project, expert.name),
        curve,
        tuple(points if opinion.method == "roulette" else said),
        tuple(opinion.given[key] for key in ("low", "high") if key in opinion.given),
        "these answers give no curve" if found.conflict else "has not finished",
    )


def pool_bar(project: Project, experts: Sequence[Expert], part: int = 0) -> Bar:
    curves = [(bar_of(project, e, part).curve, e.weight) for e in experts if e.weight]
    weights = tuple(weight for curve, weight in curves if curve)
    pool = Pool(tuple(curve for curve, _ in curves if curve), weights) if weights else None
    return Bar("Pool", 0, pool)


def figure_of(
    bars: Sequence[Bar], axis: str, threshold: float | None = None, log: bool | None = None
) -> Figure:
    values = [value for bar in bars for value in _extent(bar)]
    if not values:
        return blank("", "Nobody has answered yet")
    values += [] if threshold is None else [threshold]
    low, high = min(values), max(values)
    log = low > 0 and (high > _LOG_BEYOND * low if log is None else log)
    x_range = padded_on(low, high, log, 0.06)
    layers = [part for row, bar in enumerate(bars) for part in _layers(bar, -row, x_range, log)]
    y_range = 0.4 - len(bars), 0.6
    if threshold is not None:
        layers.append(Line(np.full(2, threshold), np.array(y_range), "text", dashed=True))
        column = _along(x_range, 1.04, log)
        x_range = x_range[0], _along(x_range, 1.12, log)
        layers += [
            Caption(column, -row, _chance(bar.curve, threshold), "text", backed=True)
            for row, bar in enumerate(bars)
            if bar.curve
        ]
    return Figure(
        _TITLE,
        axis,
        "",
        tuple(layers),
        x_range,
        y_range,
        rows=tuple(bar.label for bar in bars),
        x_log=log,
        redrawn=(lambda wanted: figure_of(bars, axis, threshold, wanted)) if low > 0 else None,
    )


def _bars(project: Project, meeting: Meeting, with_pool: bool, part: int) -> list[Bar]:
    bars = []
    for expert in meeting.experts:
        bar = bar_of(project, expert, part)
        if expert.carried and bar.curve:
            bar = replace(bar, label=f"{bar.label} (unconfirmed)")
        bars.append(bar)
    if with_pool and len(meeting.experts) > 1:
        bars.append(pool_bar(project, meeting.experts, part))
    if meeting.consensus and outcome(meeting.consensus.opinion).curve:
        bars.append(
            replace(bar_of(project, meeting.consensus, part), label="Consensus", ink="text")
        )
    return bars


def _chance(curve: Distribution, threshold: float) -> str:
    """Never rounded to a certainty."""
    chance = float(curve.sf(threshold))
    if 0 < chance < 0.001:
        return "under 0.1%"
    return "over 99%" if 0.99 < chance < 1 else percent(chance, 2)


def _extent(bar: Bar) -> list[float]:
    fitted = bar.curve.ppf([_LEVELS[0], _LEVELS[-1]]).tolist() if bar.curve else []
    return [*fitted, *(value for value, _ in bar.said)]


def _along(x_range: Range, share: float, log: bool) -> float:
    start, stop = positions(x_range, log)
    return value_at(start + share * (stop - start), log)


def _layers(bar: Bar, y: float, x_range: Range, log: bool) -> list[Layer]:
    layers: list[Layer] = []
    if bar.curve:
        far_low, low, median, high, far_high = bar.curve.ppf(_LEVELS)[:, None]
        level = np.array([y + _FITTED])
        layers += [
            Spans(level, far_low, far_high, bar.ink, height=0.1),
            Spans(level, low, high, bar.ink, height=0.3),
            Line(np.repeat(median, 2), level + np.array([-0.15, 0.15]), "text"),
        ]
        # A thread to the curve's value at the same chance slants where the fit misses.
        for value, chance in bar.said:
            if chance is not None and 0 < chance < 1:
                ends = np.array([value, float(bar.curve.ppf(chance))])
                layers.append(Line(ends, y + np.array([_SAID, _FITTED]), bar.ink, thin=True))
    else:
        layers.append(Caption(_along(x_range, 0.5, log), y - 0.2, bar.lack))
    limits = [value for value in bar.limits if x_range[0] <= value <= x_range[1]]
    for values, size in (([value for value, _ in bar.said], 9), (limits, 5)):
        if values:
            layers.append(
                Points(np.array(values), np.full(len(values), y + _SAID), bar.ink, size=size)
            )
    return layers
