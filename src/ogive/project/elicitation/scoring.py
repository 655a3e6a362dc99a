"""Scoring the panel on the seed questions, and giving every meeting the weights that follow."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from functools import partial
from typing import Literal, NamedTuple

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.elicitation.judgements import quantile_key
from ogive.core.elicitation.opinion import Opinion
from ogive.core.elicitation.scoring import ExpertScores, information_on, score_experts, shares
from ogive.core.errors import OgiveError
from ogive.project import edits
from ogive.project.elicitation.adopting import adopt
from ogive.project.elicitation.curves import POOL, curve_of, is_unfitted, outcome, without_waiting
from ogive.project.elicitation.edits import in_meeting, revise
from ogive.project.elicitation.meeting import Meeting
from ogive.project.elicitation.workshop import agenda, panel_of
from ogive.project.state import Input, Project

USUAL_LEVELS = (0.05, 0.5, 0.95)
LOG_BEYOND = 100
"""The ratio of a question's largest value to its smallest."""
Weights = dict[str, dict[str, float]]
"""By input's id, then by expert's name."""


class Scheme(NamedTuple):
    weighting: Literal["", "global", "item"] = ""
    """Empty for equal weights."""
    has_cutoff: bool = False


@dataclass(frozen=True, eq=False)
class Seed:
    item: Input
    truth: float
    quantiles: FloatArray
    """By expert and level, with NaN for no answer."""

    @property
    def is_log(self) -> bool:
        return _spans_magnitudes(np.append(self.quantiles, self.truth))


@dataclass(frozen=True, eq=False)
class Exam:
    """The seed questions, as answered in the open round."""

    names: list[str]
    levels: tuple[float, ...]
    seeds: list[Seed]
    unusable: list[tuple[Input, str]]
    """Each with the reason."""
    reads_curves: bool
    """Whether any quantile comes from a fitted curve, for want of having been said."""

    @property
    def can_be_scored(self) -> bool:
        return bool(self.seeds) and len(self.names) > 1

    def scores(self, scheme: Scheme) -> ExpertScores:
        if not self.can_be_scored:
            raise OgiveError("Scores need two experts, and a seed question that has answers.")
        return score_experts(
            np.stack([seed.quantiles for seed in self.seeds], axis=1),
            [seed.truth for seed in self.seeds],
            self.levels,
            log=[seed.is_log for seed in self.seeds],
            weighting=scheme.weighting or "global",
            cutoff="best" if scheme.has_cutoff else 0.0,
        )


def exam_of(project: Project) -> Exam:
    names = panel_of(project)
    asked = [(item, m, m.truth) for item, m in agenda(project) if m.truth is not None]
    opinions = [
        expert.opinion
        for _, meeting, _ in asked
        for expert in meeting.experts
        if meeting.scale != "shares" and _has_curve(expert.opinion)
    ]
    levels = _common_levels(opinions)
    seeds, unusable = [], []
    for item, meeting, truth in asked:
        quantiles = _quantiles(meeting, names, levels)
        if obstacle := _obstacle(meeting, quantiles):
            unusable.append((item, obstacle))
        else:
            seeds.append(Seed(item, truth, quantiles))
    reads_curves = any(_said(opinion, levels) is None for opinion in opinions)
    return Exam(names, levels, seeds, unusable, reads_curves)


def weights_for(project: Project, exam: Exam, scheme: Scheme) -> Weights:
    if not scheme.weighting:
        return {item.id: dict.fromkeys(exam.names, 1.0) for item, _ in agenda(project)}
    scores, found = exam.scores(scheme), {}
    seeds = {seed.item.id: column for column, seed in enumerate(exam.seeds)}
    for item, meeting in agenda(project):
        spoken = {e.name for e in meeting.experts if _has_curve(e.opinion)}
        answered = np.array([name in spoken for name in exam.names])
        if scheme.weighting == "item" and item.id in seeds:
            weights = scores.item_weights[:, seeds[item.id]]
        elif not spoken or (scheme.weighting == "global" and scores.weights[answered].any()):
            weights = scores.weights
        else:
            information = scores.information
            if scheme.weighting == "item":
                information = _information(meeting, exam, information)
            weights = shares(
                scores.calibration, information[:, None], answered[:, None], scores.cutoff
            )[:, 0]
        found[item.id] = dict(zip(exam.names, weights.tolist(), strict=True))
    return found


