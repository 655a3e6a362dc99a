"""What is shown of a data plan, and of the value of information."""

import itertools
import math
from dataclasses import replace

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.decision import information
from ogive.core.decision.data_plan import Purchase, Sources, best_plan, fractional_plan
from ogive.core.decision.records import Questions
from ogive.core.readable import readable
from ogive.core.uncertainty.level import level_text
from ogive.core.uncertainty.records import Findings
from ogive.core.wording import counted, listed, percent
from ogive.project.decision.data_plan import (
    RUNS,
    best_sizes,
    budget_reach,
    current_findings,
    priced_sources,
    threshold_of,
)
from ogive.project.state import Project
from ogive.views.plots.charts import ranked_bars
from ogive.views.plots.inks import Inks
from ogive.views.plots.layers import Figure, Ink, Line, Points, padded
from ogive.views.uncertainty.tabs import qualified
from ogive.views.view import Gist, View


def with_caveats(view: View, project: Project) -> View:
    """A plan is only as good as the study's shares."""
    found = current_findings(project)
    if not found.resolved or (found.input_variance and not any(found.shares.values())):
        doubt = "The study could not resolve the inputs’ shares, so this is rough: extend it first."
        view = replace(view, sentence=f"{view.sentence} {doubt}", doubtful=True)
    return qualified(view, project.study) if project.study else view


def plan_view(sources: Sources, budget: float, found: Findings, inks: Inks | None = None) -> View:
    plan = best_plan(sources, budget)
    budgets = np.linspace(0, max(budget_reach(sources), budget), 81)
    total = math.sqrt(sources.variances.sum())
    # The quoted interval may be skewed, or wide for safety. It is taken to shrink with the sd.
    scale = (found.interval[1] - found.interval[0]) / total if total else 0.0
    widths = scale * np.array([_sd(sources, fractional_plan(sources, each)) for each in budgets])
    now, after = float(widths[0]), scale * _sd(sources, plan)
    layers = Line(budgets, widths), Points(np.array([budget]), np.array([after]), "text", size=10)
    curve = Figure(
        "What a budget buys",
        "Budget",
        f"Width of the {level_text(found.level)} interval ({found.unit or found.output})",
        layers,
        padded(0, budgets[-1]),
        (0, 1.1 * now or 1),
    )
    bars = ranked_bars(
        "What to collect",
        "How many more",
        dict(zip(sources.names[:-1] or sources.names, plan.tolist(), strict=False)),
        suffix="",
        inks=_source_inks(sources, inks),
    )
    rows = [
        [name, readable(cost), f"{purchase.have:,.0f}", f"{added:,}", readable(cost * added)]
        for name, cost, purchase, added in zip(
            sources.names, sources.costs, sources.purchases, plan.tolist(), strict=True
        )
    ]
    buys = [
        _more(sources.purchases[i], int(plan[i]))
        for i in np.argsort(-plan * sources.costs)[:3]
        if plan[i]
    ]
    if (others := np.count_nonzero(plan) - len(buys)) > 0:
        buys.append(f"more of {counted(int(others), 'other source')}")
    text = (
        f"Collect {listed(buys)}. That narrows the interval from a width of {readable(now, 3)} to "
        f"about {readable(after, 3)}."
        if buys
        else "This budget buys nothing that would narrow the interval."
    )
    text += _beyond_budget(sources, budget)
    table = [["Source", "Cost of one more", "Have", "Collect", "Spend"], *rows]
    return View([curve, bars], text, table, gist=_plan_gist(sources, plan, now, after))


def _plan_gist(sources: Sources, plan: IntArray, now: float, after: float) -> Gist:
    if not plan.any():
        return Gist("Nothing to collect", "within this budget")
    first = int(np.argmax(plan * sources.costs))
    effect = f"the plan narrows the interval by {1 - after / now:.0%}" if now else ""
    return Gist(sources.purchases[first].more(int(plan[first])), effect)


