"""Checks that a saved project's settings are ones that Ogive could have written."""

import math
from collections.abc import Collection, Iterable

from ogive.core.decision.records import PROCEDURES, Questions
from ogive.core.elicitation.judgements import name_of
from ogive.core.errors import OgiveError
from ogive.core.posterior.belief import KINDS
from ogive.core.uncertainty.records import DESIGNS, Design
from ogive.project.elicitation.meeting import Meeting
from ogive.project.state import Arrivals, Input, Project

_MOST_COUNT = 10**9
"""Far above what any form takes: the work itself says when it is asked for too much."""


def check_settings(project: Project) -> None:
    _check_design("design", project.design)
    _within("drawing.draws", project.drawing.draws, 1, _MOST_COUNT)
    _check_questions(project.questions)
    if model := project.model:
        _above_zero("model.time_limit", model.time_limit)
        _within("model.variates", model.variates, 0, _MOST_COUNT)
        _finite("model.decisions", model.decisions.values())
    for name, study in (("study", project.study), ("exploration", project.exploration)):
        if study:
            _check_design(f"{name}.design", study.design)
            _within(f"{name}.runs.inner", study.runs.inner, 0, _MOST_COUNT)
    if contest := project.contest:
        last = len(contest.selection.means) - 1
        for place in (contest.selection.best, *contest.selection.tied):
            _within("contest.selection.best", place, 0, last)
    for item in project.inputs:
        _check_input(item)
    for arrivals in project.arrivals:
        _check_arrivals(arrivals)
    for group in project.vectors:
        for tail in group.tails:
            _within("a tail’s freedom", tail.shape.freedom, 2, 50)
            _within("a tail’s balance", tail.shape.balance, 0, 1)


def _check_design(name: str, design: Design) -> None:
    _among(f"{name}.kind", design.kind, DESIGNS)
    for field in ("runs", "inner", "branches"):
        _within(f"{name}.{field}", getattr(design, field), 1, _MOST_COUNT)
    _check_ranges(f"{name}.ranges", design.ranges)
    _within(f"{name}.level", design.level, 0.01, 0.999)
    for count in design.levels:
        _within(f"{name}.levels", count, 2, _MOST_COUNT)


def _check_ranges(name: str, ranges: Iterable[tuple[str, float, float]]) -> None:
    for _, low, high in ranges:
        _finite(name, (low, high))
        _within(f"the high end in {name}", high, low)


def _check_questions(questions: Questions) -> None:
    for field in ("budget", "run_cost", "stake", "bias"):
        _within(f"questions.{field}", getattr(questions, field), 0)
    for _, cost in questions.costs:
        _above_zero("a cost in questions.costs", cost)
    _finite("questions.threshold", [questions.threshold or 0.0])
    _finite("questions.observed", questions.observed)
    for alternative in questions.alternatives:
        _finite("questions.alternatives", alternative.values())
    _within("questions.metamodel_runs", questions.metamodel_runs, 1, _MOST_COUNT)
    _within("questions.win_draws", questions.win_draws, 0, _MOST_COUNT)
    _check_ranges("questions.ranges", questions.ranges)
    for _, level, value in questions.percentiles:
        _within("a level in questions.percentiles", level, 0, 1)
        _finite("questions.percentiles", [value])
    rules = questions.rules
    for cost in rules.costs:
        _above_zero("a cost in questions.rules.costs", cost)
    _among("questions.rules.procedure", rules.procedure, PROCEDURES)
    _within("questions.rules.pcs", rules.pcs, 0, 1)
    for field in ("budget", "first_stage"):
        _within(f"questions.rules.{field}", getattr(rules, field), 1, _MOST_COUNT)
    for field in ("eoc", "delta"):
        _within(f"questions.rules.{field}", getattr(rules, field), 0)


def _check_input(item: Input) -> None:
    of = f"of “{item.name}”"
    _within(f"bins {of}", item.bins, 1, 10_000)
    for percent in item.percentiles:
        _within(f"a percentile {of}", percent, 0, 100)
    for pin in item.pins:
        _within(f"a pin’s percentile {of}", pin.percent, 0, 100)
        _within(f"a pin’s value {of}", pin.value, -1e308, 1e308)
    for correlation in item.autocorrelations:
        _within(f"an autocorrelation {of}", correlation, -1, 1)
    _among(f"belief.kind {of}", item.belief.kind, ("", *KINDS))
    _within(f"belief.worth {of}", item.belief.worth, 0)
    for value in (*item.belief.weights, *(a for each in item.belief.dirichlets for a in each)):
        _above_zero(f"an expert’s weight or share {of}", value)
    sizes = [len(each) for each in item.belief.dirichlets]
    if sizes and sizes != sizes[:1] * len(item.belief.weights):
        raise OgiveError(f"belief.dirichlets {of} must be alike, and one for each weight")
    for candidate in item.comparison.candidates if item.comparison else ():
        _above_zero(f"a fit’s size {of}", candidate.size)
    if item.meeting:
        _check_meeting(item.meeting, of)


def _check_meeting(meeting: Meeting, of: str) -> None:
    from ogive.core.elicitation.curves import families_for  # it needs scipy, which starts late

    _within(f"the number of experts {of}", len(meeting.experts), 1)
    for expert in filter(None, (*meeting.everyone, meeting.consensus)):
        opinion = expert.opinion
        _among(f"an expert’s family {of}", opinion.family, families_for(opinion.method))
        for key in (*dict(opinion.answers), *opinion.held):
            try:
                name_of(key)
            except ValueError:
                raise OgiveError(f"an expert’s judgement {of} cannot be “{key}”") from None
        _within(f"an expert’s weight {of}", expert.weight, 0)
        _finite(f"an expert’s answers {of}", (value for _, value in opinion.answers))
        _within(f"an expert’s branch {of}", opinion.branch, 0)
        _within(f"the number of an expert’s bins {of}", len(opinion.chips), 1)
        for level in opinion.levels:
            _within(f"an expert’s level {of}", level, 0, 1)
        for chips in opinion.chips:
            _within(f"an expert’s chips {of}", chips, 0, _MOST_COUNT)


def _check_arrivals(item: Arrivals) -> None:
    """A calendar or a form that cannot be fitted can be typed and saved, and is refused in use."""
    of, calendar = f"of “{item.name}”", item.calendar
    _finite(f"the calendar {of}", (calendar.opens, calendar.closes, calendar.length))
    for day in calendar.weekdays:
        _within(f"a weekday {of}", day, 0, 6)
    _within(f"interval {of}", item.interval, 0)
    _within(f"volume_cv {of}", item.volume_cv, 0)
    for rate in item.rates:
        _within(f"a rate {of}", rate, 0)


def _within(name: str, value: float | None, least: float, most: float = math.inf) -> None:
    if value is not None and not (least <= value <= most and value != math.inf):
        demand = f"{least:,} or more" if most == math.inf else f"from {least:,} to {most:,}"
        raise OgiveError(f"{name} must be {demand}, and is {value}")


def _above_zero(name: str, value: float) -> None:
    if not 0 < value < math.inf:
        raise OgiveError(f"{name} must be above 0, and is {value}")


def _finite(name: str, values: Iterable[float]) -> None:
    if not all(map(math.isfinite, values)):
        raise OgiveError(f"{name} must be finite")


def _among(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise OgiveError(f"{name} cannot be “{value}”")
