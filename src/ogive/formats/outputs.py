"""The outputs that come back from the program that made an experiment's runs."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ogive.core.arrays import IntArray
from ogive.core.errors import OgiveError
from ogive.core.uncertainty.designs import seeds_of
from ogive.core.uncertainty.records import LARGEST_OUTPUT, Failure, Runs
from ogive.formats.experiments import MARK, Experiment
from ogive.formats.tables.table import Column, Table

_NAMELESS = re.compile(r"Column 1|Unnamed: 0")


def exported_columns(table: Table, experiment: Experiment) -> list[str]:
    """The table's columns that came from Ogive. They must hold what this experiment's did."""
    batch = experiment.batch
    scenarios = batch.scenarios[_runs_in(table, len(batch))].tolist()
    cells = [experiment.settings(scenario) for scenario in range(len(batch.picks))]
    headings = [MARK, *dict.fromkeys(heading for each in cells for heading in each)]
    headings += [f"{name}.family" for name in experiment.posterior.names]
    spellings = {_key(each.encode().decode("cp1252", "replace")): each for each in headings}
    spellings |= {_key(each): each for each in headings}
    found = []
    for column in table.columns:
        heading = column.name if column.name in headings else spellings.get(_key(column.name))
        if not heading:
            continue
        found.append(column.name)
        if re.search(r"[._]label\d+$", heading):  # spreadsheets turn labels into dates and numbers
            continue
        for place, scenario in enumerate(scenarios):
            wanted = experiment.mark if heading == MARK else cells[scenario].get(heading, "")
            if not _agrees(held := _cell(column, place), wanted):
                raise OgiveError(
                    f"The file is of another export: row {table.rows[place]} has “{held}” for "
                    f"“{heading}”, where this one has “{wanted}”. Import the right file, or "
                    "export the runs and make them again."
                )
    return found


def with_outputs(runs: Runs, table: Table, seed: int, exported: Sequence[str]) -> Runs:
    """Outputs are the columns that hold any number, other than the `exported` ones."""
    given = _runs_in(table, len(runs.scenarios))
    seeds = seeds_of(seed, given)
    if any((table[name] != seeds).any() for name in table.names if _key(name) == "seed"):
        raise OgiveError(
            "The file’s seeds are not this experiment’s. Export it again, or import the right file."
        )
    names = [
        column.name
        for column in table.columns
        if column.kind != "text"
        and not _numbers_the_rows(column)
        and column.name not in exported
        and _key(column.name) not in ("run", "seed")
        and (column.name in runs.outputs or not np.isnan(column.values).all())
    ]
    if not names:
        raise OgiveError("The file has no outputs: add a column of numbers for each.")
    outputs = {
        name: np.array(runs.outputs.get(name, np.full(len(runs.scenarios), np.nan)))
        for name in [*runs.outputs, *names]
    }
    for name in names:
        # A cell left empty in a later part must not wipe what an earlier one gave.
        usable = np.abs(table[name]) <= LARGEST_OUTPUT
        outputs[name][given[usable]] = table[name][usable]
    empty = np.isnan([outputs[name][given] for name in names]).any(axis=0)
    again = set(given.tolist())
    failures = [failure for failure in runs.failures if failure.run not in again]
    failures += (
        Failure(run, own, "its output is empty or no number")
        for run, own in zip(given[empty].tolist(), seeds[empty].tolist(), strict=True)
    )
    return replace(
        runs, outputs=outputs, failures=tuple(sorted(failures, key=lambda each: each.run))
    )


def _runs_in(table: Table, count: int) -> IntArray:
    """Counted from 0."""
    if not (name := next((name for name in table.names if _key(name) == "run"), None)):
        raise OgiveError("The file needs a column “run”, with the numbers from the exported table.")
    if (wrong := ~np.isin(table[name], np.arange(1, count + 1))).any():
        raise OgiveError(f"Row {table.rows[wrong][0]} is not one of the runs, 1 to {count:,}.")
    places, counts = np.unique(given := table[name].astype(np.int64) - 1, return_counts=True)
    if counts.max() > 1:
        raise OgiveError(f"Run {places[np.argmax(counts)] + 1} appears more than once.")
    return given


def _numbers_the_rows(column: Column) -> bool:
    """pandas and R put their own numbers for the rows first, without a heading."""
    values = column.values
    is_a_count = len(np.unique(values)) == len(values) and bool((values == values.round()).all())
    return is_a_count and bool(_NAMELESS.fullmatch(column.name))


def _key(heading: str) -> str:
    return heading.strip().lower().lstrip("'")


def _cell(column: Column, place: int) -> float | str:
    if math.isnan(value := float(column.values[place])):
        return ""
    return column.labels[int(value)] if column.kind == "text" else value


def _agrees(held: float | str, wanted: float | str) -> bool:
    """To the digits that a spreadsheet has kept."""
    if held == "":
        return True
    if isinstance(held, str) or isinstance(wanted, str):
        return held == wanted
    decimals = len(np.format_float_positional(held).partition(".")[2])
    return math.isclose(held, wanted, rel_tol=1e-4, abs_tol=0.51 * 10.0 ** -max(decimals, 2))
