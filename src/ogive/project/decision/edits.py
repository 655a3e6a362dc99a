"""Edits of the questions that a project asks about its model."""

import re
from dataclasses import replace
from typing import Any

from ogive.project.state import Project

# First guesses at whether an output is best large or small. The user has the last word.
_GAINS = re.compile(r"profit|revenue|fill rate|throughput|yield|availability|service level")
_LOSSES = re.compile(r"cost|loss|lost|wait|delay|late\b|duration|time in|give up")
_MODELS_OF_GAINS = ("inventory", "assembly")


def with_questions(project: Project, **changes: Any) -> Project:
    return replace(project, questions=replace(project.questions, **changes))


def with_rules(project: Project, **changes: Any) -> Project:
    return with_questions(project, rules=replace(project.questions.rules, **changes))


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
