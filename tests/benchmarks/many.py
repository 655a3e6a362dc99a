"""Thirty columns fitted at once, beside scipy's `fit`; and the groups of a million rows."""

from dataclasses import replace

import numpy as np
from benchmarks.fitting import scipy_fits
from benchmarks.timing import median_seconds, seconds
from clinic_log import as_table, clinic_columns
from long_runs import report

from ogive.project.data.edits import add_dataset
from ogive.project.fitting.grouping import compare_groups, explanations
from ogive.project.fitting.many import add_fitted, fit_many
from ogive.project.state import DataLink, Project
from ogive.views.fitting.many.board import survey


def stations(size=300):
    rng = np.random.default_rng(1)
    shapes = (
        lambda: rng.gamma(4, 1.5, size),
        lambda: rng.lognormal(1.5, 0.5, size),
        lambda: 8 * rng.weibull(2, size),
        lambda: rng.exponential(5, size),
        lambda: rng.triangular(2, 5, 12, size),
    )
    return {f"Station {index + 1} cycle": shapes[index % 5]().round(3) for index in range(30)}


def make_inputs(columns):
    project = add_dataset(Project(), "stations", as_table(columns))
    wanted = survey(project.datasets[0]).wanted(project)
    assert len(add_fitted(project, fit_many(project, wanted)).inputs) == len(columns)


def main():
    columns = stations()
    ours = median_seconds(lambda: make_inputs(columns), 3)
    report("30 columns of 300 values, every family and the checks", ours, "s", at_most=3)
    theirs = seconds(lambda: [scipy_fits(values) for values in columns.values()])
    report("  scipy, twelve families", theirs, "s")

    table, link = as_table(clinic_columns(1_000_000)), DataLink("1", "Care (min)")
    explaining = seconds(lambda: explanations(table, link))
    report("A million rows: which of four columns explain a quantity", explaining, "s")
    comparing = seconds(lambda: compare_groups(replace(table), link, "Staff"))
    report("  comparing 40 groups", comparing, "s")


if __name__ == "__main__":
    main()
