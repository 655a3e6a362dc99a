import json
import subprocess
import sys

import pytest

from ogive import open_project
from ogive.project.storage.archive import save_project


@pytest.fixture
def decide(app):
    app.click("A queue")
    app.type(app.page.design.runs, "400")
    app.click("Run")
    app.show_in_sidebar("Decide")
    return app


def test_it_asks_for_a_model_and_then_for_a_study(app):
    app.show_in_sidebar("Decide")
    assert "no model" in app.message.text
    app.show_in_sidebar("Start")
    app.click("A queue")
    app.show_in_sidebar("Decide")
    assert "Run the study first" in app.message.text


def test_the_plan_follows_costs_and_the_slider(decide):
    form = decide.page.data_plan_tab
    assert "values of service time" in decide.message.text
    assert decide.page.answer.result.lead.endswith("more values of service time")
    decide.type_in_cell(form.costs, 1, 1, "1000")
    assert "service time" not in decide.message.text
    decide.trigger("undo")
    form.slider.setValue(0)
    assert "buys nothing" in decide.message.text
    decide.choose(form.aim, "threshold")
    decide.type(form.threshold, "50")
    assert "decide now" in decide.message.text


def test_correlated_columns_are_bought_by_the_row(app):
    app.click("Inventory with")
    app.click("Run")
    app.show_in_sidebar("Decide")
    assert "more rows of bolts, nuts and washers" in app.message.text


def test_all_three_questions_are_saved_and_run_headless(decide, tmp_path):
    page = decide.page
    decide.show_tab("How does the output respond?", page.bar)
    decide.type_in_cell(page.metamodel_tab.ranges, 0, 1, "1 2")
    decide.type(page.metamodel_tab.runs, "200")
    decide.click("Run across")
    decide.choose(page.metamodel_tab.factor, "servers")
    assert "“mean wait” falls from" in decide.message.text
    decide.choose(page.metamodel_tab.shows, "calibration")
    decide.type(page.metamodel_tab.observed, "2 2.5 3")
    assert decide.message.text.startswith("Given 3 observed outputs")
    decide.show_tab("Which alternative is best?", page.bar)
    decide.click("Add an alternative")
    decide.type_in_cell(page.selection_tab.table, 3, 0, "4")
    decide.click("Find the best")
    assert "Alternative 4: servers 4 is best" in decide.message.text
    assert page.answer.result.lead == "Alternative 4: servers 4"
    save_project(decide.project, tmp_path / "a.ogive")
    assert open_project(tmp_path / "a.ogive").contest.wins.argmax() == 3
    command = [
        sys.executable,
        "-m",
        "ogive",
        "run",
        str(tmp_path / "a.ogive"),
        "--decide",
        "--json",
    ]
    record = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert record["selection"]["runs"] == decide.project.contest.selection.runs.tolist()
    assert record["metamodel"]["active"]["servers"] > 0.99
    assert record["data_plan"]["service time"] > 100 and record["calibration"]
    decide.click("Remove it")
    assert "stale" in decide.message.text


def test_the_next_points_and_experts_percentiles_take_a_click_and_can_be_undone(app):
    app.click("A queue")
    app.type(app.page.design.runs, "100")
    app.click("Run")
    app.show_in_sidebar("Decide")
    app.show_tab("How does the output respond?", app.page.bar)
    form = app.page.metamodel_tab
    app.choose(form.shows, "check")
    assert "the 50 points" in app.message.text
    app.click("Run the next points")
    assert "the 60 points" in app.message.text
    app.trigger("undo")
    assert "the 50 points" in app.message.text
    app.choose(form.shows, "inversion")
    app.type_in_cell(form.percentiles, 2, 1, "3")
    assert app.message.text.startswith("Weighted to meet the experts")
    app.type_in_cell(form.percentiles, 3, 1, "2")
    assert "must be above the 3 at 50%" in app.message.text


def test_a_selection_names_its_aim_and_offers_the_outputs_without_a_study(app):
    app.click("A queue")
    app.show_in_sidebar("Decide")
    page = app.page
    app.show_tab("Which alternative is best?", page.bar)
    app.click("More settings")
    app.type(page.selection_tab.budget, "1,000")
    app.type(page.selection_tab.pcs, "100")
    assert "between 0 and 1" in app.message.text
    app.type(page.selection_tab.pcs, "90%")
    assert (app.project.questions.rules.budget, app.project.questions.rules.pcs) == (1000, 0.9)
    app.type(page.selection_tab.costs, "1 2")
    assert "one cost for each alternative" in app.message.text
    app.type(page.selection_tab.costs, "1 2 3")
    app.click("Find the best")
    assert "for the smallest mean “mean wait”" in app.message.text
    assert "The runs cost" in app.message.text
    app.choose(page.output, "share who wait")
    app.click("Find the best")
    assert "for the smallest mean “share who wait”" in app.message.text


def test_a_metamodel_owns_up_to_failed_runs(decide):
    page = decide.page
    decide.show_tab("How does the output respond?", page.bar)
    decide.type_in_cell(page.metamodel_tab.ranges, 0, 1, "0 3")
    decide.type(page.metamodel_tab.runs, "100")
    decide.click("Run across")
    assert "runs failed" in decide.message.text


def test_a_plan_lists_what_is_treated_as_known(sketch):
    sketch.show_in_sidebar("Uncertainty")
    sketch.click("A formula")
    sketch.click("Run")
    sketch.show_in_sidebar("Decide")
    assert "Treated as known" in sketch.message.text


def test_the_best_starts_as_the_largest_fill_rate_but_the_smallest_wait(app):
    app.click("Inventory with")
    assert app.project.questions.rules.maximize
    app.show_tab("Model", app.page.bar)
    app.choose(app.page.kind, "queue")
    assert not app.project.questions.rules.maximize


def test_extreme_costs_and_observations_end_in_an_answer_or_a_reason(decide):
    form = decide.page.data_plan_tab
    decide.choose(form.aim, "threshold")
    decide.type(form.stake, "1e14")
    decide.type_in_cell(form.costs, 0, 1, "1e-14")
    assert "It pays to collect" in decide.message.text
    decide.show_tab("How does", decide.page.bar)
    decide.choose(decide.page.metamodel_tab.shows, "calibration")
    decide.type(decide.page.metamodel_tab.observed, "1e308")
    assert "too large" in decide.message.text
