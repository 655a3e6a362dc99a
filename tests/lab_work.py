"""Lab 2, done without the window."""

from dataclasses import replace

import ogive
from ogive.core.fitting.ranking.comparison import Candidate
from ogive.core.fitting.request import FitRequest
from ogive.core.posterior.belief import Belief
from ogive.project.edits import change_input
from ogive.project.labs.lab import find_lab, read_lab
from ogive.project.labs.record import Entry
from ogive.project.labs.starting import starting_project
from ogive.project.state import Comparison

FAMILIES = ("gamma", "exponential", "lognormal", "weibull", "normal")


def finished(student):
    lab = read_lab(find_lab("2"), student)
    project = starting_project(lab)
    item, values = project.inputs[0], project.datasets[0].table["time to failure"]
    curves = [ogive.fit(values, family).distribution for family in FAMILIES]
    fits = tuple(Candidate(request=FitRequest(c.family), distribution=c) for c in curves)
    comparison = Comparison(item.data, fits)
    project = change_input(project, item.id, comparison=comparison, belief=Belief("averaged"))
    numbers = f"{values.mean():.4g}", f"{curves[0].parameters['scale']:.4g}"
    answers = ("None", "", *numbers, "", lab.steps[5].right[0], "=1+1")
    return with_entries(project, [Entry(*each) for each in enumerate(answers)])


def with_entries(project, entries):
    return replace(project, lab=replace(project.lab, entries=tuple(entries)))
