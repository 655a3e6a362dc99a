"""What a lab's paths can reach that is worked out afresh, and is not saved."""

import re
from dataclasses import replace

from ogive.core.data.sample import Sample
from ogive.core.distributions.base import Distribution
from ogive.core.elicitation.curves import families_for, with_family
from ogive.core.elicitation.opinion import Opinion
from ogive.core.fitting.goodness.distances import largest_gap
from ogive.core.uncertainty.records import Findings
from ogive.project.arrivals.source import Source
from ogive.project.data.observations import sample_of
from ogive.project.dependence.recipe import Recipe
from ogive.project.elicitation.curves import outcome
from ogive.project.state import Arrivals, Group, Input, Project, Study
from ogive.project.uncertainty import studies
from ogive.project.uncertainty.centre import centre_of


def measured(project: Project, value: object, name: str) -> object:
    """None where there is no such measure."""
    match value, name:
        case Distribution() | Sample(), _:
            return _statistic(value, name)
        case Input(), "sample":
            return sample_of(project, value)
        case Input(distribution=Distribution() as curve), "mismatch":
            sample = sample_of(project, value)
            return largest_gap(curve, sample.steps) if sample else None
        case Group(), "lowest" | "highest":
            pair = Recipe.of(project, replace(value, measure="pearson")).pair(0, 1)
            return float((pair.low if name == "lowest" else pair.high)[0])
        case Arrivals(), "per_cycle":
            split = Source.of(project, value).split
            return split.log.total / len(split.log.realisations) if split else None
        case Opinion(), _ if name in families_for(value.method):
            return outcome(with_family(value, name)).curve
        case Findings(), "answer":  # the large number of the Result tab
            return centre_of(value)
        case Study(), "current":
            return is_current(project)
    return None


def is_current(project: Project) -> bool:
    """Whether the study was made from these inputs. A script's files are never looked for."""
    if not (project.study and project.model):
        return False
    return project.model.runs_code or studies.is_current(project.study, project)


def _statistic(value: Distribution | Sample, name: str) -> float | None:
    if name in ("mean", "sd"):
        mean, variance, *_ = value.moments if isinstance(value, Sample) else value.moments()
        return float(mean if name == "mean" else variance**0.5)
    if name == "median":
        return _statistic(value, "p50")
    if re.fullmatch(r"p[1-9]\d?", name):
        quantile = value.quantiles if isinstance(value, Sample) else value.ppf
        return float(quantile([int(name[1:]) / 100])[0])
    return None
