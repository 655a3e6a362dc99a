"""The report's part on posteriors, the decomposition and decisions."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ogive.core.decision.records import SavedSelection
from ogive.core.distributions.families.categories import Categories
from ogive.core.posterior.draws import AveragedDraws
from ogive.core.posterior.model import Posterior
from ogive.core.posterior.nonparametric.weights import WeightDraws
from ogive.core.posterior.subject import Subject
from ogive.core.progress import Progress
from ogive.core.readable import readable
from ogive.core.uncertainty.records import DESIGNS
from ogive.core.wording import counted
from ogive.project.arrivals.source import Source
from ogive.project.decision import data_plan, metamodel, selection
from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.posterior.families import beyond_limits
from ogive.project.process.check import CheckBasis, check_of, warning_of
from ogive.project.process.slots import existing_process
from ogive.project.simulation import binding
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project, Study
from ogive.project.uncertainty import studies
from ogive.views.decision.data_plan import plan_view, threshold_view, with_caveats
from ogive.views.decision.inverse import calibration_view, inversion_view
from ogive.views.decision.metamodel import check_view, curve_view, stand_in_view
from ogive.views.decision.selection import labels, selection_view
from ogive.views.plots.inks import input_inks
from ogive.views.posterior.correlations import correlation_view
from ogive.views.posterior.curves import curves_view
from ogive.views.posterior.families import families_view
from ogive.views.posterior.parameters import parameters_view
from ogive.views.posterior.ranges import estimate_at, with_median
from ogive.views.posterior.rates import rates_view
from ogive.views.posterior.states import known_note
from ogive.views.process.check import check_view as log_check_view
from ogive.views.process.svg import process_svg
from ogive.views.report.page import Block, Heading, Picture
from ogive.views.uncertainty import overview
from ogive.views.uncertainty.tabs import (
    components_view,
    failures_view,
    intervals_table,
    qualified,
    result_view,
)
from ogive.views.uncertainty.warnings import all_warnings, gathered
from ogive.views.view import View

_MOST_PICTURED = 4


def posterior_blocks(project: Project, progress: Progress) -> Iterator[Block]:
    basis = Basis.of(project)
    posterior = posterior_of(basis, progress)
    if not posterior.factors:
        yield View([], "Every input is taken as it stands: none has data, or a stated doubt.")
        return
    yield View(
        [],
        f"{counted(posterior.draws, 'draw')}, with {posterior.coupling.replace('_', '-')} "
        f"coupling.{known_note(posterior)}",
    )
    unsure = [subject for subject in basis.subjects if posterior.marginals.get(subject.name)]
    if len(unsure) > _MOST_PICTURED:
        yield from _means_blocks(project, posterior, unsure, progress)
    else:
        for subject in unsure:
            yield from _subject_blocks(project, posterior, subject)
    for group in posterior.groups:
        if group.correlations is not None:
            view = correlation_view(group, (0, 1), project.design.level)
            yield View(
                view.figures[:1],
                f"Base correlations, by {group.method}.",
                [row[:7] for row in view.table],
                view.doubtful,
            )
    for item in basis.project.arrivals:
        if (flow := posterior.flows.get(item.name)) and flow.draws:
            yield rates_view(item.name, flow, Source.of(basis.project, item), project.design.level)


def _subject_blocks(project: Project, posterior: Posterior, subject: Subject) -> Iterator[Block]:
    draws = posterior.marginals[subject.name]
    axis, level = project.input(subject.name).axis_label, project.design.level
    curves = curves_view(posterior, subject, axis, level=level)
    yield replace(curves, table=())
    yield replace(parameters_view(draws, subject, level), figures=())
    if isinstance(draws, AveragedDraws):
        beyond = beyond_limits(project.input(subject.name), subject)
        yield replace(families_view(draws, beyond), table=())


def _means_blocks(
    project: Project, posterior: Posterior, subjects: list[Subject], progress: Progress
) -> Iterator[Block]:
    """A line for each input, where pictures would take a page for each."""
    table = [["Input", "Best estimate", "What the data allow"]]
    doubts = []
    for subject in subjects:
        progress(1)
        item = project.input(subject.name)
        view = _mean_view(posterior, subject, item.unit, project.design.level)
        table.append([item.name, *view.gist])
        if view.doubtful:
            doubts.append([item.name, view.sentence])
    yield View([], "", table)
    if doubts:
        text = "Some of these ranges need care."
        yield View([], text, [["Input", "Why"], *doubts], doubtful=True)


def _mean_view(posterior: Posterior, subject: Subject, unit: str, level: float) -> View:
    """The usual draws have their means at hand, which saves making hundreds of curves."""
    draws = posterior.marginals[subject.name]
    means = draws.parameters.get("mean") if isinstance(draws, WeightDraws) else None
    if means is None or isinstance(subject.curve, Categories) or not np.isfinite(means).all():
        return curves_view(posterior, subject, subject.name, unit, level)
    cautions = [each for each in posterior.cautions if each.name == subject.name]
    is_sure = not any(each.breaks_promise for each in cautions)
    low, _, high = np.quantile(means, with_median(level)).tolist()
    gist = estimate_at(level, "Mean", low, float(means.mean()), high, unit, is_sure)
    return View([], " ".join(each.text for each in cautions), (), bool(cautions), gist)


def process_blocks(project: Project, progress: Progress) -> Iterator[Block]:
    yield Picture(process_svg(project))
    if existing_process(project).log:
        yield Heading(3, "Check against the log")
        yield log_check_view(check_of(CheckBasis.of(project), progress))


def study_blocks(project: Project, study: Study, progress: Progress) -> Iterator[Block]:
    if current := studies.is_current(study, project):
        bound = Bound.of(project)
        model = binding.KINDS[bound.spec.kind][0]
        if bound.spec.text:
            model += f" ({'; '.join(bound.spec.text.splitlines())})"
        text = (
            f"Model: {model}. Design: "
            f"{DESIGNS[study.design.kind][0]}, with {study.runs.made.sum():,} of "
            f"{counted(len(study.runs.scenarios), 'run')} made."
        )
        yield View(
            [],
            text,
            [
                ["Decision parameter", "Value"],
                *([name, readable(value, 8)] for name, value in bound.decisions.items()),
            ],
        )
    else:
        yield View(
            [], "Stale: the inputs or the model have changed since these runs.", doubtful=True
        )
    for warning in gathered(all_warnings(study)):
        yield View([], warning, doubtful=True)
    is_brief, inks = overview.is_of_a_process(project), input_inks(project)
    for found in study.findings[: 1 if is_brief else None]:
        yield Heading(3, found.output)
        result = result_view(study, found, with_warnings=False, inks=inks)
        yield replace(result, table=intervals_table(found))
        yield replace(components_view(study, found), figures=())
    if is_brief and study.findings:
        yield Heading(3, "All the outputs")
        yield View([], "", overview.outputs_table(study))
    if study.runs.failures:
        yield failures_view(study)
    if current and study.findings:
        found, questions = data_plan.current_findings(project), project.questions
        sources = data_plan.sources_of(
            found, posterior_of(bound.basis, progress), questions, project
        )
        yield Heading(
            3,
            f"What to measure next for {found.output}, "
            f"with a budget of {readable(questions.budget, 8)}",
        )
        yield with_caveats(plan_view(sources, questions.budget, found, inks), project)
        if questions.threshold is not None:
            yield threshold_view(sources, found, questions, inks)


def metamodel_blocks(project: Project, progress: Progress) -> Iterator[Block]:
    study, questions = metamodel.current_runs(project), project.questions
    fitted = metamodel.project_metamodel(project, progress)
    ranged = [name for name, *_ in study.design.ranges if name in fitted.model.names]
    inks = input_inks(project)
    views = [curve_view(fitted, name, "gaussian", inks) for name in ranged]
    views += [check_view(fitted), stand_in_view(fitted, project.design.level)]
    if questions.observed:
        views.append(calibration_view(fitted, "", questions, progress, project.design.level))
    if questions.percentiles_of(fitted.output):
        views.append(inversion_view(fitted, "", questions, project.design.level))
    yield qualified(views[0], study)
    yield from views[1:]


def selection_blocks(project: Project, saved: SavedSelection) -> Iterator[Block]:
    if selection.is_current(saved, project):
        if miss := warning_of(project):
            yield View([], miss, doubtful=True)
        yield selection_view(saved, labels(project))
    else:
        yield View([], "The selection is stale, so it is left out.", doubtful=True)
