"""The built-in process on one core, beside Ciw and SimPy on the same clinic, and a whole study."""

import time
from dataclasses import replace

import numpy as np
from long_runs import report
from processes import (
    CLINIC,
    CLINIC_CURVES,
    PRIORITY_CLINIC,
    ciw_clinic,
    project_of,
    replications,
    script_of,
)

from ogive.core.uncertainty.records import Design
from ogive.formats.tables.table import Column, Table
from ogive.project import edits
from ogive.project.arrivals.settings import add_from_data
from ogive.project.data.edits import add_dataset
from ogive.project.simulation.binding import Machine
from ogive.project.state import DataLink, Project
from ogive.project.uncertainty import studies

CASES = 20_000
MONDAY = 4 * 86_400


def timed(work):
    began = time.process_time()
    return work(), time.process_time() - began


def services_a_second():
    project = project_of(PRIORITY_CLINIC, CLINIC_CURVES, {"cases": CASES, "warm-up cases": 0})
    services = np.mean([len(each.times) for each in replications(project, 5, histories=True)])
    ours = 50 * services / timed(lambda: replications(project, 50))[1]
    simulation, seconds = timed(lambda: ciw_clinic(10 * CASES, 1))
    ciw = len(simulation.get_all_records()) / seconds
    script = script_of(project)
    run, seconds = timed(lambda: script["Run"](1))
    simpy = sum(map(len, run.services.values())) / seconds
    report("services a second, with sampling and outputs", ours / 1e6, "million", at_least=2)
    report("  times Ciw", ours / ciw, at_least=50)
    report("  times the exported SimPy script", ours / simpy, at_least=50)


def clinic_from_data():
    """Every input has 2,000 values, and the arrivals are 100 a day for 20 days."""
    rng, rows = np.random.default_rng(1), np.arange(2000)
    curves = {name: curve for name, curve in CLINIC_CURVES.items() if name != "gap"}
    columns = [Column("at", "timestamp", MONDAY + np.sort(rng.uniform(0, 20 * 86_400, len(rows))))]
    for name, curve in curves.items():
        values, labels = curve.sample(len(rows), rng), curve.parameters.get("labels", ())
        if labels:
            columns.append(Column(name, "text", values - 1, labels))
        else:
            columns.append(Column(name, "number", values))
    project = add_dataset(Project(), "log", Table(tuple(columns), rows + 2))
    for name, curve in curves.items():
        project = edits.add_input(project, name, distribution=curve, data=DataLink("1", name))
    project = add_from_data(project, "1", "at", None)
    process = replace(CLINIC, arrivals=project.arrivals[0].name)
    return project_of(process, {}, {"days": 7}, project)


def main():
    services_a_second()
    project = clinic_from_data()
    study, seconds = timed(lambda: studies.run_study(project, Design(), None, Machine()))
    name = f"a study of 2,000 weeks of 700 cases, with {len(study.findings)} outputs"
    report(name, seconds, "s", at_most=10)


if __name__ == "__main__":
    main()
