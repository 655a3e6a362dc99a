"""A study's runs for another program to make, and the outputs that come back."""

import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ogive.core.arrays import IntArray
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.progress import Progress
from ogive.core.simulation.formula import identifier
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.simulation.simulator import Batch
from ogive.core.uncertainty.designs import seeds_of
from ogive.core.uncertainty.records import LARGEST_OUTPUT, Failure, Runs
from ogive.formats.atomic import replacing
from ogive.formats.parameters import Cells, as_cells, as_record
from ogive.formats.samples import inert, write_csv
from ogive.formats.tables.table import Column, Table

USUAL_VALUES = 1000
_MARK = "ogive experiment"


@dataclass(frozen=True, eq=False)
class Experiment:
    posterior: Posterior
    batch: Batch
    decisions: Sequence[str]
    mark: str
    """Tells its table from another export's, whose runs have the same numbers and seeds."""


def run_record(inputs: Inputs, variates: int) -> dict[str, Any]:
    """For an external command."""
    world = inputs.world
    return {
        "run": inputs.run,
        "seed": inputs.seed,
        "decisions": dict(inputs.decisions),
        "inputs": {name: as_record(curve) for name, curve in world.distributions.items()},
        "correlations": [
            {"names": group.names, "base": world.base(group).tolist()}
            if group.surface is None
            else {"names": group.names, "bezier": group.surface.tolist()}
            for group in world.posterior.groups
        ],
        "variates": {name: values.tolist() for name, values in inputs.sample(variates).items()},
        "arrivals": {name: inputs.arrivals(name).tolist() for name in world.posterior.flows},
    }


def values_a_run(posterior: Posterior, asked: int) -> int:
    """Parameters alone cannot describe inputs that are correlated or have no family."""
    if asked:
        return asked
    described = all(as_cells(posterior.member(name, 0)) for name in posterior.names)
    return 0 if described and not (posterior.groups or posterior.series) else USUAL_VALUES


def check_decisions(decisions: Sequence[str]) -> None:
    if taken := [name for name in decisions if name.strip().lower() in ("run", "seed", _MARK)]:
        raise OgiveError(f"The table has its own column “{taken[0]}”. Rename that decision.")


def write_experiment(path: Path, experiment: Experiment, variates: int, progress: Progress) -> None:
    """A row a run. With variates or arrivals, each run also gets files in a folder beside it."""
    check_decisions(experiment.decisions)
    variates = values_a_run(experiment.posterior, variates)
    rows = [row | {_MARK: experiment.mark} for row in _rows(path, experiment, variates, progress)]
    headings = [*dict.fromkeys(key for row in rows for key in row if key != _MARK), _MARK]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(inert, headings))
    writer.writerows([inert(str(row.get(key, ""))) for key in headings] for row in rows)
    # Excel garbles accents without a byte-order mark. Plain text needs none, and reads anywhere.
    encoding = "ascii" if text.getvalue().isascii() else "utf-8-sig"
    with replacing(path) as stream:
        stream.write(text.getvalue().encode(encoding))


def exported_columns(table: Table, experiment: Experiment) -> list[str]:
    """The table's columns that came from Ogive. They must hold what this experiment's did."""
    batch = experiment.batch
    scenarios = batch.scenarios[_runs_in(table, len(batch))].tolist()
    cells = [_settings(experiment, scenario) for scenario in range(len(batch.picks))]
    headings = [_MARK, *dict.fromkeys(heading for each in cells for heading in each)]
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
            wanted = experiment.mark if heading == _MARK else cells[scenario].get(heading, "")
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


def _settings(experiment: Experiment, scenario: int) -> Cells:
    """A scenario's decisions and parameters, by heading."""
    batch = experiment.batch
    cells: Cells = dict(zip(experiment.decisions, batch.decisions[scenario].tolist(), strict=True))
    world = World(experiment.posterior, batch.picks[scenario].tolist())
    for name, curve in world.distributions.items():
        cells |= {f"{name}.{key}": cell for key, cell in (as_cells(curve) or {}).items()}
    return cells


def _rows(
    path: Path, experiment: Experiment, variates: int, progress: Progress
) -> Iterator[dict[str, Any]]:
    posterior, batch = experiment.posterior, experiment.batch
    folder = path.with_name(f"{path.stem} variates")
    if variates or posterior.flows:
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise OgiveError(f"Cannot make the folder {folder}: {error.strerror}.") from error
    for run, seed, scenario in zip(
        batch.runs.tolist(), batch.seeds.tolist(), batch.scenarios.tolist(), strict=True
    ):
        progress(run / len(batch))
        inputs = Inputs(
            World(posterior, batch.picks[scenario].tolist()), {}, np.random.default_rng(seed)
        )
        row: dict[str, Any] = {"run": run + 1, "seed": seed, **_settings(experiment, scenario)}
        tables = {"variates": inputs.sample(variates)} if variates and posterior.names else {}
        tables |= {
            f"{index + 1}_{identifier(name)}": {name: inputs.arrivals(name)}
            for index, name in enumerate(posterior.flows)
        }
        for key, columns in tables.items():
            row[f"{key} file"] = f"{folder.name}/{key}_{run + 1}.csv"
            write_csv(
                path.parent / row[f"{key} file"],
                list(columns),
                [np.column_stack(list(columns.values()))],
            )
        yield row
