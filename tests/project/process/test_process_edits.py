from dataclasses import replace

import numpy as np
import pytest
from processes import JACKSON, JACKSON_CURVES, categories, exponential, project_of

from ogive.core.errors import OgiveError
from ogive.core.posterior.belief import Belief
from ogive.core.process.spec import LEAVES, Route
from ogive.core.uncertainty.records import Design
from ogive.formats.tables.events import visits
from ogive.formats.tables.table import Column, Table
from ogive.project import edits as project_edits
from ogive.project.decision.staffing import with_staffing_alternatives
from ogive.project.process import edits
from ogive.project.process.slots import ARRIVES, Slot, route_in, ways_of
from ogive.project.process.typed import rebalanced
from ogive.project.process.usual_loads import usual_loads
from ogive.project.simulation.binding import Machine
from ogive.project.simulation.edits import chosen, renamed
from ogive.project.state import DataLink, Dataset, Project
from ogive.project.uncertainty import studies

# The traffic equations give A a rate of 0.5 / 0.7, and B 0.6 of that.
LOADS = {"A": 5 / 7, "B": 4.5 / 7}


@pytest.fixture
def network():
    return project_of(JACKSON, JACKSON_CURVES)


def ways(project, station, kind=""):
    return ways_of(project, route_in(project.model.process, Slot("route", station, kind)))


def with_data_behind(project, name):
    return project_edits.change_input(project, project.input(name).id, data=DataLink("9", "next"))


def test_a_clinic_is_built_from_nothing_but_typing():
    project = edits.type_source(chosen(Project(), "process"), Slot("arrivals"), "10")
    project = edits.type_source(project, Slot("time", "Station"), "4 ± 2")
    project = edits.type_chance(project, Slot("route", "Station"), "Station", 0.2)
    project = edits.rename_station(project, "Station", "Doctor")
    assert project.names == ["Time between arrivals", "Time at Doctor", "After Doctor"]
    assert project.input("Time at Doctor").distribution.moments().variance == pytest.approx(4)
    assert usual_loads(project).teams == pytest.approx({"Doctor": 0.5})
    project = edits.choose_route(project, Slot("route", "Doctor"), Route())
    project = edits.change_process(project, unit="h")
    assert usual_loads(project).teams == pytest.approx({"Doctor": 0.4})
    assert "After Doctor" not in project.names


def test_typing_never_changes_an_input_that_the_user_made(network):
    project = edits.type_source(network, Slot("time", "B"), "1")
    assert project.input("b") == network.input("b")
    again = edits.type_source(project, Slot("time", "B"), "0,7")
    assert again.names == project.names
    assert usual_loads(again).teams["B"] == pytest.approx(0.3)


@pytest.mark.parametrize(
    ("slot", "text", "cause"),
    [
        (Slot("arrivals"), "0", "above 0"),
        (Slot("time", "A"), "-3", "above 0"),
        (Slot("time", "A"), "3 +- -1", "sd must"),
        (Slot("time", "A"), "soon", "not a number"),
        (Slot("batch size"), "2.5", "whole number"),
        (Slot("class mix"), "urgent 20, routine 30", "these make 50"),
        (Slot("class mix"), "a 50, a 50", "twice"),
        (Slot("class mix"), "urgent", "each class and its percentage"),
    ],
)
def test_what_cannot_be_meant_is_refused(network, slot, text, cause):
    with pytest.raises(OgiveError, match=cause):
        edits.type_source(network, slot, text)


def test_percentages_typed_in_turn_all_stand():
    found = {"A": 1.0}
    for place, chance in (("A", 0.5), ("B", 0.3), ("C", 0.2)):
        found = rebalanced(found, place, chance)
    assert found == {"A": 0.5, "B": 0.3, "C": 0.2}
    assert rebalanced(found, LEAVES, 0.1) == {"A": 0.4, "B": 0.3, "C": 0.2, LEAVES: 0.1}
    with pytest.raises(OgiveError, match="where the rest go"):
        rebalanced({LEAVES: 1.0}, LEAVES, 0.5)


