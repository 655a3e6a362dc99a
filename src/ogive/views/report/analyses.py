"""The report's part on posteriors, the decomposition and decisions."""

from collections.abc import Iterator
from dataclasses import replace

from ogive.core.decision.records import Contest
from ogive.core.posterior.draws import AveragedDraws
from ogive.core.progress import Progress
from ogive.core.uncertainty.records import DESIGNS
from ogive.core.wording import counted, listed, number
from ogive.project import (
    contests,
    models,
    planning,
    posterior_views,
    responses,
    studies,
    study_views,
)
from ogive.project.model import Project, Study
from ogive.project.models import Bound
from ogive.project.posteriors import Basis, posterior_of
from ogive.project.report.page import Block, Heading
from ogive.project.views import View


def posterior_blocks(project: Project, progress: Progress) -> Iterator[Block]:
    basis = Basis.of(project)
    posterior = posterior_of(basis, progress)
    if not posterior.factors:
        yield View([], "Every input is taken as it stands: none has data, or a stated doubt.")
        return
    known = f" Treated as known: {listed(posterior.known)}." * bool(posterior.known)
    yield View(
        [],
        f"{counted(posterior.draws, 'draw')}, with {posterior.coupling.replace('_', '-')} "
        f"coupling.{known}",
    )
    for subject in basis.subjects:
        progress(1)
        if draws := posterior.marginals.get(subject.name):
            curves = posterior_views.curves_view(
                posterior, subject, project.input(subject.name).axis_label
            )
            yield replace(curves, table=())
            yield replace(posterior_views.parameters_view(draws, subject), figures=())
            if isinstance(draws, AveragedDraws):
                yield replace(posterior_views.families_view(draws), table=())
    for group in posterior.groups:
        if group.correlations is not None:
            view = posterior_views.correlation_view(group, (0, 1))
            yield View(
                view.figures[:1],
                f"Base correlations, by {group.method}.",
                [row[:7] for row in view.table],
                view.doubtful,
            )
    for name, flow in posterior.flows.items():
        if flow.draws:
            yield posterior_views.rates_view(name, flow, "Time")


def study_blocks(project: Project, study: Study, progress: Progress) -> Iterator[Block]:
    if current := studies.is_current(study, project):
        bound = Bound.of(project)
        text = (
            f"Model: {models.KINDS[bound.spec.kind][0]}. {bound.spec.text} Design: "
            f"{DESIGNS[study.design.kind][0]}, with {study.runs.made.sum():,} of "
            f"{counted(len(study.runs.scenarios), 'run')} made."
        )
        yield View(
            [],
            text,
            [
                ["Decision parameter", "Value"],
                *([name, number(value, 8)] for name, value in bound.decisions.items()),
            ],
        )
    else:
        yield View(
            [], "Stale: the inputs or the model have changed since these runs.", doubtful=True
        )
    for found in study.findings:
        yield Heading(3, found.output)
        yield replace(
            study_views.result_view(study, found), table=study_views.intervals_table(found)
        )
        yield replace(study_views.components_view(study, found), figures=())
    if study.runs.failures:
        yield study_views.failures_view(study)
    if current and study.findings:
        found, questions = planning.current_findings(project), project.questions
        sources = planning.sources_of(found, posterior_of(bound.basis, progress), questions)
        yield Heading(
            3,
            f"What to measure next for {found.output}, with a budget of {number(questions.budget)}",
        )
        yield planning.with_caveats(planning.plan_view(sources, questions.budget, found), project)
        if questions.threshold is not None:
            yield planning.threshold_view(sources, found, questions)


def response_blocks(project: Project, progress: Progress) -> Iterator[Block]:
    study, questions = responses.current_runs(project), project.questions
    response = responses.fit_response(study, Bound.of(project), questions.output, progress)
    ranged = [name for name, *_ in study.design.ranges if name in response.model.names]
    views = [responses.curve_view(response, name, "gaussian") for name in ranged]
    views += [responses.check_view(response), responses.stand_in_view(response)]
    if questions.observed:
        views.append(responses.calibration_view(response, "", questions))
    yield study_views.qualified(views[0], study)
    yield from views[1:]


def contest_blocks(project: Project, contest: Contest) -> Iterator[Block]:
    if contest.basis == contests.contest_digest(project):
        yield contests.contest_view(contest, contests.labels(project))
    else:
        yield View([], "The selection is stale, so it is left out.", doubtful=True)
