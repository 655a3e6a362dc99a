"""``ogive run --decide``: the Decide page's answers, each as a view and as a JSON record."""

from dataclasses import replace
from typing import Any

import numpy as np

from ogive.core.decision.calibration import calibrate
from ogive.core.decision.data_plan import best_plan
from ogive.core.progress import Progress
from ogive.project import contests, planning, responses, studies
from ogive.project.model import Project
from ogive.project.models import Bound, Machine
from ogive.project.posteriors import posterior_of
from ogive.project.study_views import qualified
from ogive.project.views import View

Answers = dict[str, tuple[View, Any]]


def answered(project: Project, machine: Machine, progress: Progress) -> tuple[Project, Answers]:
    bound = Bound.of(project)
    answers = _plans(project, bound)
    if design := responses.exploring_design(project):
        project = replace(
            project,
            exploration=studies.run_study(project, design, project.exploration, machine, progress),
        )
    if design or posterior_of(bound.basis).factors:
        answers |= _responses(project, bound, progress)
    if project.questions.alternatives:
        contest = contests.run_contest(project, machine, progress)
        project, found = replace(project, contest=contest), contest.selection
        record = {
            "best": found.best + 1,
            "runs": found.runs.tolist(),
            "means": found.means.tolist(),
            "pcs": found.pcs,
            "eoc": found.eoc,
            "stopped_by": found.stopped_by,
            "wins": None if contest.wins is None else contest.wins.tolist(),
        }
        answers["selection"] = contests.contest_view(contest, contests.labels(project)), record
    return project, answers


def _plans(project: Project, bound: Bound) -> Answers:
    found, questions = planning.current_findings(project), project.questions
    sources = planning.sources_of(found, posterior_of(bound.basis), questions)
    plan = dict(zip(sources.names, best_plan(sources, questions.budget).tolist(), strict=True))
    answers: Answers = {"data_plan": (planning.plan_view(sources, questions.budget, found), plan)}
    if questions.threshold is not None:
        sizes = planning.best_sizes(sources, found, questions)
        answers["best_sample_sizes"] = planning.threshold_view(sources, found, questions), sizes
    return {
        name: (planning.with_caveats(view, project), record)
        for name, (view, record) in answers.items()
    }


def _responses(project: Project, bound: Bound, progress: Progress) -> Answers:
    questions = project.questions
    study = responses.current_runs(project)
    response = responses.fit_response(study, bound, questions.output, progress)
    model, points = response.model, response.model.points(response.draws)
    record = {
        "active": dict(zip(model.names, model.linear.active.tolist(), strict=True)),
        "predicted_share": {kind: model.predicted_share(kind) for kind in responses.KINDS},
        "interval": model.stand_in(points)[1][::2],
    }
    answers: Answers = {"metamodel": (responses.check_view(response), record)}
    if questions.observed:
        draws = calibrate(
            model, points, np.array(questions.observed), response.run_variance, questions.bias
        ).draws
        intervals = {
            name: np.quantile(values[draws], [0.025, 0.975]).tolist()
            for name, values in response.draws.items()
            if np.ptp(values)
        }
        answers["calibration"] = responses.calibration_view(response, "", questions), intervals
    return {name: (qualified(view, study), record) for name, (view, record) in answers.items()}
