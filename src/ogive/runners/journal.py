"""A file of finished runs, so that a study that is killed loses none."""

import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.progress import Progress
from ogive.core.simulation.simulator import Batch, Done, Runner
from ogive.runners.guest.watching import merge
from ogive.runners.home import home
from ogive.runners.loaded import changed, read_only


class Journal:
    """Wraps a runner. `key` must change with anything that a scenario's runs depend on."""

    def __init__(self, runner: Runner, key: str) -> None:
        self._runner, self._path = runner, journal_path(key)
        self._loaded: dict[str, str] = {}
        for line in self._lines():
            for name, digest in line.items() if isinstance(line, dict) else ():
                merge(self._loaded, name, digest)
        self._is_void = bool(changed(read_only(self._loaded)))
        """Whether its runs are of a model that has since been edited."""
        if self._is_void:
            forget(key)

    def run(self, batch: Batch, progress: Progress) -> Iterator[Done]:
        """`batch.runs` ascend."""
        waiting = np.ones(len(batch), dtype=bool)
        for runs, scenarios, outputs in self._records() if len(batch) and not self._is_void else ():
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
                kept = {name: values[same] for name, values in outputs.items()}
                yield Done(runs[same], kept, loaded=self._loaded)
        for done in self._runner.run(batch.part(waiting), progress):
            if done.loaded:
                self._write(dict(done.loaded))
            if done.outputs:
                self._append(done, batch.scenarios[np.searchsorted(batch.runs, done.runs)])
            yield done

    def _append(self, done: Done, scenarios: IntArray) -> None:
        record = [
            done.runs.tolist(),
            scenarios.tolist(),
            {name: values.tolist() for name, values in done.outputs.items()},
        ]
        self._write(record)

    def _write(self, record: Any) -> None:
        with suppress(OSError):  # a full disk must not stop the study itself
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._path.open("a", encoding="utf-8") as stream:
                stream.write("\n" + json.dumps(record))

    def _records(self) -> Iterator[tuple[IntArray, IntArray, dict[str, FloatArray]]]:
        for line in self._lines():
            if isinstance(line, list):
                runs, scenarios, outputs = line
                yield (
                    np.array(runs),
                    np.array(scenarios),
                    {name: np.array(values) for name, values in outputs.items()},
                )

    def _lines(self) -> Iterator[Any]:
        """A list is some runs, and a dictionary the files that they loaded."""
        with suppress(OSError), self._path.open(encoding="utf-8", errors="replace") as stream:
            for line in stream:
                with suppress(ValueError):  # the line that a kill cut short
                    yield json.loads(line)


def journal_path(key: str) -> Path:
    return home() / "runs" / f"{key}.jsonl"


def forget(key: str) -> None:
    with suppress(OSError):
        journal_path(key).unlink()
