"""Which alternative is best: a selection among a project's alternatives, under its posterior."""

import time
from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.decision.records import SavedSelection, Selection
from ogive.core.decision.selection import select
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import stream
from ogive.core.simulation.simulator import Batch
from ogive.core.uncertainty.designs import seeds_of
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound, Machine, digest_of
from ogive.project.state import Project

_WIN_REPLICATIONS = 4
_FIRST_WIN_STREAM = 10**9


def selection_digest(project: Project) -> str:
    try:
        bound, questions = Bound.of(project), project.questions
    except OgiveError:
        return ""
    return digest_of(
        bound.digest,
        bound.script_digest,
        alternative_rows(project, bound).tolist(),
        list(asdict(questions.rules).values()),
        questions.output,
        questions.win_draws,
    )


def run_selection(
    project: Project,
    machine: Machine,
    progress: Progress = no_progress,
    show: Callable[[SavedSelection], None] | None = None,
) -> SavedSelection:
    bound = Bound.of(project)
    questions = project.questions
    digest = selection_digest(project)
    bound.model()
    posterior = posterior_of(bound.basis, progress)
    rows = alternative_rows(project, bound)
    output = questions.output
    due = 0.0
    offered: tuple[str, ...] = ()
    order = stream(project.seed, "contest").permutation(posterior.draws)

    def outputs(systems: IntArray, streams: IntArray, draws: IntArray | None = None) -> FloatArray:
        nonlocal output, offered
        places, found = np.arange(len(systems)), np.empty(len(systems))
        # Scattered, so that no alternative's streams keep to one stride through the draws.
        draws = order[seeds_of(0, streams) % len(order)] if draws is None else draws
        batch = Batch(
            places,
            seeds_of(project.seed, streams),
            places,
            np.repeat(draws[:, None], len(posterior.factors), axis=1),
            rows[systems],
        )
        for done in runner.run(batch, progress):
            if failure := next(iter(done.failures), None):
                raise OgiveError(
                    f"Alternative {systems[failure.run] + 1} failed with seed {failure.seed}: "
                    f"{failure.reason}."
                )
            if not offered:
                offered = tuple(done.outputs)
                output = output if output in offered else offered[0]
            if np.isnan(values := done.outputs.get(output, np.nan)).any():
                raise OgiveError(f"Some runs gave no “{output}”, so it cannot be compared.")
            found[done.runs] = values
        return found

    def standing(selection: Selection) -> SavedSelection:
        return SavedSelection(
            digest,
            output,
            selection,
            None,
            tuple(posterior.known),
            questions.rules.maximize,
            offered,
        )

    def report(selection: Selection) -> None:
        nonlocal due
        if show and (selection.stopped_by or time.monotonic() > due):
            show(standing(selection))
            due = time.monotonic() + 0.1

    with bound.runner(posterior, machine) as runner:
        report(selection := select(outputs, len(rows), questions.rules, report))
        if not (posterior.factors and questions.win_draws and len(rows) > 1):
            return standing(selection)
        draw, system, replication = np.indices(
            (min(questions.win_draws, len(order)), len(rows), _WIN_REPLICATIONS)
        ).reshape(3, -1)
        means = (
            outputs(system, _FIRST_WIN_STREAM + draw * _WIN_REPLICATIONS + replication, order[draw])
            .reshape(-1, len(rows), _WIN_REPLICATIONS)
            .mean(axis=2)
        )
    winners = means == (np.max if questions.rules.maximize else np.min)(
        means, axis=1, keepdims=True
    )
    return replace(
        standing(selection), wins=(winners / winners.sum(axis=1, keepdims=True)).mean(axis=0)
    )


def alternative_rows(project: Project, bound: Bound) -> FloatArray:
    rows = [
        [float(each.get(name, usual)) for name, usual in bound.decisions.items()]
        for each in project.questions.alternatives
    ]
    return np.array(rows).reshape(len(rows), len(bound.decisions))
