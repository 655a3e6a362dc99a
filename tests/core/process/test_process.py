import math
from dataclasses import replace

import numpy as np
import pytest
from processes import (
    JACKSON,
    JACKSON_CURVES,
    categories,
    constant,
    exponential,
    one_station,
    project_of,
    replications,
)
from scipy import stats

from ogive import OgiveError, distribution, open_project
from ogive.core.arrivals.calendar import Calendar
from ogive.core.process import events
from ogive.core.process.spec import LEAVES, Process, Route, Station, Team
from ogive.core.uncertainty.records import Design
from ogive.project import edits
from ogive.project.arrivals.edits import add_arrivals
from ogive.project.deletion import remove_input
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound, Machine
from ogive.project.state import Group, Project
from ogive.project.storage.archive import save_project
from ogive.project.uncertainty import studies

LONG = {"cases": 20_000, "warm-up cases": 500}


def assert_mean(values, truth):
    error = values.std(ddof=1) / math.sqrt(len(values))
    assert abs(values.mean() - truth) < 3.5 * error < 0.08 * truth


def erlang_c_wait(rate, mean, servers):
    load = rate * mean
    last = load**servers / math.factorial(servers) / (1 - load / servers)
    chance = last / (last + sum(load**k / math.factorial(k) for k in range(servers)))
    return chance * mean / (servers - load)


def test_a_jackson_network_with_a_loop_and_a_delay():
    project = project_of(JACKSON, JACKSON_CURVES, LONG)
    found, at_a = replications(project, 20), 1 / 0.7
    wait_a, wait_b = erlang_c_wait(at_a / 2, 2, 2), erlang_c_wait(0.3 * at_a, 1.5, 1)
    assert_mean(found["wait at A"], wait_a)
    assert_mean(found["wait at B"], wait_b)
    assert_mean(found["utilisation at A"], at_a / 2)
    assert_mean(found["mean time in system"], at_a * (wait_a + 2 + 0.6 * (wait_b + 1.5) + 0.3 * 4))
    bound = Bound.of(project)
    loads = bound.own.loads(posterior_of(bound.basis), bound.decisions)
    assert loads.stations == pytest.approx({"A": at_a / 2, "B": 0.45 * at_a})
    assert not loads.overloaded


def test_the_90th_percentile_of_an_mm1_queue():
    curves = {"gap": exponential(2), "service": exponential(1)}
    found = replications(project_of(one_station(), curves, LONG), 12)
    assert_mean(found["90th percentile of time in system"], 2 * math.log(10))


@pytest.mark.parametrize("first, second", [("a", "b"), ("b", "a")])
def test_priorities_follow_cobhams_formula(first, second):
    process = one_station(by_priority=True, class_times={"b": "long"})
    curves = {
        "gap": exponential(2),
        "service": distribution("uniform", low=0.5, high=1.5),
        "long": distribution("lognormal", mu=0.5, sigma=0.4),
        "mix": categories({"a": 0.6, "b": 0.4}),
    }
    process = replace(process, class_mix="mix", priority=(first,))
    found = replications(project_of(process, curves, LONG), 16)
    loads = {"a": 0.3, "b": 0.2 * math.exp(0.58)}
    residual = (0.3 * (1 + 1 / 12) + 0.2 * math.exp(1.32)) / 2
    wait = residual / (1 - loads[first])
    assert_mean(found[f"wait at Desk, class {first}"], wait)
    assert_mean(found[f"wait at Desk, class {second}"], wait / (1 - sum(loads.values())))
    assert_mean(found["utilisation at Desk, class b"], loads["b"])


def test_giving_up_follows_erlang_a():
    curves = {"gap": exponential(0.25), "service": exponential(1), "patience": exponential(2)}
    found = replications(project_of(one_station((3,), patience="patience"), curves, LONG), 12)
    present = np.arange(200)
    waiting = np.maximum(present - 3, 0)
    chances = np.append(1, np.cumprod(4 / (np.minimum(present, 3) + waiting / 2)[1:]))
    in_line = chances @ waiting / chances.sum()
    assert_mean(found["wait at Desk"], in_line / 4)
    assert_mean(found["share who give up"], in_line / 2 / 4)


def test_batches_follow_the_closed_form():
    curves = {"gap": exponential(5), "service": exponential(1), "size": constant(3)}
    process = replace(one_station(), batch_size="size")
    found = replications(project_of(process, curves, {"cases": 8000}), 12)
    assert_mean(found["mean time in system"], (3 + 1) / (2 * (1 - 0.6)))


def test_stations_that_share_a_server_take_turns():
    stations = (Station("A", "a", "Nurse", Route(only="B")), Station("B", "b", "Nurse"))
    process = Process("gap", stations, (Team("Nurse"),), Route(only="A"))
    curves = {"gap": constant(1), "a": constant(2), "b": constant(3)}
    project = project_of(process, curves, {"cases": 2, "warm-up cases": 0})
    (history,) = replications(project, 1, histories=True)
    assert (history.joined + history.waits).tolist() == [1, 5, 3, 8]
    assert history.times_in_system.tolist() == [7, 9]


def test_cases_wait_for_the_shift_and_a_service_outlasts_it():
    hours = tuple(int(9 <= hour < 11) for hour in range(24))
    curves = {"gap": constant(60), "service": constant(50)}
    project = project_of(one_station(hours), curves, {"cases": 4, "warm-up cases": 0})
    (history,) = replications(project, 1, histories=True)
    assert (history.joined + history.waits).tolist() == [540, 590, 640, 1440 + 540]
    more = replace(project.model, decisions={**project.model.decisions, "servers at Desk": 2})
    (history,) = replications(replace(project, model=more), 1, histories=True)
    assert (history.joined + history.waits).tolist() == [540, 540, 590, 590]


