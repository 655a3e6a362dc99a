"""What should be measured next: a project's data plan, and the value of information."""

import math
from dataclasses import replace

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.decision import information
from ogive.core.decision.data_plan import Sources, best_plan, fractional_plan
from ogive.core.decision.records import Questions
from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.uncertainty.records import Findings
from ogive.core.wording import counted, listed, number, percent
from ogive.project import studies
from ogive.project.figures.layers import Figure, Line, Points, padded
from ogive.project.figures.summaries import ranked_bars
from ogive.project.model import Project
from ogive.project.study_views import qualified
from ogive.project.views import View

RUNS = "runs of the model"


def current_findings(project: Project) -> Findings:
    if not (study := project.study) or not study.findings or not studies.is_current(study, project):
        raise OgiveError("This needs a current result. Run the study first.")
    return next(
        (f for f in study.findings if f.output == project.questions.output), study.findings[0]
    )


def with_caveats(view: View, project: Project) -> View:
    """A plan is only as good as the study's shares."""
    found = current_findings(project)
    if not found.resolved or (found.input_variance and not any(found.shares.values())):
        doubt = "The study could not resolve the inputs’ shares, so this is rough: extend it first."
        view = replace(view, sentence=f"{view.sentence} {doubt}", doubtful=True)
    return qualified(view, project.study) if project.study else view


def sources_of(found: Findings, posterior: Posterior, questions: Questions) -> Sources:
    """Columns that share rows are bought together, with their dependence and shared-data term."""
    separate, paired = (
        max(found.input_variance - found.shared_data, 0.0),
        [g for g in posterior.groups if g.worth],
    )
    variances: dict[str, float] = {}
    counts, of_rows = {}, set()
    for name, factor in posterior.factors.items():
        group = next((g for g in paired if g is factor or name in g.names), None)
        source = (
            f"rows of {listed(group.names if len(group.names) < 4 else [group.names[0], 'others'])}"
            if group
            else f"cycles of {name}"
            if name in posterior.flows
            else name
        )
        variances[source] = variances.get(source, 0.0) + found.shares.get(name, 0.0) * separate
        counts[source] = (group or factor).worth
        of_rows |= {source} if group else set()
    grouped = sum(variances[source] for source in of_rows)
    for source in of_rows if grouped else ():
        variances[source] *= max(1 + found.shared_data / grouped, 0)
    costs = [dict(questions.costs).get(source, 1.0) for source in variances]
    return Sources(
        (*variances, RUNS),
        np.array([*variances.values(), found.mean_variance]),
        np.array([*counts.values(), found.runs]),
        np.array([*costs, questions.run_cost]),
    )


def budget_reach(sources: Sources) -> float:
    """A round budget that would buy several times the present data."""
    spent = float(sources.costs @ (sources.counts * (sources.variances > 0))) or 100.0
    return math.pow(10, math.ceil(math.log10(2 * spent)))


def plan_view(sources: Sources, budget: float, found: Findings) -> View:
    plan = best_plan(sources, budget)
    budgets = np.linspace(0, max(budget_reach(sources), budget), 81)
    total = math.sqrt(sources.variances.sum())
    # The quoted interval may be skewed, or wide for safety. It is taken to shrink with the sd.
    scale = (found.interval[1] - found.interval[0]) / total if total else 0.0
    widths = scale * np.array([_sd(sources, fractional_plan(sources, each)) for each in budgets])
    now, after = float(widths[0]), scale * _sd(sources, plan)
    layers = Line(budgets, widths), Points(np.array([budget]), np.array([after]), 1, size=10)
    curve = Figure(
        "Width of the 95% interval",
        "Budget, in the costs’ money",
        f"Width for {found.output}",
        layers,
        padded(0, budgets[-1]),
        (0, 1.1 * now or 1),
    )
    bars = ranked_bars(
        "What to collect",
        "More observations",
        dict(zip(sources.names[:-1] or sources.names, plan.tolist(), strict=False)),
        suffix="",
    )
    rows = [
        [name, number(cost), f"{count:,.0f}", f"{added:,}", number(cost * added)]
        for name, cost, count, added in zip(
            sources.names, sources.costs, sources.counts, plan.tolist(), strict=True
        )
    ]
    buys = [
        f"{plan[i]:,} more {_units(sources.names[i])}"
        for i in np.argsort(-plan * sources.costs)[:3]
        if plan[i]
    ]
    if (others := np.count_nonzero(plan) - len(buys)) > 0:
        buys.append(f"more of {counted(int(others), 'other source')}")
    text = (
        f"Collect {listed(buys)}. That narrows the interval from a width of {number(now, 3)} to "
        f"about {number(after, 3)}."
        if buys
        else "This budget buys nothing that would narrow the interval."
    )
    return View(
        [curve, bars], text, [["Source", "Cost of one more", "Have", "Collect", "Spend"], *rows]
    )


