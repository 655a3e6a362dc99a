"""A first guess at whether an output is best large or small. The user has the last word."""

import re
from dataclasses import replace

from ogive.project.state import Project

_GAINS = re.compile(r"profit|revenue|fill rate|throughput|yield|availability|service level")
_LOSSES = re.compile(r"cost|loss|lost|wait|delay|late\b|duration|time in")
_MODELS_OF_GAINS = ("inventory", "assembly")


def with_output(project: Project, output: str) -> Project:
    """Asks about `output`. A name that says nothing leaves the aim as it was."""
    project = replace(project, questions=replace(project.questions, output=output))
    words = output.casefold().replace("_", " ")
    if _LOSSES.search(words):
        return _aimed(project, False)
    return _aimed(project, True) if _GAINS.search(words) else project


def aimed_for_model(project: Project) -> Project:
    """For a model just chosen, whose outputs are not known until it runs."""
    return _aimed(project, project.model is not None and project.model.kind in _MODELS_OF_GAINS)


def _aimed(project: Project, maximize: bool) -> Project:
    questions = project.questions
    rules = replace(questions.rules, maximize=maximize)
    return replace(project, questions=replace(questions, rules=rules))
