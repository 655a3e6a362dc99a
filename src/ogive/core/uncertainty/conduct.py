"""Carrying a study's runs through, from wherever it stands."""

import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.progress import Progress, no_progress
from ogive.core.simulation.simulator import Runner
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.records import Design, Failure, Runs

_MOST_FAILURES, _HOPELESS = 50, 3


def conduct(
    runs: Runs,
    design: Design,
    posterior: Posterior,
    runner: Runner,
    seed: int,
    progress: Progress = no_progress,
    show: Callable[[Runs], None] | None = None,
) -> Runs:
    """Runs that failed before are tried again. `show` gets the runs so far, at the end too."""
    runs = replace(runs, failures=())
    if not runs.inner:
        runs = _made(runs, design, runner, seed, progress, show)
        features = sum(min(2, factor.features.shape[1]) for factor in posterior.factors.values())
        runs = replace(runs, inner=designs.chosen_inner(runs, design, features))
    return _made(designs.filled(runs, design), design, runner, seed, progress, show)


def _made(
    runs: Runs,
    design: Design,
    runner: Runner,
    seed: int,
    progress: Progress,
    show: Callable[[Runs], None] | None,
) -> Runs:
    waiting = np.setdiff1d(
        np.flatnonzero(~runs.made), [failure.run for failure in runs.failures]
    ).astype(np.int64)
    outputs = {name: values.copy() for name, values in runs.outputs.items()}
    failures = list(runs.failures)
    size = len(runs.scenarios)
    count = size - len(waiting)
    total = size if runs.inner else max(size, design.runs)
    due = 0.0

    def report(_: float) -> None:
        progress(count / total)

    def so_far() -> Runs:
        return replace(
            runs,
            outputs={name: values.copy() for name, values in outputs.items()},
            failures=tuple(sorted(failures, key=lambda failure: failure.run)),
        )

    try:
        for done in runner.run(designs.batch_of(runs, waiting, seed), report):
            for name, values in done.outputs.items():
                if name not in outputs:
                    outputs[name] = np.full(size, np.nan)
                outputs[name][done.runs] = values
            count += len(done.runs)
            failures += done.failures
            if len(failures) >= (_MOST_FAILURES if outputs else _HOPELESS):
                raise OgiveError(f"Stopped after {len(failures)} failures. {so_far().failures[0]}")
            if show and (began := time.monotonic()) > due:
                show(so_far())
                due = time.monotonic() + max(0.25, 8 * (time.monotonic() - began))
        failures += _incomplete(so_far(), seed)
    finally:
        if show:
            show(so_far())
    return so_far()


def _incomplete(runs: Runs, seed: int) -> list[Failure]:
    """The runs that ended well, but without an output that others gave."""
    lacking = np.setdiff1d(np.flatnonzero(~runs.made), [each.run for each in runs.failures])
    lacking = lacking.astype(np.int64)
    found = []
    for run, own in zip(lacking.tolist(), designs.seeds_of(seed, lacking).tolist(), strict=True):
        name = next((name for name, values in runs.outputs.items() if np.isnan(values[run])), "")
        found.append(Failure(run, own, f"it gave no “{name}”, which other runs did"))
    return found
