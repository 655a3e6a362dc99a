from dataclasses import replace

import numpy as np
import pytest
from process_logs import discovered, log_text
from processes import exponential, one_station, project_of

from ogive.core.process.check import Measure
from ogive.core.uncertainty.records import Design
from ogive.project.data.renewal import renew
from ogive.project.decision import data_plan
from ogive.project.discovery.edits import add_discovered, fit_plan, step_of
from ogive.project.discovery.plan import plan_inputs
from ogive.project.posterior.basis import posterior_of
from ogive.project.process import edits
from ogive.project.process.check import MISSES, UNCHECKED, CheckBasis, check_of, warning_of
from ogive.project.process.from_log import KEPT, add_process
from ogive.project.process.slots import Slot
from ogive.project.simulation.binding import Bound, Machine
from ogive.project.simulation.edits import arrivals_renamed, chosen
from ogive.project.uncertainty import studies
from ogive.views.process.check import check_view
from ogive.views.report.analyses import process_blocks
from ogive.views.report.page import Heading, report_html
from ogive.views.uncertainty.tabs import result_view

QUEUE = project_of(one_station((2,)), {"gap": exponential(10), "service": exponential(14)})


@pytest.fixture(scope="module")
def text():
    return log_text(QUEUE, cases=800)


@pytest.fixture(scope="module")
def project(text, tmp_path_factory):
    path = tmp_path_factory.mktemp("log") / "log.csv"
    path.write_text(text, encoding="utf-8")
    return replace(discovered(path)[0], design=Design("direct", 40, 2))


def with_servers(project, count):
    process = project.model.process
    process = replace(process, teams=(replace(process.teams[0], counts=(count,)),))
    return replace(project, model=replace(project.model, process=process))


def test_a_log_that_the_engine_wrote_passes_whatever_is_being_tried(project, text):
    check = check_of(CheckBasis.of(project))
    rows = np.array([line.split(",") for line in text.splitlines()[1:]])
    waits = rows[:, 4].astype("datetime64[s]") - rows[:, 1].astype("datetime64[s]")
    wait = next(row for row in check.rows if row.measure == Measure("Desk"))
    assert wait.observed == pytest.approx(waits.astype(float).mean() / 60)
    assert not check.warning and check_view(check).gist.value == "The model agrees with the log"
    what_if = replace(project, model=replace(project.model, decisions={"servers at Desk": 9}))
    assert CheckBasis.of(what_if) == CheckBasis.of(project)


def test_more_servers_on_the_diagram_are_a_what_if_and_no_miss(project):
    usual, tried = (check_of(CheckBasis.of(each)) for each in (project, with_servers(project, 4)))
    assert not tried.warning and not usual.restaffed
    assert [row.typical for row in tried.rows] == [row.typical for row in usual.rows]
    assert "the log’s staffing (2 at " in check_view(tried).sentence


def test_the_first_budget_buys_more_of_the_log(project):
    project = replace(project, study=studies.run_study(project, project.design, None, Machine()))
    found, posterior = project.study.findings[0], posterior_of(Bound.of(project).basis)
    sources = data_plan.sources_of(found, posterior, project.questions, project)
    assert project.questions.budget == 800 >= sources.costs.max()


def test_renaming_the_arrivals_keeps_the_study_and_the_report_has_the_diagram(project):
    project = replace(project, study=studies.run_study(project, project.design, None, Machine()))
    after = arrivals_renamed(project, project.arrivals[0], "Callers")
    assert studies.is_current(after.study, after)
    assert after.study.findings[0].shares["Callers"] == project.study.findings[0].shares["arrivals"]
    html = report_html([Heading(1, "Desk"), *process_blocks(project, lambda _: None)])
    assert ">2 servers</text>" in html and "Mean time in system" in html


def test_the_loan_log_with_its_calendars_and_multitasking_is_a_miss(reference_data):
    project = discovered(reference_data / "logs" / "loan_work_items.csv")[0]
    assert warning_of(project).startswith(MISSES)


def test_a_miss_comes_first_wherever_the_interval_is_quoted(project):
    project = edits.type_source(with_servers(project, 4), Slot("time", "Desk"), "5")
    study = studies.run_study(project, project.design, None, Machine())
    assert all(f.warnings[0].startswith(MISSES) and not f.sure for f in study.findings)
    view = result_view(study, study.findings[0])
    assert view.gist.value == "The model misses the log" and "95%" not in view.gist.qualifier
    assert "wait at “Desk”" in view.sentence and "while a server was free" in view.sentence


def test_a_new_log_is_checked_anew_and_its_new_activity_is_named(project, text, tmp_path):
    extra = "900,2026-03-03 01:00:00,Audit,Clerk,2026-03-03 01:00:00,2026-03-03 01:07:00\n"
    (tmp_path / "new.csv").write_text(text + extra, encoding="utf-8")
    renewed = renew(project, "1", tmp_path / "new.csv", False)
    assert CheckBasis.of(renewed) != CheckBasis.of(project)
    assert "no station for “Audit”" in warning_of(renewed)


def test_a_short_log_supports_nothing(tmp_path):
    (tmp_path / "log.csv").write_text(log_text(QUEUE, cases=15), encoding="utf-8")
    assert warning_of(discovered(tmp_path / "log.csv")[0]).startswith(UNCHECKED)


def test_discovering_again_replaces_the_process_but_loses_no_work(project):
    log = project.datasets[0].table
    fits = fit_plan(plan_inputs(log, step_of(project.datasets[1])))

    def again(project):
        return add_process(*add_discovered(project, "1", fits))

    assert again(project)[0].names == project.names
    edited = with_servers(project, 4)
    after, notes = again(edited)
    assert after.model == edited.model and notes == (KEPT,)
    formula = chosen(project, "formula")
    after = again(formula)[0]
    assert after.model.kind == "process" and chosen(after, "formula").model == formula.model
