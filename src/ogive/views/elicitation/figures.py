"""The figures of an elicitation."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.elicitation.curves import families_for, with_family
from ogive.core.elicitation.opinion import Opinion
from ogive.core.elicitation.roulette import bin_edges
from ogive.core.randomness import stream
from ogive.core.wording import counted
from ogive.project.data.observations import sample_of
from ogive.project.elicitation.curves import CONSENSUS, curve_of, outcome, pooled
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input, Project
from ogive.views.elicitation.people import Seated
from ogive.views.plots.captions import with_names
from ogive.views.plots.curves import CDF_TITLE, PDF_TITLE, Curve, curve_figures, trace, view_range
from ogive.views.plots.layers import (
    Band,
    Bars,
    Caption,
    Figure,
    Ink,
    Layer,
    Line,
    Points,
    Range,
    blank,
    padded,
)
from ogive.views.plots.scales import padded_on

OUTCOMES = 20


def sample_outcomes(curve: Distribution, seed: int, key: str) -> FloatArray:
    """From the same uniforms whatever the curve, so that they glide as it is dragged."""
    return curve.sample(OUTCOMES, stream(seed, "outcomes", key))


def own_curves(opinion: Opinion) -> list[Curve]:
    """The opinion's curve, with the alternatives that it should be seen beside."""
    found, labels = outcome(opinion).curves, families_for(opinion.method)
    if found and opinion.method == "three_point":
        others = [
            (outcome(with_family(opinion, family)).curve, label)
            for family, label in labels.items()
            if family != opinion.family
        ]
        return [
            Curve(found[0], labels[opinion.family]),
            *(Curve(c, label, ink) for ink, (c, label) in enumerate(others, 1) if c),
        ]
    if len(found) > 1:
        return [
            Curve(curve, "also fits" if ink else "chosen", ink) for ink, curve in enumerate(found)
        ]
    return [Curve(curve) for curve in found]


def expert_ink(meeting: Meeting, expert: Expert) -> Ink:
    """The same in every figure. The main ink is the pool's, or a lone expert's."""
    if expert.id == CONSENSUS:
        return "text"
    if isinstance(expert, Seated):
        return expert.ink
    seats = [seated.id for seated in meeting.experts]
    return seats.index(expert.id) + 1 if len(seats) > 1 and expert.id in seats else 0


def _in_ink(curves: Sequence[Curve], ink: Ink) -> list[Curve]:
    """The first takes the ink, from any alternative that has it."""
    swaps: dict[Ink, Ink] = {0: ink, ink: 0}
    return [curve._replace(ink=swaps.get(curve.ink, curve.ink)) for curve in curves]


def overview_curves(meeting: Meeting, without: str = "") -> list[Curve]:
    found = [
        (expert, outcome(expert.opinion).curve, expert_ink(meeting, expert))
        for expert in meeting.experts
    ]
    return [
        Curve(curve, expert.name, ink, thin=True)
        for expert, curve, ink in found
        if curve and expert.id != without
    ]


def meeting_figures(
    item: Input, meeting: Meeting, sample: Sample | None, with_pool: bool = True
) -> tuple[Figure, Figure]:
    curves = overview_curves(meeting)
    if with_pool and (pool := pooled(meeting)):
        curves.append(Curve(pool, "pool"))
    if agreed := curve_of(meeting, CONSENSUS):
        curves.append(Curve(agreed, "consensus", "text"))
    log = not sample and needs_log_axis([curve.distribution for curve in curves])
    cdf, pdf = curve_figures(item.axis_label, curves, sample, bins=item.bins, log=log)
    return cdf, with_names(pdf)


def needs_log_axis(curves: Sequence[Distribution]) -> bool:
    """Whether all are positive, and one's middle 90% spans a hundredfold."""
    if any(curve.discrete or curve.support[0] < 0 for curve in curves):
        return False
    return any(0 < 100 * curve.ppf(0.05) < curve.ppf(0.95) for curve in curves)


def stage_curves(meeting: Meeting, expert: Expert) -> list[Curve]:
    """Others' are added once this expert has a curve, so that a latecomer is not anchored."""
    own = _in_ink(own_curves(expert.opinion), expert_ink(meeting, expert))
    if meeting.revealed and own and (expert.opinion.method != "pair" or len(own) < 2):
        return [*overview_curves(meeting, expert.id), own[0]]
    return own


