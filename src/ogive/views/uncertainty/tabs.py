"""What the Uncertainty page, the command line and the report say of a study."""

import math
from dataclasses import replace

from ogive.core.arrays import FloatArray
from ogive.core.progress import Progress
from ogive.core.readable import readable
from ogive.core.uncertainty.analysis import INTERVALS
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.density import response_density
from ogive.core.uncertainty.level import level_text
from ogive.core.uncertainty.propagate import ENOUGH_EXPLAINED
from ogive.core.uncertainty.records import Findings, Interval
from ogive.core.uncertainty.reweighting import reweighted
from ogive.core.wording import counted, percent
from ogive.project.process.check import MISSES
from ogive.project.simulation.binding import Bound
from ogive.project.state import Study
from ogive.project.uncertainty.centre import centre_of
from ogive.project.uncertainty.studies import posterior_behind
from ogive.views.plots.charts import (
    bulk_of,
    density_bars,
    density_figure,
    interval_figure,
    ranked_bars,
)
from ogive.views.plots.inks import Inks
from ogive.views.plots.layers import Caption, Figure, Ink, Layer, Line, Range
from ogive.views.posterior.ranges import estimate_at
from ogive.views.uncertainty.overview import miss_of
from ogive.views.uncertainty.shares import blame, blame_gist, share_rows, shares_figure
from ogive.views.uncertainty.warnings import in_brief, known_sentence
from ogive.views.view import Gist, View, span

_INKS: dict[str, Ink] = {"plug_in": "guide", "posterior_mean": "guide"}
_TO_QUOTE = "The one to quote"
_SHARES_IN_A_CORNER = 9


def result_view(
    study: Study, found: Findings, with_warnings: bool = True, inks: Inks | None = None
) -> View:
    """The warnings may be left to a list that serves all the outputs."""
    x_range = bulk_of(found.responses)
    figures = [
        _answer_figure(found),
        shares_figure(found, inks, _SHARES_IN_A_CORNER),
        density_figure(
            f"Where the {'model’s' if miss_of(found) else 'true'} mean may lie",
            _axis(found),
            [_density(study, found, x_range)],
            x_range,
        ),
    ]
    doubts = _doubts(study, found)
    warnings = in_brief(found.warnings) if with_warnings else []
    sentences = [verdict(found), *warnings, *doubts, known_sentence(study.known)]
    if with_warnings and (miss := miss_of(found)):  # it leaves no room for lesser doubts
        sentences = [miss, study.caution, *_failed(study)]
    return View(
        figures,
        " ".join(filter(None, sentences)),
        doubtful=bool(doubts or found.warnings),
        gist=_gist(found, _answer(found)),
    )


def _density(study: Study, found: Findings, x_range: Range) -> Layer:
    """The cells of a nested design share their draws, so they show a shape only roughly."""
    runs = study.runs
    if found.resolved and study.design.kind in ("auto", "direct") and found.output in runs.outputs:
        curve = response_density(Cells.of(runs.scenarios, runs.outputs[found.output]))
        if curve is not None:
            return Line(curve[0], curve[1], filled=True)
    return density_bars(found.responses, x_range, 0)


def qualified(view: View, study: Study) -> View:
    """An answer drawn from a study, with what that study left out."""
    doubts = _failed(study)
    if not doubts and not study.runs.made.all():
        doubts = [runs_made(study)]
    miss = miss_of(study.findings[0]) if study.findings else ""
    return replace(
        view,
        sentence=" ".join(
            filter(None, [view.sentence, miss, *doubts, known_sentence(study.known)])
        ),
        doubtful=view.doubtful or bool(doubts or miss),
    )


def runs_made(study: Study) -> str:
    return f"Only {study.runs.made.sum():,} of the runs are made."


def verdict(found: Findings) -> str:
    if found.interval[0] == found.interval[1]:
        value = _with_unit(readable(found.mean), found)
        return f"“{found.output}” was {value} in all {counted(found.runs, 'run')}."
    text = _claim(found)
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
    if culprit := blame(found):
        return f"{text}. {culprit}; {runs}."
    return f"{text}; {runs}." if found.mean_variance else f"{text}."


def components_view(study: Study, found: Findings, inks: Inks | None = None) -> View:
    total = found.input_variance
    rows = [["Input uncertainty, in all", _variance(total if found.resolved else 0.0, found), ""]]
    if _unreplicated(found):
        rows = [["Input uncertainty and noise together", readable(total, 3), ""]]
    rows += share_rows(found)
    stochastic = "unknown" if _unreplicated(found) else readable(found.stochastic_variance, 3)
    rows += [
        ["Chance, within one run", stochastic, ""],
        ["Left by having only so many runs", readable(found.mean_variance, 3), ""],
    ]
    figures = [shares_figure(found, inks)]
    text = f"From {counted(found.runs, 'run')}."
    if not found.resolved:
        text += " The input variance is not resolved, so any shares are rough."
    elif any(found.shares.values()):
        text += (
            " An interaction is divided equally among its inputs (Shapley shares); ± is two "
            "standard errors."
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
            "automatic plan."
        )
    return View(figures, text, [["Source", "Variance", "Share"], *rows], gist=blame_gist(found))


def intervals_table(found: Findings) -> list[list[str]]:
    rows, is_missed = [], bool(miss_of(found))
    for key, (low, _, high) in found.intervals.items():
        name, meaning = INTERVALS[key]
        if _is_erratic(key, found):
            meaning += ". Do not trust it here: the skew is too great"
        if key == _quoted(found):
            meaning = f"{'Of the model only' if is_missed else _TO_QUOTE}. {meaning}"
        rows.append([name, span(low, high), meaning])
    if not _quoted(found):
        rows.append([_TO_QUOTE, span(*found.interval), "Allows for what the data never showed"])
    level = level_text(found.level)
    return [["Interval", f"{level} ({found.unit})" if found.unit else level, "Meaning"], *rows]


