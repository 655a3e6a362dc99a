"""``ogive run --decide``: the Decide page's answers, each as a view and as a JSON record."""

from dataclasses import replace
from typing import Any

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.decision.data_plan import best_plan
from ogive.core.decision.inversion import Unmet, inverted
from ogive.core.progress import Progress
from ogive.project.decision import data_plan, metamodel, selection
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound, Machine
from ogive.project.state import Project
from ogive.project.uncertainty import studies
from ogive.views.decision.data_plan import plan_view, threshold_view, with_caveats
from ogive.views.decision.inverse import calibration_view, inversion_view
from ogive.views.decision.metamodel import KINDS, check_view
from ogive.views.decision.selection import labels, selection_view
from ogive.views.uncertainty.tabs import qualified
from ogive.views.view import View

Answers = dict[str, tuple[View, Any]]


def answered(project: Project, machine: Machine, progress: Progress) -> tuple[Project, Answers]:
    bound = Bound.of(project)
    answers = _plans(project, bound)
    if design := metamodel.exploring_design(project):
        project = replace(
            project,
            exploration=studies.run_study(
                project, design, project.exploration, machine, progress, keeps_journal=True
            ),
        )
    if design or posterior_of(bound.basis).factors:
        answers |= _metamodels(project, progress)
    if project.questions.alternatives:
        saved = selection.run_selection(project, machine, progress)
        project, found = replace(project, contest=saved), saved.selection
        record = {
            "wins": None if saved.wins is None else saved.wins.tolist(),
            "best": found.best + 1,
            "runs": found.runs.tolist(),
            "means": found.means.tolist(),
            "pcs": found.pcs,
            "eoc": found.eoc,
            "stopped_by": found.stopped_by,
        }
        if found.cost is not None:
            record["cost"] = found.cost
        answers["selection"] = selection_view(saved, labels(project)), record
    return project, answers


def _plans(project: Project, bound: Bound) -> Answers:
    found, questions = data_plan.current_findings(project), project.questions
    sources = data_plan.sources_of(found, posterior_of(bound.basis), questions, project)
    plan = data_plan.as_record(sources, best_plan(sources, questions.budget).tolist())
    answers: Answers = {"data_plan": (plan_view(sources, questions.budget, found), plan)}
    if questions.threshold is not None:
        sizes = data_plan.as_record(
            sources, data_plan.best_sizes(sources, found, questions).values()
        )
        answers["best_sample_sizes"] = threshold_view(sources, found, questions), sizes
    return {name: (with_caveats(view, project), record) for name, (view, record) in answers.items()}


def _metamodels(project: Project, progress: Progress) -> Answers:
    questions = project.questions
    fitted = metamodel.project_metamodel(project, progress)
    model, points = fitted.model, fitted.model.points(fitted.draws)
    record = {
        "active": dict(zip(model.names, model.linear.active.tolist(), strict=True)),
        "predicted_share": {kind: model.predicted_share(kind) for kind in KINDS},
        "interval": model.stand_in(points)[1][::2],
    }
    answers: Answers = {"metamodel": (check_view(fitted), record)}
    if questions.observed:
        after = metamodel.calibration_of(fitted, questions, progress).points
        answers["calibration"] = calibration_view(fitted, "", questions), _intervals(fitted, after)
    if judged := questions.percentiles_of(fitted.output):
        answers["inversion"] = inversion_view(fitted, "", questions), _inversion(fitted, judged)
    study = metamodel.current_runs(project)
    return {name: (qualified(view, study), record) for name, (view, record) in answers.items()}


def _inversion(fitted: metamodel.StudyMetamodel, judged: dict[float, float]) -> dict[str, Any]:
    try:
        found = inverted(fitted.responses, judged)
    except Unmet as error:
        return {"met": False, "reason": str(error)}
    return {
        "met": True,
        "effective_draws": found.effective,
        "divergence": found.divergence,
        "intervals": _intervals(fitted, fitted.model.points(fitted.draws)[found.resampled()]),
        "weights": found.weights.tolist(),
    }


def _intervals(fitted: metamodel.StudyMetamodel, points: FloatArray) -> dict[str, list[float]]:
    return {
        name: np.quantile(values, [0.025, 0.975]).tolist()
        for name, values in fitted.uncertain_in(points).items()
    }
