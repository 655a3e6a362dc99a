from dataclasses import replace

import event_logs as logs
import numpy as np
import pytest
from event_logs import Visit, table_of

from ogive.formats.tables.events.guessing import guess_roles
from ogive.formats.tables.events.visits import LEAVES
from ogive.formats.tables.table import Column
from ogive.project.data import lineage
from ogive.project.data.edits import add_dataset
from ogive.project.data.observations import sample_of
from ogive.project.discovery.edits import Fits, add_discovered, fit_plan
from ogive.project.discovery.guessing import come_in_batches, guessed_step
from ogive.project.discovery.plan import plan_inputs
from ogive.project.discovery.record import Draw
from ogive.project.edits import change_input
from ogive.project.process.from_log import add_process
from ogive.project.state import Project
from ogive.project.storage.archive import open_project, save_project
from ogive.views.discovery.preview import preview

WORKSHOP = logs.workshop(300)


def planned(text):
    table = table_of(text)
    return plan_inputs(table, guessed_step(table, guess_roles(table)))


def names_in(plan):
    return [part.name for part in plan.parts if part.is_made]


@pytest.fixture(scope="module")
def made():
    text = logs.by_activity(WORKSHOP)
    fits = fit_plan(planned(text))
    return *add_discovered(add_dataset(Project(), "log", table_of(text)), "1", fits), fits


def test_the_process_behind_a_log_is_recovered(made):
    project, found, _ = made
    cut, polish, check = found.activities
    assert (found.unit, found.classes, found.batch_size) == ("min", ("A", "B", "C"), "")
    assert found.first_activity.of("A") == Draw(only="Cut")
    assert cut.routing.of("C") == Draw(only="Polish") and not cut.duration.by_class
    assert polish.duration.of("A") == polish.duration.of("B") != polish.duration.of("C")
    for draw, name, mean in (
        (cut.duration.overall, "Cut", 10),
        (polish.duration.of("A"), "Polish (A, B)", 20),
        (polish.duration.of("C"), "Polish (C)", 60),
    ):
        item = project.find_input(draw.input)
        assert (item.name, item.unit) == (name, "min")
        assert item.distribution.moments().mean == pytest.approx(mean, rel=0.1)
    after = project.find_input(check.routing.overall.input)
    assert sample_of(project, after).labels == (LEAVES, "Polish")
    assert after.distribution.pdf(1) == pytest.approx(300 / check.visits)
    mix = project.find_input(found.class_mix).distribution
    assert mix.pdf(3) == pytest.approx(len({v.case for v in WORKSHOP if v.kind == "C"}) / 300)
    assert project.find_arrivals(found.arrivals).calendar.cycle == "day"


def test_it_is_saved_and_follows_a_new_log(made, tmp_path):
    save_project(made[0], tmp_path / "p.ogive")
    project = open_project(tmp_path / "p.ogive")
    assert project.datasets[1].steps == made[0].datasets[1].steps
    table = table_of(logs.by_activity(logs.workshop(40, seed=1)))
    project = lineage.put(project, project.datasets[0], table)
    assert sample_of(project, project.input("Cut")).size == 40


def test_making_again_replaces_only_what_nobody_has_worked_on(made):
    project, _, fits = made
    assert add_discovered(project, "1", fits)[0].names == project.names
    project = change_input(project, project.input("Cut").id, edited=True)
    assert {"Cut", "Cut 2"} <= set(add_discovered(project, "1", fits)[0].names)


def test_routing_is_by_class_where_it_differs():
    visits = [v for v in WORKSHOP if v.kind != "A" or v.activity != "Polish"]
    parts = planned(logs.by_activity(visits)).parts
    assert {part.name: part.only for part in parts if part.name.startswith("After Cut")} == {
        "After Cut": "",
        "After Cut (A)": "Check",
        "After Cut (B, C)": "Polish",
    }


def test_the_class_is_the_attribute_that_best_explains_durations():
    colours = {v.case: ("red", "blue")[int(v.case[3:]) % 2] for v in WORKSHOP}
    rows = [(*v[:2], *map(logs.stamp, v[2:4]), colours[v.case], ord(v.kind)) for v in WORKSHOP]
    plan = planned(logs.as_csv(["Job", "Step", "From", "Until", "Type", "Alloy"], rows))
    assert "Polish (Alloy 65, 66)" in names_in(plan)
    assert np.isfinite(plan.visits.column("Type").values).sum() == 300