def intervals_view(study: Study, found: Findings) -> View:
    names, drawn, quoted = [], [], _quoted(found)
    inks: list[Ink] = []
    for key, ends in found.intervals.items():
        if not _is_erratic(key, found):
            names.append(_interval_name(key, quoted))
            drawn.append(_answer(found) if key == quoted else ends)
            inks.append(_INKS.get(key, 0 if key == quoted else 5))
    if not quoted:
        names.append(f"{_TO_QUOTE} ✓")
        drawn.append(_answer(found))
        inks.append(0)
    ticked = "model’s own" if miss_of(found) else "one to quote"
    title = f"{_intervals_title(found)} (✓ is the {ticked})"
    figure = interval_figure(title, _axis(found), names, drawn, inks)
    return replace(result_view(study, found), figures=[figure], table=intervals_table(found))


def new_data_view(
    study: Study, found: Findings, bound: Bound, name: str, values: FloatArray, progress: Progress
) -> View:
    posterior = posterior_behind(study, bound, progress)
    by_percentiles = _quoted(found) in ("percentiles", "perfect")
    after = reweighted(
        study.runs, found.output, posterior, name, values, by_percentiles, found.level
    )
    intervals = [(found.interval[0], found.mean, found.interval[1]), after.interval]
    figure = interval_figure(
        _intervals_title(found),
        _axis(found),
        ["Before", f"With {counted(len(values), 'new value')}"],
        intervals,
        ["guide", 0],
    )
    text = (
        f"With these values of “{name}”, the interval becomes "
        f"{_with_unit(span(*after.interval[::2]), found)}. The old runs, reweighted, are worth "
        f"{after.effective_draws:.0f} draws."
    )
    return View(
        [figure], text, doubtful=after.effective_draws < 50, gist=_gist(found, after.interval)
    )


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


def _gist(found: Findings, interval: Interval) -> Gist:
    gist = estimate_at(found.level, f"{found.output}:", *interval, found.unit, found.sure)
    if not (miss := miss_of(found)):
        return gist
    title = "The model misses the log" if miss.startswith(MISSES) else "Not checked against the log"
    return Gist(title, f"its {gist.value}, {gist.qualifier}".removesuffix(", "))


def _claim(found: Findings) -> str:
    ends = _with_unit(span(*found.interval), found)
    if miss_of(found):
        return f"The model’s “{found.output}” is put at {ends}, but the real one may be far off"
    if not found.sure:
        return (
            f"The true “{found.output}” is put at {ends}, but may lie outside that more often "
            f"than {_misses(found.level)}"
        )
    text = f"The true “{found.output}” is {level_text(found.level)} sure to lie in {ends}"
    if (plug_in := found.intervals.get("plug_in")) and plug_in[2] > plug_in[0] and found.resolved:
        times = (found.interval[1] - found.interval[0]) / (plug_in[2] - plug_in[0])
        if times > 1.5:
            text += f", {readable(times, 2)} times as wide as the usual interval"
    return text


def _misses(level: float) -> str:
    if (times := round(1 / (1 - level), 6)) % 1:
        return f"{level_text(1 - level)} of the time"
    return f"one time in {times:,.0f}"


def _answer_figure(found: Findings) -> Figure:
    own = "The model’s" if miss_of(found) else _TO_QUOTE
    bars = {own: _answer(found)}
    if usual := found.intervals.get("plug_in"):
        bars = {"The usual interval": usual, **bars}
    inks = [0 if name == own else _INKS["plug_in"] for name in bars]
    figure = interval_figure(
        _intervals_title(found), _axis(found), list(bars), list(bars.values()), inks
    )
    captions = [
        Caption((low + high) / 2, 0.36 - row, _with_unit(span(low, high), found), "text")
        for row, (low, _, high) in enumerate(bars.values())
    ]
    return replace(figure, layers=(*figure.layers, *captions))


def _answer(found: Findings) -> Interval:
    return found.interval[0], centre_of(found), found.interval[1]


def _quoted(found: Findings) -> str:
    """Its key among the intervals, unless it is none of them."""
    return next((key for key, ends in found.intervals.items() if ends[::2] == found.interval), "")


def _intervals_title(found: Findings) -> str:
    if found.sure:
        return f"{level_text(found.level)} intervals for the mean"
    return "Rough intervals for the mean"


def _axis(found: Findings) -> str:
    return f"{found.output} ({found.unit})" if found.unit else found.output


def _with_unit(text: str, found: Findings) -> str:
    return f"{text} {found.unit}" if found.unit else text


def _interval_name(key: str, quoted: str) -> str:
    name = INTERVALS[key][0]
    return f"{name} ✓" if key == quoted else name


def _is_erratic(key: str, found: Findings) -> bool:
    return key == "johnson" and "percentiles" in found.intervals


def _variance(value: float, found: Findings) -> str:
    return (
        readable(value, 3)
        if value > 0 or not found.stochastic_variance
        else "0: too small to resolve"
    )


def _unreplicated(found: Findings) -> bool:
    return not (found.resolved or found.stochastic_variance)


def _failed(study: Study) -> list[str]:
    if not (failures := study.runs.failures):
        return []
    count = counted(len(failures), "run")
    return [f"{count} failed, and leaving them out may bias this. {failures[0]}"]


def _doubts(study: Study, found: Findings) -> list[str]:
    doubts = [study.caution] if study.caution else []
    doubts += _failed(study)
    if found.explained < ENOUGH_EXPLAINED:
        doubts.append(
            f"The shares explain only {percent(found.explained, 2)} of the input variance."
        )
    return doubts
