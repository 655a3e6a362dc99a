"""What should be measured next: a project's data plan, and the value of information."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from ogive.core.decision import information
from ogive.core.decision.data_plan import Purchase, Sources
from ogive.core.decision.records import Questions
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.uncertainty.records import Findings
from ogive.project.decision.purchases import Lot, lots_of
from ogive.project.state import Project
from ogive.project.uncertainty import studies

RUNS = "runs of the model"


def current_findings(project: Project) -> Findings:
    if not (study := project.study) or not study.findings or not studies.is_current(study, project):
        raise OgiveError("This needs a current result. Run the study first.")
    return next(
        (f for f in study.findings if f.output == project.questions.output), study.findings[0]
    )


def sources_of(
    found: Findings, posterior: Posterior, questions: Questions, project: Project | None = None
) -> Sources:
    """What comes in the same rows or days is bought together. The project tells what does."""
    lots, variances = lots_of(posterior, project), _variances(found, posterior)
    runs = Purchase("run", "runs", "the model", found.runs, records={RUNS: 1.0})
    totals = [sum(variances[name] for name in lot.factors) for lot in lots]
    return Sources(
        (*(lot.name for lot in lots), RUNS),
        np.array([*totals, found.mean_variance]),
        np.array([*(_count(lot, variances) for lot in lots), found.runs]),
        np.array([*(_cost(lot, dict(questions.costs)) for lot in lots), questions.run_cost]),
        (*(lot.purchase for lot in lots), runs),
    )


def as_record(sources: Sources, counts: Iterable[int]) -> dict[str, int]:
    """For programs: the values, rows of a group, cycles and runs that these purchases bring."""
    return {
        name: math.ceil(round(count * each, 6))
        for purchase, count in zip(sources.purchases, counts, strict=True)
        for name, each in purchase.records.items()
    }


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


def _variances(found: Findings, posterior: Posterior) -> dict[str, float]:
    """By factor. The groups whose columns share rows carry the shared-data term."""
    separate = max(found.input_variance - found.shared_data, 0.0)
    variances = {name: separate * found.shares.get(name, 0.0) for name in posterior.factors}
    paired = [
        name
        for name, factor in posterior.factors.items()
        if any(g.worth and (g is factor or name in g.names) for g in posterior.groups)
    ]
    if grouped := sum(variances[name] for name in paired):
        for name in paired:
            variances[name] *= max(1 + found.shared_data / grouped, 0)
    return variances


def _count(lot: Lot, variances: Mapping[str, float]) -> float:
    """Dependent data grow in worth as they do in number, but an opinion stays as it is."""
    total = sum(variances[name] for name in lot.factors)
    opinion = sum(variances[name] * lot.opinions.get(name, 0.0) for name in lot.factors)
    return lot.purchase.have / (1 - opinion / total) if total else lot.purchase.have


def _cost(lot: Lot, costs: Mapping[str, float]) -> float:
    """The price typed for it, or else for its parts, or else 1 for each row that it brings."""
    if lot.name in costs:
        return costs[lot.name]
    parts = [costs[name] * each for name, each in lot.purchase.records.items() if name in costs]
    return sum(parts) or float(max(round(lot.rows), 1))