def test_an_arrival_process_and_inputs_in_other_units():
    calendar = Calendar("day", opens=8, closes=16)
    project = add_arrivals(
        Project(), calendar=calendar, method="table", interval=4.0, rates=(6.0, 12.0)
    )
    process = replace(one_station((3,)), arrivals="arrivals")
    project = project_of(process, {"service": exponential(300)}, project=project)
    project = edits.change_input(project, project.input("service").id, unit="s")
    bound = Bound.of(project)
    assert bound.decisions == {"servers at Desk": 3, "days": 7, "warm-up days": 1}
    assert bound.own.loads(posterior_of(bound.basis), bound.decisions).teams == pytest.approx(
        {"Desk": 72 * 5 / (3 * 480)}
    )
    assert_mean(replications(project, 60)["utilisation at Desk"], 0.25)
    histories = replications(project, 40, histories=True)
    assert_mean(np.array([history.counts.sum() for history in histories]), 7 * 72)
    hours = histories[0].arrivals / 60 % 24
    assert hours.min() >= 8 and hours.max() <= 16 and histories[0].arrivals.min() < 0


def test_a_cases_correlated_times_stay_correlated():
    stations = (Station("A", "a", route=Route(only="B")), Station("B", "b"))
    curves = {"gap": exponential(1), "a": exponential(1), "b": exponential(2)}
    project = project_of(Process("gap", stations, entry=Route(only="A")), curves)
    group = Group("4", ("2", "3"), ((1, 0.7), (0.7, 1)), "spearman")
    project = replace(project, vectors=(group,), ids_used=4)
    (history,) = replications(project, 1, histories=True)
    assert stats.spearmanr(history.times.reshape(-1, 2))[0] == pytest.approx(0.7, abs=0.05)


def test_staffings_are_compared_on_the_same_cases():
    few, many = (
        replications(project_of(JACKSON, JACKSON_CURVES, {"servers at A": n}), 1, histories=True)[0]
        for n in (2, 5)
    )
    assert (few.stations == many.stations).all() and (few.times == many.times).all()
    assert few.waits.sum() > many.waits.sum()


FAULTS = [
    (
        {},
        {"after A": categories({"B": 1.0}), "after B": categories({"Travel": 1.0})},
        "“A”, “B” and “Travel” never leave",
    ),
    ({}, {"after A": categories({"A": 0.99999, LEAVES: 0.00001})}, "pass “A” 100,000 times"),
    ({}, {"after B": categories({"C": 1.0})}, "go to “C” after “B”, but there is no such"),
    ({}, {"after B": exponential(1)}, "“after B” holds no categories"),
    ({}, {"b": categories({"x": 1.0})}, "“b” holds categories, so it cannot be the time"),
    ({"teams": (Team("A", (0,)), Team("B"))}, {}, "“A” never has a server"),
    ({"teams": (Team("A"),)}, {}, "“B” has no servers"),
    ({"teams": (Team("A", (1,) * 24), Team("B")), "unit": ""}, {}, "needs a unit of time"),
    ({"arrivals": ""}, {}, "Choose how cases arrive"),
    ({"entry": Route()}, {}, "Every case leaves at once"),
    ({"stations": JACKSON.stations * 2}, {}, "a name of its own"),
]


@pytest.mark.parametrize("changes, curves, words", FAULTS)
def test_a_fault_is_named_before_any_run(changes, curves, words):
    with pytest.raises(OgiveError, match=words):
        Bound.of(project_of(replace(JACKSON, **changes), JACKSON_CURVES | curves))


@pytest.mark.parametrize(
    "name, words", [("b", "“B” has no time"), ("after B", "where cases go after “B”")]
)
def test_a_deleted_input_is_missed(name, words):
    project = project_of(JACKSON, JACKSON_CURVES)
    with pytest.raises(OgiveError, match=words):
        Bound.of(remove_input(project, project.input(name).id))


def test_a_run_that_would_not_end_is_stopped():
    curves = {"gap": constant(1), "service": constant(1e12)}
    with pytest.raises(OgiveError, match="still waiting after centuries"):
        replications(project_of(one_station((1,) * 24), curves), 1)


def test_a_case_in_a_drawn_loop_without_a_way_out_still_ends():
    stations, lengths = events.walk(
        np.array([[[1.0, 1.0], [1.0, 1.0]]]), np.zeros(3, int), 10**6, np.random.default_rng(0)
    )
    assert lengths.tolist() == [1000] * 3 and not stations.any()


def test_a_study_names_an_overload_is_saved_and_goes_stale_with_the_process(tmp_path):
    project = project_of(JACKSON, JACKSON_CURVES, {"servers at A": 1, "cases": 100})
    study = studies.run_study(project, Design(runs=20), None, Machine())
    assert "cannot keep up at “A” (100%)" in study.caution
    assert (study.findings[0].output, study.findings[0].unit) == ("mean time in system", "min")
    save_project(replace(project, study=study), tmp_path / "p.ogive")
    opened = open_project(tmp_path / "p.ogive")
    assert opened.model == project.model and studies.is_current(opened.study, opened)
    other = replace(opened.model.process, teams=(Team("A", (2,), True), Team("B")))
    assert not studies.is_current(
        study, replace(opened, model=replace(opened.model, process=other))
    )
