import json
from dataclasses import replace

import numpy as np
import pytest

from ogive import OgiveError, open_project
from ogive.cli.main import run
from ogive.core.uncertainty.records import Design
from ogive.project.decision import edits
from ogive.project.decision.further_runs import run_next_points
from ogive.project.decision.metamodel import further_of, project_metamodel
from ogive.project.decision.selection import selection_digest
from ogive.project.simulation.binding import Machine
from ogive.project.simulation.edits import renamed
from ogive.project.simulation.examples import example_project
from ogive.project.storage.archive import save_project
from ogive.project.uncertainty.studies import run_study
from ogive.views.decision.inverse import calibration_view, inversion_view
from ogive.views.view import span


def studied(project, runs=80):
    design = Design("direct", runs, 2)
    study = run_study(project, design, project.study, Machine())
    return replace(project, design=design, study=study)


@pytest.fixture(scope="module")
def queue():
    return studied(edits.with_questions(example_project("queue"), ranges=(), win_draws=0))


@pytest.fixture(scope="module")
def fitted(queue):
    return project_metamodel(queue)


@pytest.fixture(scope="module")
def refined(queue, fitted):
    return edits.with_questions(queue, further=run_next_points(queue, fitted, Machine()))


def judging(project, fitted, shares):
    for level, share in shares.items():
        value = float(np.quantile(fitted.responses, share))
        project = edits.with_percentile(project, fitted.output, level, value)
    return project


def test_the_next_points_are_run_where_they_were_chosen(fitted, refined):
    after = project_metamodel(refined)
    assert after.model.x[40:] == pytest.approx(fitted.candidates[fitted.next.chosen])
    assert np.corrcoef(after.model.y[40:], fitted.responses[fitted.next.chosen])[0, 1] > 0.7
    again = run_next_points(refined, after, Machine())
    assert (len(again.draws), again.runs) == (20, 40)


def test_further_runs_outlast_more_runs_and_a_new_name_but_not_another_study(refined):
    for kept in (studied(refined, 100), renamed(refined, refined.inputs[0].id, "other")):
        assert len(project_metamodel(kept).further.draws) == 10
    assert further_of(studied(replace(refined, seed=5)).study, refined.questions) is None


def test_inversion_says_when_it_is_met_thin_or_impossible(queue, fitted):
    def view(project):
        return inversion_view(fitted, "", project.questions)

    assert view(queue).sentence.startswith("Type the experts’ percentiles")
    assert "1,000 draws are worth 1,000" in view(judging(queue, fitted, {0.5: 0.5})).sentence
    thin = view(judging(queue, fitted, {0.5: 0.99}))
    assert thin.doubtful and "Too few draws" in thin.sentence and "sure" not in thin.gist.qualifier
    assert view(judging(queue, fitted, {0.95: 0.996})).doubtful
    unmet = view(edits.with_percentile(queue, fitted.output, 0.5, 1e6))
    assert unmet.doubtful and unmet.gist.value == "These percentiles cannot be met"
    assert not view(edits.with_percentile(queue, "another output", 0.5, 1e6)).figures


def test_a_calibration_far_from_the_runs_is_never_called_sure(queue, fitted):
    far = tuple(20 * fitted.responses.max() + np.arange(10) / 10)
    view = calibration_view(fitted, "", replace(queue.questions, observed=far))
    assert view.doubtful and "95% sure" not in view.sentence + view.gist.qualifier


def test_costs_follow_their_alternatives_and_make_an_answer_stale(queue):
    priced = edits.with_run_costs(queue, [1, 2, 3])
    assert selection_digest(priced) != selection_digest(queue)
    changed = edits.without_alternative(edits.with_alternative_added(priced), 0)
    assert changed.questions.rules.costs == (2, 3, 3)
    assert edits.with_questions(priced, alternatives=()).questions.rules.costs == ()
    with pytest.raises(OgiveError, match="one cost for each"):
        edits.with_run_costs(queue, [1])


def test_all_of_it_is_saved_and_run_headless(refined, fitted, tmp_path, capsys):
    project = edits.with_rules(judging(refined, fitted, {0.5: 0.7}), costs=(1, 2, 4), budget=150)
    save_project(project, path := tmp_path / "a.ogive")
    assert len(project_metamodel(open_project(path)).model.y) == 50
    run(["run", str(path), "--decide", "--json"])
    record = json.loads(capsys.readouterr().out)
    assert record["selection"]["cost"] == np.dot(record["selection"]["runs"], [1, 2, 4]) <= 150
    assert record["inversion"]["met"] and sum(record["inversion"]["weights"]) == pytest.approx(1)


def test_the_ranges_follow_the_level(queue, fitted):
    questions = judging(queue, fitted, {0.5: 0.5}).questions
    questions = replace(questions, observed=(float(np.median(fitted.responses)),))
    name, draws = next(iter(fitted.uncertain.items()))
    for view in (calibration_view, inversion_view):
        table = view(fitted, "", questions, level=0.5).table
        assert table[0][1] == "50% before"
        assert table[1][:2] == [name, span(*np.quantile(draws, [0.25, 0.75]))]
    alone, _ = fitted.model.stand_in(fitted.model.points(fitted.draws), 0.5)
    assert alone[::2] == pytest.approx(np.quantile(fitted.responses, [0.25, 0.75]))
