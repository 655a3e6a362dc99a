"""What Fit many finds in a table, proposes and says."""

from dataclasses import replace

import numpy as np
import pytest
from clinic_log import as_table, clinic_columns

import ogive
from ogive.formats.tables.derive import with_difference
from ogive.project.data.edits import add_dataset
from ogive.project.fitting.grouping import compare_groups, explanations
from ogive.project.fitting.many import add_fitted, fit_many
from ogive.project.fitting.planning import pooled, separated
from ogive.project.state import DataLink, Project
from ogive.views.fitting.many import advice, sentences, side_by_side
from ogive.views.fitting.many.board import survey

COLUMNS = clinic_columns()


def opened(columns, links=()):
    project = add_dataset(Project(), "clinic", as_table(columns))
    board = survey(replace(project.datasets[0], links=links))
    return project, looked(board)


def looked(board):
    board.looks.update({key: board.look_at(*key) for key in board.unseen("")})
    return board


def test_the_default_is_an_input_for_each_pool_of_each_usable_column():
    project, board = opened(COLUMNS)
    assert board.refused == ["Visit"]
    assert [(each.name, each.unit) for each in board.wanted(project)] == [
        ("Class", ""),
        ("Shift", ""),
        ("Staff", ""),
        ("Route (Class 1)", ""),
        ("Route (Class 2, 3)", ""),
        ("Care (Class 1)", "min"),
        ("Care (Class 2, 3)", "min"),
        ("Check (Shift Day, Evening)", ""),
        ("Check (Shift Night)", ""),
    ]


def test_ids_many_levels_and_echoes_explain_nothing():
    found = {e.column: e for e in explanations(as_table(COLUMNS), DataLink("1", "Care (min)"))}
    assert next(iter(found)) == "Class"
    assert set(found) == {"Class", "Shift", "Staff", "Route"}
    assert [name for name, each in found.items() if each.matters] == ["Class"]
    assert found["Route"].through == "Class"
    assert found["Staff"].explained < 0.02


def test_numbered_people_are_categories_and_small_amounts_are_not():
    rng = np.random.default_rng(1)
    numbers = {"Resource": (10_000, 10_050), "Qty bad": (0, 4), "Wait": (0, 9), "Line": (1, 4)}
    project, board = opened({name: rng.integers(*ends, 400) for name, ends in numbers.items()})
    assert board.splitters == ["Resource", "Line"]
    assert [each.name for each in board.wanted(project) if each.tabulated] == ["Resource"]


def test_two_causes_both_matter():
    both = COLUMNS["Care (min)"] * np.where(COLUMNS["Shift"] == "Night", 1.4, 1)
    found = explanations(as_table({**COLUMNS, "Both": both}), DataLink("1", "Both"))
    assert [each.column for each in found if each.matters] == ["Class", "Shift"]


def test_a_class_mix_and_routing_are_the_observed_shares():
    project, board = opened(COLUMNS)
    board.tick(["Shift", "Staff", "Care (min)", "Check"], False)
    project = add_fitted(project, fit_many(project, board.wanted(project)))
    kind, route = COLUMNS["Class"], COLUMNS["Route"]
    mix = project.input("Class").distribution
    assert mix.pdf([1, 2, 3]) == pytest.approx(np.bincount(kind)[1:] / len(kind))
    to_lab = project.input("Route (Class 1)").distribution.pdf(2)
    assert to_lab == pytest.approx(np.mean(route[kind == 1] == "Lab"))
    assert board.wanted(project) == []
    assert board.row("Route", project) == ["Route", "Class", "made"]


def test_a_class_that_always_goes_one_way_still_gets_its_routing():
    project, board = opened({"Class": ["a"] * 3 + ["b"] * 60, "Route": ["x"] * 33 + ["y"] * 30})
    board.split(["Route"], "Class")
    looked(board).set_pools("Route", (("a",), ("b",)))
    assert [each.failure for each in fit_many(project, board.wanted(project))] == [""] * 3


def test_pools_can_be_changed():
    order = ["a", "b", "c", "d"]
    assert pooled((("a", "b"), ("c",), ("d",)), ["d", "b"], order) == (("a",), ("b", "d"), ("c",))
    assert separated((("a", "b", "c"), ("d",)), ["b"], order) == (("a", "c"), ("b",), ("d",))


def test_the_table_of_groups_has_their_own_figures():
    _, board = opened(COLUMNS)
    night = COLUMNS["Check"][COLUMNS["Shift"] == "Night"]
    name, partners, *figures = side_by_side.rows(board.look("Check"), board.pools("Check"))[2]
    assert (name, partners) == ("Night", "–")
    expected = len(night), np.median(night), night.mean(), night.std(ddof=1)
    assert list(map(float, figures)) == pytest.approx(expected, abs=0.005)


def test_small_groups_and_rows_without_a_group_are_pointed_out():
    rng = np.random.default_rng(1)
    line = np.repeat([1, 2, np.nan], [20, 12, 3])
    project, board = opened({"Line": line, "Time": rng.gamma(3, 2, 35)})
    board.split(["Time"], "Line")
    assert advice.answer(board, "Time", looked(board).look("Time"))[0] == "Too few values to tell"
    message = advice.advice(board, "Time", project, print)
    assert message.level == "warning"
    assert "1 and 2 have fewer than 100 values" in message.text
    assert "3 values have no Line" in message.text


def test_counts_weigh_as_repeated_rows_do():
    tally = {"Line": [1, 1, 2, 2], "Size": [1, 2, 1, 2], "Seen": [40, 10, 20, 30]}
    rows = {name: np.repeat(tally[name], tally["Seen"]) for name in ("Line", "Size")}
    weighed = compare_groups(as_table(tally), DataLink("1", "Size", "Seen"), "Line")
    assert weighed == compare_groups(as_table(rows), DataLink("1", "Size"), "Line")
    assert weighed.differ


def test_censored_groups_are_kept_apart_and_not_tested():
    link = DataLink("1", "Check", flag="Cut")
    project, board = opened({**COLUMNS, "Cut": COLUMNS["Check"] > 8}, (link,))
    assert not board.is_ticked("Cut", project)
    board.split(["Check"], "Shift")
    assert looked(board).pools("Check") == (("Day",), ("Evening",), ("Night",))
    assert advice.answer(board, "Check", board.look("Check"))[2] == sentences.UNTESTED


def test_the_emergency_department_has_the_groups_that_it_was_made_with(reference_data):
    table = ogive.read_table(reference_data / "logs" / "ed_march.xlsx")
    for name in ("Treatment", "Triage"):
        table = with_difference(table, f"{name} end", f"{name} start", name, "min")
    board = looked(survey(add_dataset(Project(), "March", table).datasets[0]))
    assert {name: board.by(name) for name in board.entries if board.by(name)} == {
        "Route": "Acuity",
        "Disposition": "Acuity",
        "Treatment": "Acuity",
        "Triage": "Shift",
    }
    assert board.pools("Treatment") == tuple(zip("12345", strict=True))
    assert board.pools("Triage") == (("Day", "Evening"), ("Night",))
    assert not compare_groups(table, DataLink("1", "Triage"), "Staff").differ
