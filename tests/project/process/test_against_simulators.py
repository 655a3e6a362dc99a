"""Processes without a closed form, beside Ciw and the exported SimPy script."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from processes import (
    CLINIC,
    CLINIC_CURVES,
    PRIORITY_CLINIC,
    categories,
    ciw_clinic,
    constant,
    exponential,
    one_station,
    project_of,
    replications,
    script_of,
)

from ogive import distribution
from ogive.core.arrivals.calendar import Calendar
from ogive.core.process.spec import Process, Route, Station, Team
from ogive.project import edits
from ogive.project.arrivals.edits import add_arrivals
from ogive.project.process.simpy_script import script_text
from ogive.project.state import Group, Project


def assert_alike(ours, theirs, name):
    error = np.hypot(*(np.std(each, ddof=1) / np.sqrt(len(each)) for each in (ours, theirs)))
    assert abs(np.mean(ours) - np.mean(theirs)) <= 3.5 * error < 0.4 * np.mean(ours), name


def exported(project, count):
    run = script_of(project)["Run"]
    return [run(seed).outputs() for seed in range(count)]


def test_the_clinic_agrees_with_ciw():
    project = project_of(PRIORITY_CLINIC, CLINIC_CURVES, {"cases": 2000})
    ours = replications(project, 100)
    runs = [ciw_clinic(9000, seed).get_all_records() for seed in range(14)]
    for node, station in ((1, "Triage"), (2, "Doctor"), (4, "Dressing")):
        for kind in ("routine", "urgent"):
            theirs = [
                np.mean(
                    [
                        each.waiting_time
                        for each in records
                        if (each.node, each.customer_class) == (node, kind)
                        and each.arrival_date > 1000
                    ]
                )
                for records in runs
            ]
            name = f"wait at {station}, class {kind}"
            assert_alike(ours[name], theirs, name)


def test_every_feature_agrees_with_the_exported_script():
    calendar = Calendar("day", opens=8, closes=18)
    project = add_arrivals(Project(), calendar=calendar, method="table", interval=5.0, rates=(5, 3))
    doctors = tuple(3 * (8 <= hour < 14) + 2 * (14 <= hour < 22) for hour in range(24))
    triage, doctor, lab, dressing = CLINIC.stations
    process = replace(
        CLINIC,
        arrivals="arrivals",
        batch_size="party",
        class_entries={"urgent": Route(only="Doctor")},
        stations=(
            replace(triage, patience="patience"),
            doctor,
            lab,
            replace(dressing, team="Nurses"),
        ),
        teams=(Team("Nurses"), Team("Doctors", doctors, by_priority=True)),
    )
    party = distribution("discrete", values=[1, 2], probabilities=[0.7, 0.3])
    curves = CLINIC_CURVES | {"party": party, "patience": exponential(0.5)}
    project = project_of(process, curves, {"days": 7}, project)
    project = edits.change_input(project, project.input("patience").id, unit="h")
    ours, theirs = replications(project, 100), exported(project, 28)
    shared = set(ours) & set(theirs[0])
    assert len(shared) >= 14 and {"share who give up", "utilisation at Doctor"} <= shared
    for name in sorted(shared):
        assert_alike(ours[name], [run[name] for run in theirs], name)


def test_the_script_repeats_a_fixed_run_exactly():
    hours = tuple(int(9 <= hour < 11) for hour in range(24))
    curves = {"gap": constant(60), "service": constant(50)}
    project = project_of(one_station(hours), curves, {"cases": 14, "warm-up cases": 2})
    ours, (theirs,) = replications(project, 1), exported(project, 1)
    for name in ("mean time in system", "90th percentile of time in system", "utilisation at Desk"):
        assert theirs[name] == pytest.approx(ours[name][0]), name


def test_the_script_keeps_a_cases_times_correlated():
    stations = (Station("A", "a", route=Route(only="B")), Station("B", "b"))
    curves = {"gap": exponential(1), "a": exponential(1), "b": exponential(1)}
    project = project_of(Process("gap", stations, entry=Route(only="A")), curves)
    group = Group("4", ("2", "3"), ((1, -0.9), (-0.9, 1)), "spearman")
    project = replace(project, vectors=(group,), ids_used=4)
    name = "90th percentile of time in system"
    ours = replications(project, 20)[name]
    assert_alike(ours, [run[name] for run in exported(project, 6)], name)
    assert ours.mean() < 3.4  # independent times give 3.89


def test_the_script_runs_by_itself_whatever_things_are_called(tmp_path):
    name = "é'''\"\"\"\n# THE INPUTS\nraise SystemExit(3) {x}"
    process = Process("gap", (Station(name, name, name),), (Team(name),), Route("first"))
    curves = {"gap": exponential(2), name: exponential(1), "first": categories({name: 1.0})}
    project = project_of(process, curves, {"cases": 50, "warm-up cases": 0})
    (path := tmp_path / "model.py").write_text(script_text(project), "utf-8")
    done = subprocess.run([sys.executable, "-X", "utf8", path], capture_output=True)
    assert done.returncode == 0 and b"mean time in system: " in done.stdout
