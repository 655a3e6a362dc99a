"""A study's runs for another program to make."""

import csv
import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.progress import Progress
from ogive.core.simulation.formula import identifier
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.simulation.simulator import Batch
from ogive.formats.atomic import replacing
from ogive.formats.parameters import Cells, as_cells, as_record
from ogive.formats.samples import inert, write_csv

USUAL_VALUES = 1000
MARK = "ogive experiment"


@dataclass(frozen=True, eq=False)
class Experiment:
    posterior: Posterior
    batch: Batch
    decisions: Sequence[str]
    mark: str
    """Tells its table from another export's, whose runs have the same numbers and seeds."""

    def settings(self, scenario: int) -> Cells:
        """A scenario's decisions and parameters, by heading."""
        batch = self.batch
        cells: Cells = dict(zip(self.decisions, batch.decisions[scenario].tolist(), strict=True))
        world = World(self.posterior, batch.picks[scenario].tolist())
        for name, curve in world.distributions.items():
            cells |= {f"{name}.{key}": cell for key, cell in (as_cells(curve) or {}).items()}
        return cells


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
    if taken := [name for name in decisions if name.strip().lower() in ("run", "seed", MARK)]:
        raise OgiveError(f"The table has its own column “{taken[0]}”. Rename that decision.")


def write_experiment(path: Path, experiment: Experiment, variates: int, progress: Progress) -> None:
    """A row a run. With variates or arrivals, each run also gets files in a folder beside it."""
    check_decisions(experiment.decisions)
    variates = values_a_run(experiment.posterior, variates)
    rows = [row | {MARK: experiment.mark} for row in _rows(path, experiment, variates, progress)]
    headings = [*dict.fromkeys(key for row in rows for key in row if key != MARK), MARK]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(map(inert, headings))
    writer.writerows([inert(str(row.get(key, ""))) for key in headings] for row in rows)
    # Excel garbles accents without a byte-order mark. Plain text needs none, and reads anywhere.
    encoding = "ascii" if text.getvalue().isascii() else "utf-8-sig"
    with replacing(path) as stream:
        stream.write(text.getvalue().encode(encoding))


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
        row: dict[str, Any] = {"run": run + 1, "seed": seed, **experiment.settings(scenario)}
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
