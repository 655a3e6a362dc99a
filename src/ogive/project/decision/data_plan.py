"""What should be measured next: a project's data plan, and the value of information."""

import math
from collections.abc import Sequence

import numpy as np

from ogive.core.decision import information
from ogive.core.decision.data_plan import Sources
from ogive.core.decision.records import Questions
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.uncertainty.records import Findings
from ogive.core.wording import listed
from ogive.project.state import Project
from ogive.project.uncertainty import studies

RUNS = "runs of the model"


def current_findings(project: Project) -> Findings:
    if not (study := project.study) or not study.findings or not studies.is_current(study, project):
        raise OgiveError("This needs a current result. Run the study first.")
    return next(
        (f for f in study.findings if f.output == project.questions.output), study.findings[0]
    )


def sources_of(found: Findings, posterior: Posterior, questions: Questions) -> Sources:
    """Columns that share rows are bought together, with their dependence and shared-data term."""
    separate = max(found.input_variance - found.shared_data, 0.0)
    paired = [g for g in posterior.groups if g.worth]
    variances: dict[str, float] = {}
    counts = {}
    of_rows = set()
    for name, factor in posterior.factors.items():
        group = next((g for g in paired if g is factor or name in g.names), None)
        if group:
            source = _rows_of(group.names)
            of_rows.add(source)
        elif name in posterior.flows:
            source = f"cycles of {name}"
        else:
            source = name
        variances[source] = variances.get(source, 0.0) + found.shares.get(name, 0.0) * separate
        counts[source] = (group or factor).worth
    if grouped := sum(variances[source] for source in of_rows):
        for source in of_rows:
            variances[source] *= max(1 + found.shared_data / grouped, 0)
    costs = [dict(questions.costs).get(source, 1.0) for source in variances]
    return Sources(
        (*variances, RUNS),
        np.array([*variances.values(), found.mean_variance]),
        np.array([*counts.values(), found.runs]),
        np.array([*costs, questions.run_cost]),
    )


def budget_reach(sources: Sources) -> float:
    """A round budget that would buy several times the present data."""
    spent = float(sources.costs @ (sources.counts * (sources.variances > 0))) or 100.0
    return math.pow(10, math.ceil(math.log10(2 * spent)))


def best_sizes(sources: Sources, found: Findings, questions: Questions) -> dict[str, int]:
    """For a go or no-go call, the best number of further observations of each source alone."""
    gap = found.mean - threshold_of(found, questions)
    return {
        name: information.best_size(gap, *rest)
        for name, *rest in priced_sources(sources, questions)
    }


def threshold_of(found: Findings, questions: Questions) -> float:
    return found.mean if questions.threshold is None else questions.threshold


def priced_sources(sources: Sources, questions: Questions) -> list[tuple[str, float, float, float]]:
    """Each source's name, variance, count, and cost in units of the stake."""
    columns = sources.variances, sources.counts, sources.costs / questions.stake
    return list(zip(sources.names, *(column.tolist() for column in columns), strict=True))


def _rows_of(columns: Sequence[str]) -> str:
    named = columns if len(columns) < 4 else [columns[0], "others"]
    return f"rows of {listed(named)}"
