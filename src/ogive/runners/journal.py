"""A file of finished runs, so that a study that is killed loses none."""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.progress import Progress
from ogive.core.simulation.simulator import Batch, Done, Runner
from ogive.runners.home import home


class Journal:
    """Wraps a runner. `key` must change with anything that a scenario's runs depend on."""

    def __init__(self, runner: Runner, key: str) -> None:
        self._runner, self._path = runner, journal_path(key)

    def run(self, batch: Batch, progress: Progress) -> Iterator[Done]:
        """`batch.runs` ascend."""
        waiting = np.ones(len(batch), dtype=bool)
        for runs, scenarios, outputs in self._records() if len(batch) else ():
            progress(0)
            places = np.minimum(np.searchsorted(batch.runs, runs), len(batch) - 1)
            same = (
                (batch.runs[places] == runs)
                & (batch.scenarios[places] == scenarios)
                & waiting[places]
            )
            same &= np.isfinite(list(outputs.values())).all(axis=0)
            waiting[places[same]] = False
            if same.any():
                yield Done(runs[same], {name: values[same] for name, values in outputs.items()})
        for done in self._runner.run(batch.part(waiting), progress):
            if done.outputs:
                self._append(done, batch.scenarios[np.searchsorted(batch.runs, done.runs)])
            yield done

    def _append(self, done: Done, scenarios: IntArray) -> None:
        record = [
            done.runs.tolist(),
            scenarios.tolist(),
            {name: values.tolist() for name, values in done.outputs.items()},
        ]
        with suppress(OSError):  # a full disk must not stop the study itself
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a", encoding="utf-8") as stream:
                stream.write("\n" + json.dumps(record))

    def _records(self) -> Iterator[tuple[IntArray, IntArray, dict[str, FloatArray]]]:
        with suppress(OSError), self._path.open(encoding="utf-8", errors="replace") as stream:
            for line in stream:
                with suppress(ValueError):  # the line that a kill cut short
                    runs, scenarios, outputs = json.loads(line)
                    yield (
                        np.array(runs),
                        np.array(scenarios),
                        {name: np.array(values) for name, values in outputs.items()},
                    )


def journal_path(key: str) -> Path:
    return home() / "runs" / f"{key}.jsonl"


def forget(key: str) -> None:
    with suppress(OSError):
        journal_path(key).unlink()
