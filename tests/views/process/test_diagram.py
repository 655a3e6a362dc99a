from dataclasses import replace
from itertools import combinations, permutations
from xml.etree import ElementTree

import numpy as np
import pytest
from processes import JACKSON, JACKSON_CURVES, categories, exponential, project_of

from ogive.core.posterior.belief import Belief
from ogive.core.process.spec import LEAVES, Process, Route, Station, Team
from ogive.core.uncertainty.records import Design
from ogive.project.deletion import remove_input
from ogive.project.edits import change_input
from ogive.project.process import edits
from ogive.project.process.slots import ARRIVES, Slot
from ogive.project.simulation.binding import Machine
from ogive.project.uncertainty import studies
from ogive.views.process.arrows import Box, along, distance_to
from ogive.views.process.card import own_times
from ogive.views.process.diagram import Pick, diagram_of
from ogive.views.process.standing import Result, Standing
from ogive.views.process.states import words_of
from ogive.views.process.svg import process_svg
from ogive.views.report.page import WIDTH, Picture, pieces
from ogive.views.report.svg import svg_size


@pytest.fixture
def network():
    return project_of(JACKSON, JACKSON_CURVES, {"cases": 100})


def tangle(count):
    rng, names = np.random.default_rng(count), [f"S{place}" for place in range(count)]
    curves = {"gap": exponential(99), "time": exponential(1)}
    for name in names:
        places = [*rng.choice(names, 6, replace=False).tolist(), LEAVES]
        curves[f"after {name}"] = categories(dict(zip(places, rng.dirichlet([1] * 7), strict=True)))
    stations = tuple(Station(name, "time", name, Route(f"after {name}")) for name in names)
    return project_of(Process("gap", stations, tuple(map(Team, names)), Route(only="S0")), curves)


def test_stations_stand_in_order_with_their_loads_and_chances(network):
    diagram = diagram_of(Standing.of(network))
    assert [node.name for node in diagram.nodes] == [ARRIVES, "A", "B", "Travel", LEAVES]
    assert diagram.node("A").details == ["2 servers", "load 71%"]
    labels = {(arrow.way.source, arrow.way.target): arrow.label for arrow in diagram.arrows}
    assert (labels["A", "B"], labels["A", LEAVES], labels["Travel", "A"]) == ("60%", "40%", "")
    for arrow in diagram.arrows:
        assert diagram.at(along(arrow.path, 0.5)) == Pick(arrow.way.source, arrow.way.target)


@pytest.mark.parametrize("count", [6, 25])
def test_no_arrow_crosses_a_station_however_tangled(count):
    standing = Standing.of(tangle(count))
    diagram = diagram_of(standing, part="S3")
    boxes = [node.box for node in diagram.nodes]
    assert not any(one.holds(other.centre) for one, other in combinations(boxes, 2))
    assert diagram.size[0] < 1400
    insides = [Box(box.left + 1, box.top + 1, box.width - 2, box.height - 2) for box in boxes]
    for arrow in diagram.arrows:
        for point in (along(arrow.path, share) for share in np.linspace(0, 1, 30)):
            assert Box(0, 0, *diagram.size).holds(point)
            assert not any(box.holds(point) for box in insides)
    assert len(diagram.arrows) < len(standing.flows.ways)
    assert f"of {7 * count + 1} arrows" in diagram.note
    assert sum(arrow.way.source == "S3" for arrow in diagram.arrows) == 7


def test_a_label_keeps_off_the_arrows_that_cross_its_own():
    curves = {"gap": exponential(9), "time": exponential(1)}
    curves["next"] = categories({LEAVES: 0.6, "Dress": 0.22, "Scan": 0.18})
    routes = {"See": Route("next"), "Dress": Route(only=LEAVES), "Scan": Route(only="See")}
    stations = tuple(Station(name, "time", "", route) for name, route in routes.items())
    project = project_of(Process("gap", stations, (), Route(only="See")), curves)
    arrows = diagram_of(Standing.of(project)).arrows
    assert sorted(arrow.label for arrow in arrows if arrow.label) == ["18%", "22%", "60%"]
    for arrow, other in permutations(arrows, 2):
        assert not arrow.label or distance_to(other.path, arrow.label_at) >= 10


