"""Which alternative is best: a selection among a project's alternatives, under its posterior."""

import time
from collections.abc import Callable
from dataclasses import asdict, replace

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.decision.records import Contest, Selection
from ogive.core.decision.selection import select
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import stream
from ogive.core.simulation.simulator import Batch
from ogive.core.uncertainty.designs import seeds_of
from ogive.core.wording import counted, listed, number, percent
from ogive.project.figures.summaries import interval_figure, ranked_bars
from ogive.project.model import Project
from ogive.project.models import Bound, Machine, digest_of
from ogive.project.posteriors import posterior_of
from ogive.project.views import View

_WIN_REPLICATIONS = 4
_FIRST_WIN_STREAM = 10**9
_STOPS = {
    "budget": " The budget ran out first.",
    "second stage": " The second stage is done.",
}


def contest_digest(project: Project) -> str:
    try:
        bound, questions = Bound.of(project), project.questions
    except OgiveError:
        return ""
    return digest_of(
        bound.digest,
        bound.script_digest,
        _rows(project, bound).tolist(),
        list(asdict(questions.rules).values()),
        questions.output,
        questions.win_draws,
    )


def labels(project: Project) -> list[str]:
    """Each alternative by its number and the decisions in which the alternatives differ."""
    bound = Bound.of(project)
    rows, names = _rows(project, bound), list(bound.decisions)
    differing = np.flatnonzero(np.ptp(rows, axis=0)).tolist() if len(rows) else []
    return [
        f"{index + 1}"
        + ": " * bool(differing)
        + ", ".join(f"{names[i]} {number(row[i])}" for i in differing)
        for index, row in enumerate(rows)
    ]


def run_contest(
    project: Project,
    machine: Machine,
    progress: Progress = no_progress,
    show: Callable[[Contest], None] | None = None,
) -> Contest:
    bound, questions, digest = Bound.of(project), project.questions, contest_digest(project)
    bound.model()
    posterior, rows, output, due = (
        posterior_of(bound.basis, progress),
        _rows(project, bound),
        questions.output,
        0.0,
    )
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

    def standing(selection: Selection) -> Contest:
        return Contest(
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


def contest_view(contest: Contest, names: list[str]) -> View:
    found = contest.selection
    order = np.argsort(np.abs(found.means - found.means[found.best]), kind="stable")
    intervals = found.means[order, None] + np.outer(found.half_widths[order], [-1, 0, 1])
    figures = [
        interval_figure(
            "Posterior means, with 95% intervals",
            contest.output,
            [names[i] for i in order],
            intervals,
            [0 if i == found.best else 5 for i in order],
        ),
        ranked_bars("Runs", "", dict(zip(names, found.runs.tolist(), strict=True)), suffix=""),
    ]
    if contest.wins is not None:
        figures.append(
            ranked_bars(
                "Wins across plausible inputs",
                "%",
                dict(zip(names, (100 * contest.wins).tolist(), strict=True)),
            )
        )
    known = f" Treated as known: {listed(contest.known[:6])}." * bool(contest.known)
    return View(
        figures,
        _verdict(contest, names[found.best]) + known,
        doubtful=found.stopped_by == "budget" and found.pcs < 0.9,
    )


def _verdict(contest: Contest, name: str) -> str:
    found = contest.selection
    if found.stopped_by == "alone":
        return "There is only one alternative, so it is the best. Add another to compare."
    goal = {True: "largest", False: "smallest", None: "best"}[contest.maximize]
    aim, settled = f"for the {goal} mean “{contest.output}”", found.stopped_by not in ("", "budget")
    text = (
        f"Alternative {name} {'is best' if settled else 'leads'} {aim}, with "
        f"probability {percent(min(found.pcs, 0.999))} or more after "
        f"{counted(found.runs.sum(), 'run')}; the expected opportunity cost is at most "
        f"{number(found.eoc, 2) if found.eoc > 1e-30 else 0}."
    )
    if found.stopped_by == "elimination":
        text = (
            f"KN++ has eliminated all but alternative {name}, {aim}, after "
            f"{counted(found.runs.sum(), 'run')}. If the best leads by the indifference zone, "
            "that is right with the probability that you set."
        )
    text += _STOPS.get(
        found.stopped_by, ""
    ) + f" It ties exactly with {listed([str(i + 1) for i in found.tied])}." * bool(found.tied)
    if found.tied and not found.half_widths.any():
        text += " No run differed from another: for a rare event, raise the first stage."
    if contest.wins is not None:
        share = contest.wins[found.best]
        text += f" It wins under {share:.0%} of plausible inputs" + (
            ": only more data, not more runs, can settle the rest." if share < 0.95 else "."
        )
    return text


def _rows(project: Project, bound: Bound) -> FloatArray:
    rows = [
        [float(each.get(name, usual)) for name, usual in bound.decisions.items()]
        for each in project.questions.alternatives
    ]
    return np.array(rows).reshape(len(rows), len(bound.decisions))