def best_sizes(sources: Sources, found: Findings, questions: Questions) -> dict[str, int]:
    """For a go or no-go call, the best number of further observations of each source alone."""
    gap = found.mean - _threshold(found, questions)
    return {name: information.best_size(gap, *rest) for name, *rest in _parts(sources, questions)}


def threshold_view(sources: Sources, found: Findings, questions: Questions) -> View:
    threshold, stake = _threshold(found, questions), questions.stake
    gap, total = found.mean - threshold, float(sources.variances.sum())
    parts, sizes = _parts(sources, questions), list(best_sizes(sources, found, questions).values())
    x, lines, rows, gains = np.linspace(0, 3 * max([*sizes[:-1], 20]), 200), [], [], []
    for index, ((name, variance, worth, cost), size) in enumerate(zip(parts, sizes, strict=True)):
        value = stake * float(information.information_value(gap, variance, worth, size))
        gains.append(value - stake * cost * size)
        rows.append(
            [
                name,
                number(stake * cost),
                f"{size:,}",
                f"{information.asymptotic_size(gap, variance, worth, cost):,.0f}",
                number(value, 3),
                number(gains[-1], 3),
            ]
        )
        lines.append(
            Line(
                x,
                stake * (information.information_value(gap, variance, worth, x) - cost * x),
                index,
                name,
            )
        )
    best = int(np.argmax(gains))
    top = max(gains[best], stake * information.loss_now(gap, total) / 10, 1e-9)
    shown = tuple(lines[index] for index in np.argsort(gains)[::-1][:6])
    figure = Figure(
        "Value of more observations, less their cost",
        "More observations",
        "Net gain",
        (Line(x, 0 * x, "guide", thin=True), *shown),
        (0, x[-1]),
        (-top, 1.5 * top),
        "right",
    )
    sure = float(special.ndtr(abs(gap) / math.sqrt(total))) if total else 1.0
    text = (
        f"“{found.output}” is {'above' if gap >= 0 else 'below'} {number(threshold)} with "
        f"probability {percent(sure)}, and deciding now has an expected loss of "
        f"{number(stake * information.loss_now(gap, total), 3)}. "
    )
    if questions.threshold is None:
        text = f"With no threshold typed, this takes the closest call. {text}"
    text += (
        f"It pays to collect {sizes[best]:,} more {_units(sources.names[best])} first."
        if sizes[best]
        else "No further data are worth their cost: decide now."
    )
    return View(
        [figure],
        text,
        [
            ["Source", "Cost of one more", "Best number", "Large-sample rule", "Value", "Net gain"],
            *rows,
        ],
    )


def _threshold(found: Findings, questions: Questions) -> float:
    return found.mean if questions.threshold is None else questions.threshold


def _parts(sources: Sources, questions: Questions) -> list[tuple[str, float, float, float]]:
    """Each source's name, variance, count, and cost in units of the stake."""
    columns = sources.variances, sources.counts, sources.costs / questions.stake
    return list(zip(sources.names, *(column.tolist() for column in columns), strict=True))


def _units(source: str) -> str:
    return source if source.startswith(("rows of ", "cycles of ", RUNS)) else f"values of {source}"


def _sd(sources: Sources, added: FloatArray | IntArray) -> float:
    return math.sqrt(sources.left(added).sum())
