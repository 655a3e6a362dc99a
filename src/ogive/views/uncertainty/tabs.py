"""What the Uncertainty page, the command line and the report say of a study."""

import math
from dataclasses import replace

from ogive.core.arrays import FloatArray
from ogive.core.progress import Progress
from ogive.core.uncertainty.analysis import INTERVALS
from ogive.core.uncertainty.propagate import ENOUGH_EXPLAINED
from ogive.core.uncertainty.records import Findings
from ogive.core.uncertainty.reweighting import reweighted
from ogive.core.wording import counted, listed, number, percent
from ogive.project.simulation.binding import Bound
from ogive.project.state import Study
from ogive.project.uncertainty.studies import posterior_behind
from ogive.views.plots.charts import (
    bulk_of,
    density_bars,
    density_figure,
    interval_figure,
    ranked_bars,
)
from ogive.views.plots.layers import Figure, Ink, blank
from ogive.views.view import View, span

_INKS: dict[str, Ink] = {"plug_in": 1, "posterior_mean": "guide"}


def result_view(study: Study, found: Findings) -> View:
    drawn = {key: ends for key, ends in found.intervals.items() if not _is_erratic(key, found)}
    quoted = next((key for key, ends in drawn.items() if ends[::2] == found.interval), "")
    names = [_interval_name(key, quoted) for key in drawn]
    inks = [_INKS.get(key, 0 if key == quoted else 5) for key in drawn]
    x_range = bulk_of(found.responses)
    figures = [
        interval_figure(
            "95% intervals for the mean (✓ is the one to quote)",
            found.output,
            names,
            list(drawn.values()),
            inks,
        ),
        _shares_figure(found),
        density_figure(
            "Posterior of the mean response",
            found.output,
            [density_bars(found.responses, x_range, 0)],
            x_range,
        ),
    ]
    doubts = _doubts(study, found)
    return View(
        figures,
        " ".join(filter(None, [verdict(found), *doubts, _known(study)])),
        doubtful=bool(doubts),
    )


def qualified(view: View, study: Study) -> View:
    """An answer drawn from a study, with what that study left out."""
    doubts = _failed(study)
    if not doubts and not study.runs.made.all():
        doubts = [runs_made(study)]
    return replace(
        view,
        sentence=" ".join(filter(None, [view.sentence, *doubts, _known(study)])),
        doubtful=view.doubtful or bool(doubts),
    )


def runs_made(study: Study) -> str:
    return f"Only {study.runs.made.sum():,} of the runs are made."


def verdict(found: Findings) -> str:
    if found.interval[0] == found.interval[1]:
        return f"“{found.output}” was {number(found.mean)} in all {counted(found.runs, 'run')}."
    text = f"The true “{found.output}” is 95% sure to lie in {span(*found.interval)}"
    if not found.sure:
        text = (
            f"The true “{found.output}” may well lie outside its interval, {span(*found.interval)}"
        )
    if (plug_in := found.intervals.get("plug_in")) and plug_in[2] > plug_in[0] and found.resolved:
        times = (found.interval[1] - found.interval[0]) / (plug_in[2] - plug_in[0])
        if times > 1.5:
            text += f", {number(times, 2)} times as wide as the usual interval"
    if _unreplicated(found):
        return (
            f"{text}. With one replication a draw, the runs’ noise cannot be taken out, so this "
            "errs on the wide side; use two or more."
        )
    if not found.resolved:
        return (
            f"{text}. The inputs’ part is too small to resolve, so this errs on the wide side; "
            "more runs will help."
        )
    runs = (
        "more runs will help"
        if found.mean_variance > 0.1 * found.input_variance
        else "more runs will not help"
    )
    if not any(found.shares.values()):
        return f"{text}." if not found.mean_variance else f"{text}; {runs}."
    worst = max(found.shares, key=lambda name: found.shares[name])
    return f"{text}. {found.shares[worst]:.0%} of the uncertainty comes from “{worst}”; {runs}."


