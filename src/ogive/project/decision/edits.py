"""Edits of the questions that a project asks about its model."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ogive.core.decision.purse import checked_costs
from ogive.core.errors import OgiveError
from ogive.core.uncertainty.records import LARGEST_OUTPUT
from ogive.project.state import Project

# First guesses at whether an output is best large or small. The user has the last word.
_GAINS = re.compile(r"profit|revenue|fill rate|throughput|yield|availability|service level")
_LOSSES = re.compile(r"cost|loss|lost|wait|delay|late\b|duration|time in|give up")
_MODELS_OF_GAINS = ("inventory", "assembly")


def with_questions(project: Project, **changes: Any) -> Project:
    questions = replace(project.questions, **changes)
    if len(questions.rules.costs) not in (0, len(questions.alternatives)):
        # They were the costs of other alternatives.
        questions = replace(questions, rules=replace(questions.rules, costs=()))
    return replace(project, questions=questions)


def with_rules(project: Project, **changes: Any) -> Project:
    return with_questions(project, rules=replace(project.questions.rules, **changes))


def with_run_costs(project: Project, costs: Sequence[float]) -> Project:
    count = len(project.questions.alternatives)
    return with_rules(project, costs=checked_costs(costs, count) if costs else ())


def with_alternative_added(project: Project) -> Project:
    """A copy of the last, or a first two."""
    rows, costs = project.questions.alternatives, project.questions.rules.costs
    project = with_questions(project, alternatives=(*rows, rows[-1]) if rows else ({}, {}))
    return with_rules(project, costs=costs + costs[-1:])


def without_alternative(project: Project, place: int) -> Project:
    rows, costs = project.questions.alternatives, project.questions.rules.costs
    project = with_questions(project, alternatives=rows[:place] + rows[place + 1 :])
    return with_rules(project, costs=costs[:place] + costs[place + 1 :])


def with_percentile(project: Project, output: str, level: float, value: float | None) -> Project:
    """Their order is not checked here, since they are typed one at a time."""
    if value is not None and not abs(value) <= LARGEST_OUTPUT:
        raise OgiveError("That is too large to work with. Try a larger unit.")
    others = [each for each in project.questions.percentiles if each[:2] != (output, level)]
    typed = [] if value is None else [(output, level, value)]
    return with_questions(project, percentiles=(*others, *typed))


def with_output(project: Project, output: str) -> Project:
    """Asks about `output`. A name that says nothing leaves the aim as it was."""
    project = with_questions(project, output=output)
    words = output.casefold().replace("_", " ")
    if _LOSSES.search(words):
        return with_rules(project, maximize=False)
    return with_rules(project, maximize=True) if _GAINS.search(words) else project


def aimed_for_model(project: Project) -> Project:
    """For a model just chosen, whose outputs are not known until it runs."""
    gains = project.model is not None and project.model.kind in _MODELS_OF_GAINS
    return with_rules(project, maximize=gains)
