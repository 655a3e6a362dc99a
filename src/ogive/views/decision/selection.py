"""What is shown of a selection."""

from dataclasses import replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.decision.records import SavedSelection
from ogive.core.posterior.model import Posterior
from ogive.core.readable import readable
from ogive.core.wording import counted, listed, number, percent
from ogive.project.decision.selection import alternative_rows, is_current
from ogive.project.simulation.binding import Bound
from ogive.project.state import Project
from ogive.views.decision.staffing import (
    log_doubt,
    staffing_advice,
    staffing_label,
    what_to_collect,
)
from ogive.views.message import Message
from ogive.views.plots.charts import interval_figure, ranked_bars
from ogive.views.plots.layers import Tick
from ogive.views.simulation.settings import setting_title
from ogive.views.uncertainty.warnings import known_sentence
from ogive.views.view import Gist, View

FIND_THE_BEST = "Find the best"
_PERCENT_MARKS = tuple(Tick(share, f"{share}%") for share in range(0, 101, 25))
_MOST_WINNERS = 5
_STOPS = {
    "budget": " The budget ran out first.",
    "second stage": " The second stage is done.",
}


def selection_answer(
    project: Project,
    bound: Bound,
    saved: SavedSelection | None,
    running: bool,
    posterior: Posterior | None = None,
) -> View | Message:
    """The current selection, or why there is none. While one runs, `saved` is how it stands.

    With the `posterior`, advice on staffing also says what to collect.
    """
    if not bound.decisions:
        return Message(
            "The model has no decision parameters. Give it some on the Uncertainty page."
        )
    if saved and is_current(saved, project):
        view = selection_view(saved, labels(project))
        if bound.spec.kind != "process":
            return view
        doubt = log_doubt(project)
        sentence = f"{doubt} {_staffing_sentence(project, saved, posterior) or view.sentence}"
        return replace(view, sentence=sentence.strip(), doubtful=view.doubtful or bool(doubt))
    if running:
        return Message("Running the first stage…")
    if len(project.questions.alternatives) < 2:
        return Message("Add alternatives, and type the settings in which they differ.")
    if saved:
        return Message(f"The last answer is stale. Press “{FIND_THE_BEST}”.")
    return Message(f"Press “{FIND_THE_BEST}” to run each alternative until one stands out.")


def labels(project: Project) -> list[str]:
    """Each alternative by its number and the decisions in which the alternatives differ."""
    bound = Bound.of(project)
    if bound.spec.kind == "process":
        return [
            f"{index + 1}: {staffing_label(each, bound.decisions)}"
            for index, each in enumerate(project.questions.alternatives)
        ]
    rows, names = alternative_rows(project, bound), list(bound.decisions)
    differing = np.flatnonzero(np.ptp(rows, axis=0)).tolist() if len(rows) else []
    if not differing:
        return [str(index + 1) for index in range(len(rows))]
    return [
        f"{index + 1}: "
        + ", ".join(f"{setting_title(names[i])} {number(row[i])}" for i in differing)
        for index, row in enumerate(rows)
    ]


def selection_view(saved: SavedSelection, names: list[str]) -> View:
    found = saved.selection
    order = np.argsort(np.abs(found.means - found.means[found.best]), kind="stable")
    intervals = found.means[order, None] + np.outer(found.half_widths[order], [-1, 0, 1])
    figures = [
        interval_figure(
            "Means, with 95% intervals",
            saved.output,
            [names[i] for i in order],
            intervals,
            [0 if i == found.best else 5 for i in order],
        ),
        ranked_bars(
            "Runs spent on each", "", dict(zip(names, found.runs.tolist(), strict=True)), suffix=""
        ),
    ]
    text = _verdict(saved, names[found.best])
    if saved.wins is not None:
        shares = dict(zip(names, (100 * saved.wins).tolist(), strict=True))
        bars = ranked_bars("How often each wins, across plausible inputs", "", shares)
        figures.insert(0, replace(bars, x_marks=_PERCENT_MARKS))
        text = f"{_winners(saved.wins)} {text}{_wins_advice(saved.wins, found.best)}"
    text = f"{text} {known_sentence(saved.known)}".rstrip()
    doubtful = found.stopped_by == "budget" and found.pcs < 0.9
    return View(figures, text, doubtful=doubtful, gist=_gist(saved, names[found.best]))


def _staffing_sentence(project: Project, saved: SavedSelection, posterior: Posterior | None) -> str:
    """The advice takes the verdict's place. The headline says how sure it is."""
    if not (text := staffing_advice(project)):
        return ""
    if saved.wins is not None:
        text += (
            f" Across plausible inputs it wins {saved.wins[saved.selection.best]:.0%} of the time."
        )
    if posterior and not log_doubt(project):
        text += f" {what_to_collect(project, saved.output, posterior)}".rstrip()
    return f"{text} {known_sentence(saved.known)}".rstrip()


def _gist(saved: SavedSelection, name: str) -> Gist:
    found, value = saved.selection, f"Alternative {name}"
    if found.stopped_by == "alone":
        return Gist(value, "is the only one")
    if found.tied:
        return Gist(value, f"ties with {listed([str(i + 1) for i in found.tied])}")
    if found.stopped_by == "elimination":
        return Gist(value, "is the last one left")
    standing = "leads so far" if found.stopped_by in ("", "budget") else "is best on average"
    return Gist(value, f"{standing}, at least {percent(min(found.pcs, 0.999))} sure")


def _winners(wins: FloatArray) -> str:
    first, *others = [i for i in np.argsort(-wins, kind="stable").tolist() if wins[i] > 0]
    parts = [f"alternative {first + 1} wins {wins[first]:.0%} of the time"]
    parts += [f"alternative {i + 1} wins {wins[i]:.0%}" for i in others[: _MOST_WINNERS - 1]]
    if rest := others[_MOST_WINNERS - 1 :]:
        parts.append(f"the rest {wins[rest].sum():.0%}")
    return f"Across plausible inputs, {listed(parts)}."


def _wins_advice(wins: FloatArray, best: int) -> str:
    if wins[best] < wins.max():
        return " It is not the most frequent winner: an average also counts by how much each loses."
    if wins[best] < 0.95:
        return (
            " More runs sharpen the average; where the winner depends on the inputs, get more data."
        )
    return ""


def _verdict(saved: SavedSelection, name: str) -> str:
    found = saved.selection
    if found.stopped_by == "alone":
        return "There is only one alternative, so it is the best. Add another to compare."
    goal = {True: "largest", False: "smallest", None: "best"}[saved.maximize]
    aim = f"for the {goal} mean “{saved.output}”"
    settled = found.stopped_by not in ("", "budget")
    text = (
        f"Alternative {name} {'is best' if settled else 'leads'} on average, {aim}, with "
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
    if found.cost is not None:
        text += f" The runs cost {readable(found.cost)} in all."
    text += _STOPS.get(found.stopped_by, "")
    if found.tied:
        text += f" It ties exactly with {listed([str(i + 1) for i in found.tied])}."
    if found.tied and not found.half_widths.any():
        text += " No run differed from another: for a rare event, raise the first stage."
    return text