def apply(project: Project, scheme: Scheme, when: datetime) -> Project:
    """An input that uses its pool takes the new one."""
    for key, weights in weights_for(project, exam_of(project), scheme).items():
        item = edits.existing_input(project, key)
        before = item.meeting or Meeting()
        uses_pool = before.adopted == POOL and item.distribution == curve_of(before, POOL)
        project = in_meeting(project, key, partial(_weighed, weights=weights, when=when))
        after = edits.existing_input(project, key).meeting or Meeting()
        if uses_pool and curve_of(after, POOL) not in (None, item.distribution):
            project = adopt(project, key, POOL, when)
    return replace(project, workshop=replace(project.workshop, weighting=scheme.weighting))


def scheme_in_use(project: Project, exam: Exam) -> Scheme | None:
    """None if the meetings' weights are out of date, or were set by hand."""
    weighting = project.workshop.weighting
    if weighting and not exam.can_be_scored:
        return None
    schemes = (Scheme(weighting, False), Scheme(weighting, bool(weighting)))
    return next((scheme for scheme in schemes if is_applied(project, exam, scheme)), None)


def are_weights_stale(project: Project) -> bool:
    """It waits for no Bézier, and says no if the answer could depend on one."""
    if not project.workshop.weighting:
        return False
    with without_waiting():
        exam = exam_of(project)
        opinions = (expert.opinion for _, meeting in agenda(project) for expert in meeting.experts)
        reads_curves = exam.reads_curves or project.workshop.weighting == "item"
        if reads_curves and any(map(is_unfitted, opinions)):
            return False
        return scheme_in_use(project, exam) is None


def is_applied(project: Project, exam: Exam, scheme: Scheme) -> bool:
    due = weights_for(project, exam, scheme)
    return scheme.weighting == project.workshop.weighting and all(
        np.isclose(expert.weight, due[item.id][expert.name], rtol=1e-6, atol=0)
        for item, meeting in agenda(project)
        for expert in meeting.experts
    )


def _weighed(meeting: Meeting, weights: dict[str, float], when: datetime) -> Meeting:
    for expert in meeting.experts:
        meeting = revise(meeting, expert.id, when, weight=weights[expert.name])
    return meeting


def _information(meeting: Meeting, exam: Exam, usual: FloatArray) -> FloatArray:
    """On this quantity, or where that cannot be measured their `usual` on the seeds."""
    quantiles = _quantiles(meeting, exam.names, exam.levels)
    if _obstacle(meeting, quantiles):
        return usual
    return information_on(quantiles, np.array(exam.levels), _spans_magnitudes(quantiles))


def _obstacle(meeting: Meeting, quantiles: FloatArray) -> str:
    if meeting.scale == "shares":
        return "it is a set of shares"
    if np.isnan(quantiles).all():
        return "nobody has answered it"
    return "an expert’s percentiles are tied" if (np.diff(quantiles) <= 0).any() else ""


def _quantiles(meeting: Meeting, names: Sequence[str], levels: Sequence[float]) -> FloatArray:
    found = np.full((len(names), len(levels)), np.nan)
    for expert in meeting.experts:
        if meeting.scale == "shares" or not _has_curve(expert.opinion):
            continue
        if said := _said(expert.opinion, levels):
            found[names.index(expert.name)] = said
        elif curve := outcome(expert.opinion).curve:
            found[names.index(expert.name)] = curve.ppf(levels)
    return found


def _said(opinion: Opinion, levels: Sequence[float]) -> list[float] | None:
    given, keys = opinion.given, [quantile_key(level) for level in levels]
    return [given[key] for key in keys] if all(key in given for key in keys) else None


def _common_levels(opinions: Sequence[Opinion]) -> tuple[float, ...]:
    each = [{float(key) for key in opinion.given if key[0].isdigit()} for opinion in opinions]
    common = sorted(level for level in set.intersection(*each or [set()]) if 0 < level < 1)
    return tuple(common) if len(common) >= len(USUAL_LEVELS) else USUAL_LEVELS


def _has_curve(opinion: Opinion) -> bool:
    with without_waiting():
        return outcome(opinion).curve is not None


def _spans_magnitudes(values: FloatArray) -> bool:
    return bool(0 < LOG_BEYOND * np.nanmin(values) < np.nanmax(values))