def threshold_view(
    sources: Sources, found: Findings, questions: Questions, inks: Inks | None = None
) -> View:
    threshold, stake = threshold_of(found, questions), questions.stake
    gap, total = found.mean - threshold, float(sources.variances.sum())
    parts = priced_sources(sources, questions)
    sizes = list(best_sizes(sources, found, questions).values())
    x = np.linspace(0, 3 * max([*sizes[:-1], 5]), 200)
    colours = _source_inks(sources, inks)
    lines, rows, gains = [], [], []
    for (name, variance, worth, cost), size in zip(parts, sizes, strict=True):
        value = stake * float(information.information_value(gap, variance, worth, size))
        gains.append(value - stake * cost * size)
        rows.append(
            [
                name,
                readable(stake * cost),
                f"{size:,}",
                f"{information.asymptotic_size(gap, variance, worth, cost):,.0f}",
                readable(value, 3),
                readable(gains[-1], 3),
            ]
        )
        net = stake * (information.information_value(gap, variance, worth, x) - cost * x)
        lines.append(Line(x, net, colours[name], name))
    best = int(np.argmax(gains))
    top = max(gains[best], stake * information.loss_now(gap, total) / 10, 1e-9)
    shown = tuple(lines[index] for index in np.argsort(gains)[::-1][:6])
    figure = Figure(
        "Value of more data, less their cost",
        "How many more",
        "Net gain",
        (Line(x, 0 * x, "guide", thin=True), *shown),
        (0, x[-1]),
        (-top, 1.5 * top),
        legend=True,
    )
    text = _present_call(found, questions, total)
    text += (
        f"It pays to collect {_more(sources.purchases[best], sizes[best])} first."
        if sizes[best]
        else "No further data are worth their cost: decide now."
    )
    gist = Gist("Decide now", "no further data are worth their cost")
    if sizes[best]:
        gist = Gist(sources.purchases[best].more(sizes[best]), "would pay best, before you decide")
    return View(
        [figure],
        text,
        [
            ["Source", "Cost of one more", "Best number", "Rule of thumb", "Value", "Net gain"],
            *rows,
        ],
        gist=gist,
    )


def _source_inks(sources: Sources, inks: Inks | None) -> dict[str, Ink]:
    """What brings several inputs at once takes a colour that none of them has. Runs are grey."""
    own = inks or {}
    spare = itertools.count(len(own))
    found: dict[str, Ink] = {}
    for name, purchase in zip(sources.names, sources.purchases, strict=True):
        found[name] = own[purchase.of] if purchase.of in own else next(spare)
    return found | {RUNS: "guide"}


def _present_call(found: Findings, questions: Questions, total: float) -> str:
    """How the call stands without more data, when the mean's variance is `total`."""
    threshold, stake = threshold_of(found, questions), questions.stake
    gap = found.mean - threshold
    sure = float(special.ndtr(abs(gap) / math.sqrt(total))) if total else 1.0
    text = (
        f"“{found.output}” is {'above' if gap >= 0 else 'below'} {readable(threshold)} with "
        f"probability {percent(sure)}, and deciding now has an expected loss of "
        f"{readable(stake * information.loss_now(gap, total), 3)}. "
    )
    if questions.threshold is None:
        text = f"With no threshold typed, this takes the closest call. {text}"
    return text


def _more(purchase: Purchase, count: int) -> str:
    brought = [
        f"{counted(count * each, 'value')} of {name}" for name, each in purchase.brings.items()
    ]
    if len(brought) > 2:
        brought[1:] = [f"those of {len(brought) - 1} other inputs"]
    return purchase.more(count) + (f" (with about {listed(brought)})" if brought else "")


def _beyond_budget(sources: Sources, budget: float) -> str:
    """A week may cost more than the whole budget, and still be what is needed."""
    weightiest = int(np.argmax(sources.variances))
    wanted, cost = sources.purchases[weightiest], float(sources.costs[weightiest])
    if wanted.unit in ("value", "row", "run") or not 0 < budget < cost:
        return ""
    return f" What would help most is beyond this budget: {wanted.more(1)} costs {readable(cost)}."


def _sd(sources: Sources, added: FloatArray | IntArray) -> float:
    return math.sqrt(sources.left(added).sum())
