import csv
import re
from statistics import median

import numpy as np
import pytest
from PySide6.QtCore import Qt

from ogive import open_project
from ogive.gui.widgets import dialogs
from ogive.project.edits import change_input
from ogive.project.posterior.basis import posterior_of
from ogive.project.resources import MODEL_EXAMPLES
from ogive.project.simulation.binding import Bound
from ogive.project.storage.archive import save_project


@pytest.fixture
def queue(app):
    app.click("A queue")
    app.type(app.page.design.runs, "400")
    return app


def answer_files(monkeypatch, path):
    for name in ("save_path", "open_path"):
        monkeypatch.setattr(dialogs, name, lambda *_: path)


@pytest.mark.parametrize("title", MODEL_EXAMPLES.values())
def test_every_example_runs_in_one_click(app, title):
    app.click(title.partition(": ")[0])
    assert "The study makes 2,000 runs, and 200 for" in app.message.text
    app.click("Run")
    assert re.search("of the uncertainty comes from|cannot be told apart", app.message.text)
    for tab in ("Intervals", "Sources"):
        app.show_tab(tab, app.page.bar)
        assert app.page.pane.table.rowCount() > 3


def test_a_result_is_saved_goes_stale_and_is_undone(queue, tmp_path):
    queue.click("Run")
    said = queue.message.text
    assert "comes from “service time”" in said
    save_project(queue.project, tmp_path / "a.ogive")
    queue.show_tab("Model", queue.page.bar)
    queue.type_in_cell(queue.page.form.decisions, 0, 1, "2")
    queue.show_tab("Result", queue.page.bar)
    assert queue.message.text.startswith("Stale")
    queue.trigger("undo")
    queue.show_tab("Result", queue.page.bar)
    assert queue.message.text == said
    queue.workspace.document.load(open_project(tmp_path / "a.ogive"), None)
    assert queue.message.text == said


def test_cancel_keeps_the_runs_and_resume_finishes(queue):
    queue.type(queue.page.design.runs, "12000")
    queue.click("Run", wait=False)
    queue.wait_until(lambda: "true “mean wait”" in queue.message.text)
    queue.click("Cancel")
    assert queue.message.text.startswith("Only")
    queue.click("Resume")
    assert queue.project.study.findings[0].runs == 12_000


def test_new_data_reweight_the_runs(queue):
    queue.click("Run")
    queue.show_tab("New data", queue.page.bar)
    queue.choose(queue.page.new_input, "service time")
    queue.type(queue.page.new_values, "3 2.5 4 1")
    assert "With these values of “service time”" in queue.message.text


def test_the_result_has_two_bars_in_the_outputs_unit(queue):
    queue.click("Run")
    assert queue.page.pane.view.figures[0].rows == ("The usual interval", "The one to quote")
    assert " min, " in queue.message.text and not queue.page.unit.isVisible()
    queue.choose(queue.page.kind, "formula")
    queue.click("Run")
    assert " min" not in queue.message.text
    queue.type(queue.page.unit, "crates")
    assert " crates" in queue.message.text
    queue.click("Run again")
    assert " crates" in queue.message.text


def test_a_formula_lists_what_is_known_and_names_a_mistake(sketch):
    sketch.show_in_sidebar("Uncertainty")
    sketch.click("A formula")
    sketch.click("Run")
    assert f"Treated as known: {sketch.project.inputs[0].name}" in sketch.message.text
    sketch.show_tab("Model", sketch.page.bar)
    sketch.page.form.text.setPlainText("2 * nonsense")
    assert "“nonsense”" in sketch.message.text


def test_a_script_from_the_template_runs_and_another_asks_first(queue, tmp_path, monkeypatch):
    queue.choose(queue.page.kind, "script")
    answer_files(monkeypatch, tmp_path / "mine.py")
    queue.click("New from the template")
    queue.click("Try one run")
    assert "One run gave mean of the sum" in queue.message.text
    (tmp_path / "theirs.py").write_text("def model(inputs, rng): return 4")
    queue.type(queue.page.form.line, str(tmp_path / "theirs.py"))
    queue.click("Try one run")
    assert "can do anything that you can" in queue.message.text
    queue.click("I trust it")
    assert "One run gave output 4" in queue.message.text


def test_a_queue_takes_time_varying_arrivals(app):
    app.click("Air-conditioner")
    app.show_in_sidebar("Start")
    app.click("Coal")
    app.show_in_sidebar("Uncertainty")
    app.click("Queue")
    app.type_in_cell(app.page.form.decisions, 2, 1, "1000")
    app.click("Run")
    assert set(app.project.study.findings[0].shares) == {"hours", "arrivals"}
    assert app.project.study.findings[0].shares["arrivals"] > 0


def test_the_round_trip_gives_the_same_analysis(queue, tmp_path, monkeypatch):
    queue.choose(queue.page.kind, "table")
    answer_files(monkeypatch, path := tmp_path / "runs.csv")
    queue.click("Export the runs")
    assert "1,000 values of each input" in queue.message.text
    with path.open(encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    for row in rows:
        row["result"] = np.loadtxt(tmp_path / row["variates file"], delimiter=",", skiprows=1)[
            :, 1
        ].mean()
        row["finish time"] = f"{8 + int(row['run']) % 9}.{int(row['run']) * 7 % 60:02}"
    rows[50]["result"] = ""
    with path.open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, rows[0])
        writer.writeheader()
        writer.writerows(rows[::-1])
    queue.click("Import the outputs")
    found, _ = queue.project.study.findings
    assert queue.project.study.runs.outputs["finish time"][0] == 9.07  # and not a clock time
    drawn = posterior_of(Bound.of(queue.project).basis).parameters["service time"]["mean"]
    runs = queue.project.study.runs
    means = drawn[runs.picks[runs.scenarios[runs.scenarios > 0], 1]]
    assert found.input_variance == pytest.approx(means.var(), rel=0.15)
    assert found.shares["service time"] > 0.98
    assert f"Run 51 (seed {rows[50]['seed']}) failed" in queue.message.text