def test_completion_times_alone_give_routing_but_no_durations():
    rows = [(v.case, v.activity, logs.stamp(v.end)) for v in WORKSHOP]
    plan = planned(logs.as_csv(["Case", "Activity", "Timestamp"], rows))
    assert names_in(plan) == ["After Check"] and len(plan.arrivals) == 300
    assert "completion times only" in plan.notes[0]
    assert preview(plan).doubtful and "cannot be known" in preview(plan).sentence


def test_an_activity_seen_twice_is_named_and_gets_no_curve():
    rare = [Visit(v.case, "Mend", v.end, v.end + n + 1, v.kind) for n, v in enumerate(WORKSHOP[:2])]
    plan = planned(logs.by_activity(WORKSHOP + rare))
    assert "Mend" not in names_in(plan) and list(plan.activities)[-1] == "Mend"
    assert any(note.startswith("Too little") and "“Mend”" in note for note in plan.notes)


def test_cases_that_share_a_time_are_batches():
    plan = planned(logs.by_activity(logs.workshop(360, batch=3)))
    assert plan.parts[0].name == "Batch size" and set(plan.parts[0].values) == {3}
    assert len(plan.arrivals) == 120
    again = plan.step.apply(table_of(logs.by_activity(logs.workshop(30, batch=3))))
    assert again.names == plan.visits.names


@pytest.mark.parametrize("a_minute", [0.1, 0.5, 2, 10])
def test_ties_of_a_coarse_clock_are_not_batches(a_minute):
    minutes = np.random.default_rng(0).exponential(1 / a_minute, 3000).cumsum()
    column = Column("Arrival", "timestamp", 60 * np.floor(minutes))
    assert not come_in_batches(column)
    assert come_in_batches(replace(column, values=3600 * np.floor(minutes / 60)))


def test_the_emergency_department(reference_data):
    import ogive

    table = ogive.read_table(reference_data / "logs" / "ed_march.xlsx")
    plan = plan_inputs(table, guessed_step(table, guess_roles(table)))
    pools = [part for part in plan.parts if part.classes]
    assert [part.name for part in pools] == [f"Treatment (Acuity {n})" for n in range(1, 6)]
    medians = [np.median(part.values) for part in pools]
    assert medians == pytest.approx([150, 120, 90, 25, 18], rel=0.05)
    assert "18 visits ending before" in plan.notes[0]
    assert "“Triage” also differs by “Shift”" in plan.notes[1]


@pytest.mark.parametrize(
    ("file", "cases", "visits"), [("machine_shop", 225, 4503), ("loan_work_items", 2085, 14_020)]
)
def test_real_logs(reference_data, file, cases, visits):
    plan = planned((reference_data / "logs" / f"{file}.csv").read_text(encoding="utf-8"))
    assert (plan.cases, sum(plan.activities.values())) == (cases, visits)
    assert plan.step.roles.resource == "Resource" and "First activity" in names_in(plan)


def reviews(verdict_at):
    """Sending takes whole days, and longer for what will be refused. A reply has no start."""
    rows = ["case,activity,start,end,verdict"]
    for paper in range(40):
        days, day = 1 + paper % 3 + 5 * (paper % 2), np.datetime64("2025-01-01") + 20 * paper
        said = {verdict_at: ("accepted", "refused")[paper % 2]}
        rows.append(f"{paper},Send,{day},{day + days},{said.get('Send', '')}")
        rows.append(f"{paper},Reply,,{day + days + 10 + paper % 2},{said.get('Reply', '')}")
    return "\n".join(rows)


def test_an_outcome_is_not_taken_for_the_class_and_whole_days_are_days():
    assert planned(reviews("Send")).step.roles.classes == "verdict"
    step = planned(reviews("Reply")).step
    assert (step.roles.classes, step.unit) == ("", "d")


def test_an_activity_without_starts_lasts_from_the_end_of_the_one_before():
    text = reviews("Reply")
    plan = planned(text)
    unfitted = Fits(plan, {})
    project, _ = add_process(
        *add_discovered(add_dataset(Project(), "log", table_of(text)), "1", unfitted)
    )
    assert project.input("Reply").distribution.moments().mean == pytest.approx(10.5)
