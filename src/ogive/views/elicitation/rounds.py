"""How the experts moved from one round to the next, as a picture and a sentence."""

import numpy as np

from ogive.core.distributions.base import Distribution
from ogive.core.readable import readable
from ogive.core.wording import listed
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input, Project
from ogive.views.elicitation.people import label_of
from ogive.views.elicitation.room import Bar, bar_of, pool_bar, subject_of
from ogive.views.plots.layers import Figure, Layer, Line, Points, blank
from ogive.views.plots.scales import padded_on

_LEVELS = (0.05, 0.5, 0.95)
_DEPTH = 0.5
"""Of a row, from its first round to its last."""


def rounds_figure(project: Project, item: Input, with_pool: bool = True, part: int = 0) -> Figure:
    """A row for each expert, in which the rounds go downwards. It hides nothing itself."""
    meeting = item.meeting or Meeting()
    rounds = [*(closed.experts for closed in meeting.rounds), meeting.experts]
    rows: dict[str, dict[int, Bar]] = {}
    for index, experts in enumerate(rounds):
        for expert in experts:
            rows.setdefault(expert.name, {})[index] = bar_of(project, expert, part)
    bars = list(rows.values())
    if with_pool and len(bars) > 1:
        bars.append(dict(enumerate(pool_bar(project, experts, part) for experts in rounds)))
    ends = [
        float(value)
        for row in bars
        for bar in row.values()
        if bar.curve
        for value in bar.curve.ppf(_LEVELS)
    ]
    if not ends:
        return blank("", "Nobody has answered yet")
    log = 0 < 200 * min(ends) < max(ends)
    return Figure(
        f"Median and middle 90%, from round 1 (top, faint) to round {len(rounds)}",
        subject_of(item, part).axis_label,
        "",
        tuple(layer for y, row in enumerate(bars) for layer in _layers(row, -y, len(rounds))),
        padded_on(min(ends), max(ends), log, 0.06),
        (0.4 - len(bars), 0.6),
        rows=tuple(next(iter(row.values())).label for row in bars),
        x_log=log,
    )


def rounds_sentence(project: Project, item: Input, part: int = 0) -> str:
    """The open round against the one before, among the experts who have a curve in both."""
    meeting = item.meeting or Meeting()
    if not meeting.rounds:
        return ""
    before, now = (
        _curves(project, experts, part) for experts in (meeting.rounds[-1].experts, meeting.experts)
    )
    both = [name for name in now if name in before]
    if not both:
        return "No expert has a curve in both of the last two rounds."
    carried = [e.name for e in meeting.experts if e.carried and e.name in both]
    said = {e.name: _said(e) for e in meeting.rounds[-1].experts}
    moved = [e.name for e in meeting.experts if e.name in both and _said(e) != said[e.name]]
    groups = {
        "changed": moved,
        "stood firm": [name for name in both if name not in (*moved, *carried)],
        "did not confirm": carried,
        "cannot be compared": [e.name for e in meeting.experts if e.name not in both],
    }
    clauses = [
        f"{listed([label_of(project, name) for name in names])} {verb}"
        for verb, names in groups.items()
        if names
    ]
    text = f"Since round {len(meeting.rounds)}, {'; '.join(clauses)}."
    if len(both) < 2 or not moved:
        return text
    old, new = (np.ptp([curves[name].ppf(0.5) for name in both]) for curves in (before, now))
    was, has_become = readable(float(old), 3), readable(float(new), 3)
    gap = f"{has_become} {subject_of(item, part).unit}".strip()
    medians = "The fitted medians"
    if meeting.scale == "shares":
        medians += f" of {subject_of(item, part).name}"
    if was == has_become:
        return f"{text} {medians} still span {gap}."
    way = "drawn together" if new < old else "moved apart"
    return f"{text} {medians} have {way}, from a span of {was} to {gap}."


def _said(expert: Expert) -> object:
    """Another family gives another curve, but is no change of mind."""
    return expert.opinion.answers, expert.opinion.chips


def _curves(project: Project, experts: tuple[Expert, ...], part: int) -> dict[str, Distribution]:
    return {e.name: curve for e in experts if (curve := bar_of(project, e, part).curve)}


def _layers(row: dict[int, Bar], y: float, rounds: int) -> list[Layer]:
    layers: list[Layer] = []
    medians = []
    for index, bar in row.items():
        if bar.curve:
            low, median, high = bar.curve.ppf(_LEVELS).tolist()
            height = y + _DEPTH * (0.5 - index / max(rounds - 1, 1))
            is_past = index < rounds - 1
            layers += [
                Line(np.array([low, high]), np.full(2, height), bar.ink, faint=is_past),
                Points(np.array([median]), np.array([height]), bar.ink, size=6 if is_past else 11),
            ]
            medians.append((median, height))
    if len(medians) > 1:
        across, heights = np.array(medians).T
        layers.insert(0, Line(across, heights, layers[0].ink, dashed=True, thin=True))
    return layers