def components_view(study: Study, found: Findings) -> View:
    total = found.input_variance
    rows = [["Input uncertainty, in all", _variance(total if found.resolved else 0.0, found), ""]]
    if _unreplicated(found):
        rows = [["Input uncertainty and noise together", number(total, 3), ""]]
    separate = max(total - found.shared_data, 0.0)
    for name, share in sorted(found.shares.items(), key=lambda pair: -pair[1]):
        rows.append(
            [
                f"  {name}",
                number(share * separate, 3),
                f"{share:.0%} ± {2 * found.share_errors[name]:.0%}",
            ]
        )
    rows += [
        [f"    correlation of {pair}", number(share * separate, 3), f"{share:.0%}"]
        for pair, share in found.pair_shares.items()
        if share >= 0.005
    ]
    if found.shared_data:
        rows.append(
            ["  shared data (joint less independent draws)", f"{found.shared_data:+.3g}", ""]
        )
    stochastic = "unknown" if _unreplicated(found) else number(found.stochastic_variance, 3)
    rows += [
        ["Stochastic, of one replication", stochastic, ""],
        ["Left by the finite runs", number(found.mean_variance, 3), ""],
    ]
    figures = [_shares_figure(found)]
    text = f"From {counted(found.runs, 'run')}."
    if not found.resolved:
        text += " The input variance is not resolved, so any shares are rough."
    elif any(found.shares.values()):
        text += (
            f" Shares come from a metamodel that explains {percent(found.explained, 2)} of the "
            "input variance; ± is two standard errors."
        )
    if found.components:
        kept = {name: max(value, 0.0) for name, value in found.components.items()}
        whole = math.fsum(kept.values()) or 1.0
        figures.insert(
            0,
            ranked_bars(
                "Nested components of one run’s variance",
                "%",
                {name: 100 * value / whole for name, value in kept.items()},
            ),
        )
        rows = [
            [f"Nested: {name}", _variance(value, found), f"{kept[name] / whole:.0%}"]
            for name, value in found.components.items()
        ] + rows
        text += (
            " Nested draws are two-stage: with correlated columns, take the interval from the "
            "automatic design."
        )
    return View(figures, text, [["Source", "Variance", "Share"], *rows])


def intervals_table(found: Findings) -> list[list[str]]:
    rows = []
    for key, (low, _, high) in found.intervals.items():
        name, meaning = INTERVALS[key]
        if _is_erratic(key, found):
            meaning += ". Do not trust it here: the skew is too great"
        rows.append([name, span(low, high), meaning])
    return [["Interval", "95%", "Meaning"], *rows]


def intervals_view(study: Study, found: Findings) -> View:
    view = result_view(study, found)
    return View(view.figures[:1], view.sentence, intervals_table(found), view.doubtful)


def new_data_view(
    study: Study, found: Findings, bound: Bound, name: str, values: FloatArray, progress: Progress
) -> View:
    posterior = posterior_behind(study, bound, progress)
    after = reweighted(study.runs, found.output, posterior, name, values)
    intervals = [found.intervals["adjusted"], after.interval]
    figure = interval_figure(
        "95% intervals for the mean",
        found.output,
        ["Before", f"With {counted(len(values), 'new value')}"],
        intervals,
        ["guide", 0],
    )
    text = (
        f"With these values of “{name}”, the interval becomes "
        f"{span(after.interval[0], after.interval[2])}. The old runs, reweighted, are worth "
        f"{after.effective_draws:.0f} draws."
    )
    return View([figure], text, doubtful=after.effective_draws < 50)


def failures_view(study: Study) -> View:
    rows = [
        [f"{failure.run + 1}", f"{failure.seed}", failure.reason] for failure in study.runs.failures
    ]
    effect = (
        "The results leave them out, which may bias them."
        if study.findings
        else "Too few succeeded for a result: mend the model, and run it again."
    )
    return View(
        [],
        f"{counted(len(rows), 'run')} failed. {effect}",
        [["Run", "Seed", "What happened"], *rows],
        True,
    )


def _shares_figure(found: Findings) -> Figure:
    title = "Shares of the input uncertainty"
    if not any(found.shares.values()):
        return blank(title, "No input’s part can be told from 0")
    shares = {name: 100 * share for name, share in found.shares.items()}
    errors = {name: 200 * error for name, error in found.share_errors.items()}
    return ranked_bars(title, "%", shares, errors)


def _interval_name(key: str, quoted: str) -> str:
    name = INTERVALS[key][0]
    return f"{name} ✓" if key == quoted else name


def _is_erratic(key: str, found: Findings) -> bool:
    return key == "johnson" and "percentiles" in found.intervals


def _variance(value: float, found: Findings) -> str:
    return (
        number(value, 3)
        if value > 0 or not found.stochastic_variance
        else "0: too small to resolve"
    )


def _unreplicated(found: Findings) -> bool:
    return not (found.resolved or found.stochastic_variance)


def _known(study: Study) -> str:
    if not study.known:
        return ""
    more = " and more" if len(study.known) > 6 else ""
    return f"Treated as known: {listed(study.known[:6])}{more}."


def _failed(study: Study) -> list[str]:
    if not (failures := study.runs.failures):
        return []
    count = counted(len(failures), "run")
    return [f"{count} failed, and leaving them out may bias this. {failures[0]}"]


def _doubts(study: Study, found: Findings) -> list[str]:
    doubts = [study.caution] if study.caution else []
    doubts += [*found.warnings, *_failed(study)]
    if found.explained < ENOUGH_EXPLAINED:
        doubts.append(
            f"The shares explain only {percent(found.explained, 2)} of the input variance."
        )
    return doubts