def overview_figures(item: Input, meeting: Meeting, project: Project) -> tuple[Figure, Figure]:
    if not meeting.revealed:
        return blank(CDF_TITLE, "Hidden until revealed"), blank(PDF_TITLE, "Hidden until revealed")
    return meeting_figures(item, meeting, sample_of(project, item), meeting.shows_pool)


def is_on_log_axis(opinion: Opinion, sample: Sample | None) -> bool:
    """Chips and spreads need equal steps."""
    if sample or opinion.method in ("roulette", "pair"):
        return False
    return needs_log_axis(outcome(opinion).curves)


def opinion_range(
    opinion: Opinion, curves: Sequence[Curve], sample: Sample | None, log: bool = False
) -> Range:
    places = list(opinion.places.values())
    if log:
        places += view_range([curve.distribution for curve in curves], None, log)
        return padded_on(min(place for place in places if place > 0), max(places), log, 0.06)
    bounded = "low" in opinion.given and "high" in opinion.given
    others = [c.distribution for c in curves if c.thin or not bounded]
    if others or sample:
        places += view_range(others, sample)
    if len(set(places)) < 2:
        if opinion.scale == "probability":
            return padded(min([0.0, *places]), max([1.0, *places]), 0.06)
        start = places[0] if places else 0.0
        places = [start, start + (abs(start) or 10)]
    return padded(min(places), max(places), 0.06)


def opinion_figures(
    item: Input,
    opinion: Opinion,
    curves: Sequence[Curve],
    sample: Sample | None,
    x_range: Range,
    seed: int,
    held: Range | None = None,
    log: bool = False,
) -> tuple[Figure, Figure]:
    """The density's axis is `held` during a drag. Outcomes lie below it, clear of the handles."""
    cdf, pdf = curve_figures(
        item.axis_label, curves, sample, x_range, item.bins, lambda wanted: held or wanted, log
    )
    top = pdf.y_range[1]
    found, extra = outcome(opinion), list[Layer]()
    if found.curve:
        values = sample_outcomes(found.curve, seed, item.id)
        extra.append(
            Points(values, np.full(OUTCOMES, -0.075 * top), "text", f"{OUTCOMES} outcomes")
        )
    elif not (curves or sample or opinion.given):
        extra.append(
            Caption(sum(x_range) / 2, top / 2, "The curve appears as you answer", backed=True)
        )
    if opinion.method == "roulette" and found.points:
        values, levels = np.array(found.points).T
        cdf = replace(cdf, layers=(*cdf.layers, Points(values, levels, size=7)))
    pdf = replace(
        pdf,
        layers=(
            *(replace(layer, label="") if layer.label else layer for layer in pdf.layers),
            *extra,
        ),
        y_range=(-0.12 * top, top),
        legend=True,
    )
    return cdf, pdf


def board_figure(item: Input, opinion: Opinion, x_range: Range) -> Figure:
    """The roulette's chips, under the curve in the same units."""
    edges, top = bin_edges(opinion), max(9, max(opinion.chips) + 2)
    centres = (edges[:-1] + edges[1:]) / 2
    rules = Bars(edges, np.full(len(centres), float(top)))
    heights = np.array([level + 0.5 for count in opinion.chips for level in range(count)])
    layers: list[Layer] = [rules, Points(np.repeat(centres, opinion.chips), heights, 4, size=-0.85)]
    if curve := outcome(opinion).curve:
        x, _, pdf = trace(curve, x_range)
        layers.append(Line(x, pdf * sum(opinion.chips) * (edges[1] - edges[0]), filled=True))
    return Figure(
        f"{counted(sum(opinion.chips), 'chip')}: click to add one, click a chip to remove it",
        item.axis_label,
        "Chips",
        tuple(layers),
        x_range,
        (0, top),
    )


def with_room(figure: Figure, room: Range | None) -> Figure:
    """A strip along the top shows where the judgement being moved can go."""
    if room is None or math.isnan(room[0]):
        return figure
    bottom, top = figure.y_range
    ends, strip = np.clip(room, *figure.x_range), (top - bottom) / 30
    band = Band(ends, np.full(2, top - strip), np.full(2, top), 2, "feasible range")
    return replace(figure, layers=(*figure.layers, band), legend=True)