def test_a_renamed_station_keeps_its_routes_and_its_decisions(network):
    project = edits.rename_station(with_staffing_alternatives(network), "B", " X-ray ")
    assert usual_loads(project).teams == pytest.approx({"A": LOADS["A"], "X-ray": LOADS["B"]})
    assert project.questions.alternatives == ({}, {"servers at A": 3}, {"servers at X-ray": 2})
    for taken in ("A", LEAVES, " "):
        with pytest.raises(OgiveError, match="name"):
            edits.rename_station(network, "B", taken)


def test_routes_from_data_are_not_rewritten(network):
    project = with_data_behind(network, "after A")
    with pytest.raises(OgiveError, match=r"cannot be renamed.*“after A”"):
        edits.rename_station(project, "B", "C")
    with pytest.raises(OgiveError, match=r"cannot be deleted.*“after A”"):
        edits.remove_station(project, "B")
    assert edits.rename_station(project, "A", "C").model.process.entry.only == "C"


def test_an_activity_of_the_log_keeps_its_name(network):
    activities = Column(visits.ACTIVITY, "text", np.zeros(2), labels=("A",))
    project = replace(
        network, datasets=(Dataset("log", "visits", Table((activities,), np.arange(2))),)
    )
    project = edits.change_process(project, log="log")
    with pytest.raises(OgiveError, match="checked against its log"):
        edits.rename_station(project, "A", "C")
    assert edits.rename_station(project, "B", "C").model.process.station("C")


def test_cases_go_on_past_a_deleted_station_as_their_class_did(network):
    project = edits.type_source(network, Slot("class mix"), "new 25, old 75")
    project = edits.choose_route(project, Slot("route", "B", "new"), Route())
    after = edits.remove_station(project, "B")
    assert ways(after, "A", "old") == pytest.approx({"Travel": 0.3, LEAVES: 0.7})
    assert ways(after, "A", "new") == {LEAVES: 1}
    assert usual_loads(after).teams == pytest.approx({"A": usual_loads(project).teams["A"]})


def test_a_station_goes_after_another_or_on_one_arrow(network):
    for before, load in (("", 5 / 7), ("B", 3 / 7)):
        project = edits.add_station(network, "New", "A", before)
        project = edits.type_source(project, Slot("time", "New"), "1")
        assert usual_loads(project).teams == pytest.approx(LOADS | {"New": load})
    assert ways(edits.add_station(network, "Door", ARRIVES), "Door") == {"A": 1}


def test_sharing_a_team_adds_the_loads(network):
    shared = edits.join_team(network, "B", "A")
    assert usual_loads(shared).teams == pytest.approx({"A": LOADS["A"] + LOADS["B"] / 2})
    assert usual_loads(edits.give_own_team(shared, "B")).teams == pytest.approx(LOADS)


def test_setting_the_servers_clears_their_override():
    project = project_of(JACKSON, JACKSON_CURVES, {"servers at A": 9, "cases": 50})
    assert edits.counts_of(project, project.model.process.team("A")) == (9,)
    project = edits.set_counts(project, "A", [0] * 12 + [8] * 12)
    assert project.model.decisions == {"cases": 50}
    assert usual_loads(project).teams["A"] == pytest.approx(LOADS["A"] / 2)
    with pytest.raises(OgiveError, match="never has a server"):
        edits.set_counts(project, "A", [0] * 24)


def test_the_first_guess_tells_arrivals_from_service():
    project = Project()
    for name, curve, unit in (
        ("kind", categories({"a": 1}), ""),
        ("weight", exponential(9), "kg"),
        ("repair", exponential(1), "h"),
        ("interarrival", exponential(120), "min"),
    ):
        project = project_edits.add_input(project, name, distribution=curve, unit=unit)
    assert usual_loads(chosen(project, "process")).teams == pytest.approx({"Station": 0.5})


def test_renaming_an_input_keeps_the_study_current():
    project = project_of(JACKSON, JACKSON_CURVES, {"cases": 100})
    key = project.input("a").id
    project = project_edits.change_input(project, key, belief=Belief("parametric", None, 50))
    project = replace(project, study=studies.run_study(project, Design(runs=60), None, Machine()))
    after = renamed(project, key, "zeal")
    assert studies.is_current(after.study, after)
    assert list(after.study.findings[0].shares) == ["zeal"]
    again = studies.run_study(after, Design(runs=60), None, Machine())
    assert again.findings[0].interval == after.study.findings[0].interval
