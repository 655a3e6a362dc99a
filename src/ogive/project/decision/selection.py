"""Which alternative is best: a selection among a project's alternatives, under its posterior."""

import time
from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.decision.records import IN_STEP, Rules, SavedSelection, Selection
from ogive.core.decision.selection import select
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import stream
from ogive.core.simulation.simulator import Batch, Runner
from ogive.core.uncertainty.designs import seeds_of
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound, Machine, digest_of
from ogive.project.state import Project
from ogive.runners.loaded import Tracked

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
        _rule_values(questions.rules),
        questions.output,
        questions.win_draws,
    )


def is_current(saved: SavedSelection, project: Project) -> bool:
    if not saved.basis or saved.basis != selection_digest(project):
        return False
    return not Bound.of(project).changed_files(saved.loaded)


def _rule_values(rules: Rules) -> list[object]:
    """Newer rules count only where they change the runs, so saved answers stay current."""
    values = asdict(rules)
    if not rules.costs:
        del values["costs"]
    if not rules.paired or rules.procedure in IN_STEP:
        del values["common_anywhere"]
    return list(values.values())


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
    due = 0.0

    def standing(selection: Selection) -> SavedSelection:
        return SavedSelection(
            digest,
            sampler.output,
            selection,
            None,
            tuple(posterior.known),
            questions.rules.maximize,
            sampler.offered,
            tracked.loaded,
        )

    def report(selection: Selection) -> None:
        nonlocal due
        if show and (selection.stopped_by or time.monotonic() > due):
            show(standing(selection))
            due = time.monotonic() + 0.1

    with bound.runner(posterior, machine) as runner:
        tracked = Tracked(runner)
        sampler = _Sampler(project, posterior, rows, tracked, progress)
        selection = select(sampler.outputs, len(rows), questions.rules, report)
        report(selection)
        if not (posterior.factors and questions.win_draws and len(rows) > 1):
            return standing(selection)
        wins = _win_shares(sampler.means_by_draw(questions.win_draws), questions.rules.maximize)
    return replace(standing(selection), wins=wins)


def alternative_rows(project: Project, bound: Bound) -> FloatArray:
    rows = [
        [float(each.get(name, usual)) for name, usual in bound.decisions.items()]
        for each in project.questions.alternatives
    ]
    return np.array(rows).reshape(len(rows), len(bound.decisions))


class _Sampler:
    """Runs the alternatives. The first runs show which outputs the model has."""

    def __init__(
        self,
        project: Project,
        posterior: Posterior,
        rows: FloatArray,
        runner: Runner,
        progress: Progress,
    ) -> None:
        self._seed = project.seed
        self._factors = len(posterior.factors)
        self._rows = rows
        self._runner = runner
        self._progress = progress
        # Another key would change the results of saved seeds.
        self._order = stream(project.seed, "contest").permutation(posterior.draws)
        self.output = project.questions.output
        self.offered: tuple[str, ...] = ()

    def outputs(self, systems: IntArray, streams: IntArray) -> FloatArray:
        # Scattered, so that no alternative's streams keep to one stride through the draws.
        draws = self._order[seeds_of(0, streams) % len(self._order)]
        return self._run(systems, streams, draws)

    def means_by_draw(self, draws: int) -> FloatArray:
        """A row for each posterior draw, and a column for each alternative."""
        shape = min(draws, len(self._order)), len(self._rows), _WIN_REPLICATIONS
        draw, system, replication = np.indices(shape).reshape(3, -1)
        streams = _FIRST_WIN_STREAM + draw * _WIN_REPLICATIONS + replication
        outputs = self._run(system, streams, self._order[draw])
        return np.asarray(outputs.reshape(shape).mean(axis=2))

    def _run(self, systems: IntArray, streams: IntArray, draws: IntArray) -> FloatArray:
        places, found = np.arange(len(systems)), np.empty(len(systems))
        batch = Batch(
            places,
            seeds_of(self._seed, streams),
            places,
            np.repeat(draws[:, None], self._factors, axis=1),
            self._rows[systems],
        )
        for done in self._runner.run(batch, self._progress):
            if failure := next(iter(done.failures), None):
                raise OgiveError(
                    f"Alternative {systems[failure.run] + 1} failed with seed {failure.seed}: "
                    f"{failure.reason}."
                )
            if not self.offered:
                self.offered = tuple(done.outputs)
                if self.output not in self.offered:
                    self.output = self.offered[0]
            if np.isnan(values := done.outputs.get(self.output, np.nan)).any():
                raise OgiveError(f"Some runs gave no “{self.output}”, so it cannot be compared.")
            found[done.runs] = values
        return found


def _win_shares(means: FloatArray, maximize: bool) -> FloatArray:
    """Alternatives that tie under a draw share its win."""
    best = means.max(axis=1) if maximize else means.min(axis=1)
    winners = means == best[:, None]
    shares: FloatArray = (winners / winners.sum(axis=1, keepdims=True)).mean(axis=0)
    return shares
