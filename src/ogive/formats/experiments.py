"""A study's runs for another program to make, and the outputs that come back."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.progress import Progress
from ogive.core.simulation.formula import identifier
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.simulation.simulator import Batch
from ogive.core.uncertainty.designs import seeds_of
from ogive.core.uncertainty.records import LARGEST_OUTPUT, Failure, Runs
from ogive.formats.atomic import replacing
from ogive.formats.parameters import as_cells, as_record
from ogive.formats.samples import inert, write_csv
from ogive.formats.tables.table import Table

USUAL_VALUES = 1000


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


def write_experiment(
    path: Path,
    posterior: Posterior,
    batch: Batch,
    decisions: Sequence[str],
    variates: int,
    progress: Progress,
) -> None:
    """A row a run. With variates or arrivals, each run also gets files in a folder beside it."""
    variates = values_a_run(posterior, variates)
    if taken := [name for name in decisions if name.strip().lower() in ("run", "seed")]:
        raise OgiveError(f"The table has its own column “{taken[0]}”. Rename that decision.")
    rows = list(_rows(path, posterior, batch, decisions, variates, progress))
    headings = list(dict.fromkeys(key for row in rows for key in row))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(inert, headings))
    writer.writerows([inert(str(row.get(key, ""))) for key in headings] for row in rows)
    with replacing(path) as stream:
        stream.write(text.getvalue().encode())


def with_outputs(runs: Runs, table: Table, seed: int, exported: Sequence[str]) -> Runs:
    """Outputs are the columns of numbers, other than `exported` names and their parameters."""
    by_name = {name.strip().lower(): name for name in table.names}
    if "run" not in by_name:
        raise OgiveError("The file needs a column “run”, with the numbers from the exported table.")
    numbers = table[by_name["run"]]
    if (wrong := ~np.isin(numbers, np.arange(1, len(runs.scenarios) + 1))).any():
        raise OgiveError(
            f"Row {table.rows[wrong][0]} is not one of the runs, 1 to {len(runs.scenarios):,}."
        )
    places, counts = np.unique(given := numbers.astype(np.int64) - 1, return_counts=True)
    if counts.max() > 1:
        raise OgiveError(f"Run {places[np.argmax(counts)] + 1} appears more than once.")
    seeds = seeds_of(seed, given)
    if "seed" in by_name and (table[by_name["seed"]] != seeds).any():
        raise OgiveError(
            "The file’s seeds are not this experiment’s. Export it again, or import the right file."
        )
    ours = {"run", "seed", *(name.lower() for name in exported)}
    names = [
        c.name
        for c in table.columns
        if c.kind != "text"
        and c.name.strip().lower().lstrip("'") not in ours
        and c.name.lower().lstrip("'").rpartition(".")[0] not in ours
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


def _rows(
    path: Path,
    posterior: Posterior,
    batch: Batch,
    decisions: Sequence[str],
    variates: int,
    progress: Progress,
) -> Iterator[dict[str, Any]]:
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
        row: dict[str, Any] = {
            "run": run + 1,
            "seed": seed,
            **dict(zip(decisions, batch.decisions[scenario].tolist(), strict=True)),
        }
        for name, curve in inputs.distributions.items():
            row |= {f"{name}.{key}": cell for key, cell in (as_cells(curve) or {}).items()}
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
