"""Making runs of a model. A run depends on its seed, picks and decisions, and on nothing else."""

import math
import time
import traceback
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from ogive.core.arguments import plain
from ogive.core.arrays import FloatArray, IntArray
from ogive.core.errors import Cancelled, OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.progress import Progress
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.uncertainty.records import LARGEST_OUTPUT, Failure

Model = Callable[[Inputs, np.random.Generator], Any]
"""One replication: a number, or numbers by name."""
_BATCH_SECONDS, _LARGEST_BATCH = 0.05, 5000


@dataclass(frozen=True, eq=False)
class Batch:
    """Runs to make. Each has a scenario, which is a row of `picks` and of `decisions`."""

    runs: IntArray
    seeds: IntArray
    scenarios: IntArray
    picks: IntArray
    decisions: FloatArray

    def __len__(self) -> int:
        return len(self.runs)

    def part(self, chosen: Any) -> "Batch":
        """With only the scenarios that it needs, so that it is cheap to send."""
        used, scenarios = np.unique(self.scenarios[chosen], return_inverse=True)
        return Batch(
            self.runs[chosen], self.seeds[chosen], scenarios, self.picks[used], self.decisions[used]
        )


@dataclass(frozen=True, eq=False)
class Done:
    runs: IntArray
    outputs: Mapping[str, FloatArray]
    """NaN for a run that failed."""
    failures: tuple[Failure, ...] = ()
    seconds: float = 0.0
    loaded: Mapping[str, str] = field(default_factory=dict)
    """Digests of the user's files that these runs were the first of their worker's to load."""

    @property
    def next_size(self) -> int:
        """How many runs make a batch that is short enough to cancel, yet worth sending."""
        return int(
            np.clip(
                len(self.runs) * _BATCH_SECONDS / max(self.seconds, 1e-6),
                1,
                min(_LARGEST_BATCH, 8 * len(self.runs)),
            )
        )


class Runner(Protocol):
    def run(self, batch: Batch, progress: Progress) -> Iterator[Done]:
        """Results in any order. `progress` is called often, to give a chance to cancel."""


@dataclass(frozen=True, eq=False)
class Simulator:
    """As a `Runner`, it makes the runs in this thread."""

    posterior: Posterior
    model: Model
    decisions: tuple[str, ...] = ()
    raises: bool = False
    """Whether a failure is raised, with the model's own traceback, and not recorded."""

    def run(self, batch: Batch, progress: Progress) -> Iterator[Done]:
        start, size = 0, 1
        while start < len(batch):
            progress(0)
            yield (done := self.make(batch.part(slice(start, start + size))))
            start, size = start + size, done.next_size

    def make(self, batch: Batch, starting: Callable[[int], None] = lambda place: None) -> Done:
        outputs: dict[str, FloatArray] = {}
        failures, current, began = [], -1, time.perf_counter()
        for place, (run, seed, scenario) in enumerate(
            zip(batch.runs.tolist(), batch.seeds.tolist(), batch.scenarios.tolist(), strict=True)
        ):
            starting(place)
            try:
                if scenario != current:
                    world = World(self.posterior, batch.picks[scenario].tolist())
                    decisions = dict(
                        zip(self.decisions, batch.decisions[scenario].tolist(), strict=True)
                    )
                    current = scenario
                rng = np.random.default_rng(seed)
                for name, value in _named(
                    self.model(Inputs(world, decisions, rng, run + 1, seed), rng)
                ).items():
                    if name not in outputs:
                        outputs[name] = np.full(len(batch), np.nan)
                    outputs[name][place] = value
            except Cancelled:
                raise
            except (Exception, SystemExit) as error:
                failures.append(Failure(run, seed, _described(error)))
                if self.raises:
                    raise OgiveError(str(failures[-1])) from error
        return Done(batch.runs, outputs, tuple(failures), time.perf_counter() - began)


def _named(result: Any) -> dict[str, float]:
    given = result if isinstance(result, dict) else {"output": result}
    try:
        found = {str(name): float(plain(value, name)) for name, value in given.items()}
    except (TypeError, ValueError):
        found = {}
    if not found:
        raise OgiveError(f"it returned {result!r:.60}, not a number or a dictionary of numbers")
    for name, value in found.items():
        if not math.isfinite(value):
            raise OgiveError(f"“{name}” came out as {value}")
        if abs(value) > LARGEST_OUTPUT:
            raise OgiveError(f"“{name}” came out as {value:.3g}, which is too large to summarise")
    return found


def _described(error: BaseException) -> str:
    if isinstance(error, OgiveError):
        return str(error).rstrip(".")
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if "site-packages" not in frame.filename
        and not Path(frame.filename).is_relative_to(Path(__file__).parents[2])
    ]
    where = f", at line {frames[-1].lineno} of {Path(frames[-1].filename).name}" if frames else ""
    return f"{type(error).__name__}: {error}"[:300] + where