def test_one_replication_a_draw_is_not_called_too_small_to_resolve(queue):
    queue.choose(queue.page.design.kind, "direct")
    queue.type(queue.page.design.inner, "1")
    queue.click("Run")
    assert "noise cannot be taken out" in queue.message.text
    queue.show_in_sidebar("Decide")
    assert "this is rough" in queue.message.text


def test_renaming_an_input_carries_the_formula_along(queue):
    queue.choose(queue.page.kind, "formula")
    queue.show_in_sidebar("service time")
    queue.type(queue.page.inspector.name, "desk time")
    assert queue.project.model.text == "total = time_between_arrivals + desk_time"


def test_switching_model_and_back_keeps_its_settings_and_its_study(queue):
    queue.type_in_cell(queue.page.form.decisions, 0, 1, "3")
    queue.click("Run")
    before = queue.project.model
    queue.choose(queue.page.kind, "formula")
    queue.choose(queue.page.kind, "queue")
    queue.show_tab("Result", queue.page.bar)
    assert queue.project.model == before and before.decisions
    assert "Stale" not in queue.message.text


def test_exporting_asks_before_it_discards_a_study(queue, tmp_path, monkeypatch):
    queue.click("Run")
    study = queue.project.study
    queue.choose(queue.page.kind, "table")
    answer_files(monkeypatch, path := tmp_path / "runs.csv")
    queue.click("Export the runs")
    assert queue.project.study is study and not path.exists()
    queue.click("Discard it and export")
    assert path.exists() and not queue.project.study.findings


def test_the_round_trip_refuses_before_it_asks_for_a_file(queue, monkeypatch):
    asked = []
    for dialog in ("save_path", "open_path"):
        monkeypatch.setattr(f"ogive.gui.widgets.dialogs.{dialog}", lambda *_: asked.append(1))
    queue.choose(queue.page.kind, "table")
    queue.type(queue.page.form.own_decisions, "seed = 1")
    queue.click("Export the runs")
    assert "own column “seed”" in queue.message.text
    queue.click("Import the outputs")
    assert "Export the runs first" in queue.message.text and not asked


def test_a_saved_script_runs_in_its_folder_and_names_an_edited_file(queue, qapp, tmp_path):
    (tmp_path / "staff.csv").write_text("4")
    (tmp_path / "m.py").write_text("def model(inputs, rng): return int(open('staff.csv').read())")
    queue.choose(queue.page.kind, "script")
    queue.type(queue.page.form.line, str(tmp_path / "m.py"))
    queue.type(queue.page.design.runs, "40")
    queue.click("Run")
    queue.click("I trust it")
    document = queue.page.workspace.document
    document.mark_saved(tmp_path / "p.ogive")
    document.history.undo()
    document.history.redo()
    assert queue.project.model.text == "m.py" and not document.modified
    assert "Stale" not in queue.message.text
    (tmp_path / "staff.csv").write_text("5")
    qapp.applicationStateChanged.emit(Qt.ApplicationState.ApplicationActive)
    queue.settle()
    assert "Stale: “staff.csv” changed since" in queue.message.text


def test_the_answer_stands_first_until_it_is_out_of_date(queue):
    queue.click("Run")
    found, shown = queue.project.study.findings[0], queue.page.answer.result
    numbers = [float(text) for text in re.findall(r"\d+\.?\d*", f"{shown.lead} {shown.rest}")]
    assert numbers == pytest.approx([median(found.responses), *found.interval, 95], rel=0.01)
    assert shown.lead.endswith(" min")
    queue.show_tab("Model", queue.page.bar)
    queue.type_in_cell(queue.page.form.decisions, 0, 1, "2")
    queue.show_tab("Result", queue.page.bar)
    assert shown.lead == "Out of date"


def test_a_ratio_of_time_units_is_asked_for_only_while_a_unit_is_unknown(queue):
    form, ratio = queue.page.form, "service units in an arrival unit"

    def set_unit(unit):
        key = queue.project.inputs[0].id
        queue.workspace.edit("set the unit", lambda project: change_input(project, key, unit=unit))
        queue.settle()

    set_unit("hours")
    assert form.decisions.rowCount() == 3 and "from hours to min" in form.about.text()
    assert Bound.of(queue.project).decisions[ratio] == 60
    set_unit("shifts")
    queue.type_in_cell(form.decisions, 3, 1, "480")
    assert queue.project.model.decisions == {ratio: 480}
    set_unit("hours")
    assert form.decisions.cell(3, 1).text() == "480" and "by 60" in form.about.text()


def test_the_level_follows_without_runs_and_each_nested_level_has_its_count(queue):
    page = queue.page
    queue.choose(page.design.kind, "nested")
    queue.type(page.design.branches, "12 2")
    assert "120 runs" in queue.message.text and "2 of service time" in queue.message.text
    queue.click("Run")
    before = queue.project.study
    queue.type(page.level, "80%")
    after = queue.project.study
    assert after.runs is before.runs and "80% sure" in queue.message.text
    assert np.ptp(after.findings[0].interval) < np.ptp(before.findings[0].interval)
    queue.trigger("undo")
    assert page.level.text() == "95%" and "95% sure" in queue.message.text