def test_a_station_that_cannot_keep_up_is_named(network):
    standing = Standing.of(edits.set_counts(network, "A", [1]))
    assert diagram_of(standing).node("A").details[1] == "143%: can’t keep up"
    words = words_of(standing, None)
    assert "cannot keep up at “A” (load 143%)" in words.sentence
    assert (words.gist.value, words.level) == ("A cannot keep up", "warning")


def test_a_fault_is_shown_at_its_station(network):
    for project, faulty in (
        (remove_input(network, network.input("b").id), ["B"]),
        (remove_input(network, network.input("gap").id), [ARRIVES]),
        (remove_input(network, network.input("after B").id), ["B"]),
        (edits.choose_route(network, Slot("route", "Travel"), Route(only="Travel")), ["Travel"]),
    ):
        standing = Standing.of(project)
        assert [node.name for node in diagram_of(standing).nodes if node.tone == "bad"] == faulty
        assert words_of(standing, None).sentence == standing.fault != ""
    assert len(diagram_of(Standing.of(project_of(Process(), {}))).nodes) == 2


def test_a_station_has_the_shares_of_its_inputs_until_they_are_stale(network):
    network = edits.type_source(network, Slot("patience", "A"), "5")
    for name in ("gap", "a", "Patience at A"):
        key = network.input(name).id
        network = change_input(network, key, belief=Belief("parametric", None, 40))
    study = studies.run_study(network, Design(runs=400), None, Machine())
    project, found = replace(network, study=study), study.findings[0]
    diagram = diagram_of(Standing.of(project), Result.of(project, study))
    expected = found.explained * (found.shares["a"] + found.shares["Patience at A"])
    assert diagram.node("A").share == pytest.approx(expected)
    assert diagram.node("B").share is None
    shares = {"a": 0.68, "Patience at A": 0.07, "gap": 0.25}
    sure = replace(found, shares=shares, share_errors=dict.fromkeys(shares, 0.01), explained=1.0)
    known = Result(study, sure, False)
    assert diagram_of(Standing.of(project), known).note == (
        "The 75% at A is 68% from “a” and 7% from “Patience at A”."
    )
    vague = replace(sure, share_errors=dict.fromkeys(shares, 0.2), explained=0.6)
    note = diagram_of(Standing.of(project), Result(study, vague, False)).note
    assert "no input is clearly most to blame. 40% cannot be laid" in note
    assert f"{expected:.0%} of uncertainty" in process_svg(project)
    assert f"was {expected:.0%}" in process_svg(edits.set_counts(project, "B", [2]))


def test_a_name_stays_text_in_the_picture(network):
    picture = ElementTree.fromstring(process_svg(edits.rename_station(network, "B", "<b>&\x07x")))
    assert "<b>& x" in [each.text for each in picture.iter()]


def test_a_time_that_no_class_takes_is_not_offered_for_editing(network):
    project = edits.type_source(network, Slot("class mix"), "new 30, old 70")
    notes = []
    for kind in ("new", "old"):
        project = edits.type_source(project, Slot("time", "A", kind), "1")
        process = project.model.process
        notes.append(own_times(project, process, process.station("A")))
    assert not notes[0] and notes[1].startswith("Each class has its own time")


def test_an_interval_from_typed_inputs_says_what_it_takes_for_granted(network):
    study = studies.run_study(network, Design(runs=20), None, Machine())
    words = words_of(Standing.of(network), Result.of(network, study))
    assert words.gist.qualifier.endswith("if the inputs are exactly right")


def test_a_wide_diagram_is_shrunk_to_the_report_s_page():
    svg = process_svg(tangle(25))
    [[printed]] = pieces(Picture(svg))
    assert svg_size(svg)[0] > WIDTH >= svg_size(printed)[0]
    assert "S24" in [each.text for each in ElementTree.fromstring(printed).iter()]
