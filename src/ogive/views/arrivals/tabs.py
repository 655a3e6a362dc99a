"""What each view of an arrival process shows: two figures and a sentence."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrivals import checks
from ogive.core.arrivals.dispersion import Dispersion
from ogive.core.arrivals.eptmp import Eptmp
from ogive.core.arrivals.log import Log
from ogive.core.arrivals.multiresolution import Multiresolution
from ogive.core.arrivals.process import ArrivalProcess
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.randomness import stream
from ogive.core.readable import readable
from ogive.core.wording import counted, listed, percent
from ogive.project.arrivals.source import Source
from ogive.views.arrivals import figures
from ogive.views.message import Message
from ogive.views.plots.layers import blank

TITLES = {
    "rate": ("Rate", "The fitted rate and running total over the data"),
    "checks": ("Checks", "Whether the arrivals behave like this process"),
    "days": ("Simulated", "Simulated cycles beside the real ones"),
    "bands": ("Precision", "Tolerance bands: how much the fit would vary in a repeated study"),
    "periods": ("Waves", "Patterns that repeat within the rate"),
}
_SPANS = {"day": "a day", "week": "a week", "custom": "a cycle", "none": "in all"}


@dataclass(frozen=True, eq=False)
class Findings:
    figures: figures.Figures
    sentence: str
    process: ArrivalProcess
    doubtful: bool = False
    suggested_cv: float = 0.0
    """Above 0 if a random volume is called for and not yet in use."""
    headline: tuple[str, str] = ("", "")


def findings(
    tab: str, source: Source, overlaid: tuple[str, ...], seed: int, progress: Progress = no_progress
) -> Findings:
    """`tab` is a key of `TITLES`."""
    if tab == "rate":
        found = fit_view(source, overlaid, progress)
    elif tab == "checks":
        found = checks_view(source, seed, progress)
    elif tab == "days":
        found = simulation_view(source, seed)
    elif tab == "bands":
        found = tolerance_view(source, seed, progress)
    else:
        found = periods_view(source, progress)
    return replace(found, headline=_headline(source, found.process))


def sentence(found: Findings, drawing: bool, use_volume: Callable[[], object]) -> Message:
    text = found.sentence
    if drawing:
        text += " Drag the steps to draw the rate."
    offers = (("Use a random volume", use_volume),) if found.suggested_cv else ()
    return Message(text, "warning" if found.doubtful else "info", offers)


def _headline(source: Source, process: ArrivalProcess) -> tuple[str, str]:
    """How many arrive, and when they come fastest."""
    total = readable(float(process.mean_value(process.horizon)), 3)
    span = _SPANS[source.item.calendar.cycle]
    return f"{total} arrivals {span}", f"busiest from {_peak(source, process)}"


def fit_view(
    source: Source, overlaid: tuple[str, ...] = (), progress: Progress = no_progress
) -> Findings:
    methods = dict.fromkeys((source.item.method, *(overlaid if source.table else ())))
    processes = {method: source.process(method, progress) for method in methods}
    process = processes[source.item.method]
    peak = _peak(source, process)
    total = float(process.mean_value(process.horizon))
    cycles = source.item.calendar.cycle != "none"
    parts = [
        f"A cycle brings {readable(total)} arrivals on average, fastest from {peak}."
        if cycles
        else f"The rate is highest from {peak}.",
        _form_in_words(process, source.item.unit),
    ]
    if split := source.split:
        within = f" in {counted(len(split.log.realisations), 'cycle')}" if cycles else ""
        parts.insert(0, f"The log has {counted(split.log.total, 'arrival')}{within}.")
        parts += split.notes
        if not split.log.regions[1].all():
            parts.append("Part of the cycle was never observed, and takes the rate on either side.")
    cv = source.suggested_cv
    if cv and source.spread:
        parts.append(_on_dispersion(source, source.spread))
    return Findings(
        figures.fit_figures(source, processes), " ".join(filter(None, parts)), process, bool(cv), cv
    )


def checks_view(source: Source, seed: int, progress: Progress = no_progress) -> Findings:
    log, process, spread = _log(source), source.process(), source.spread
    assert spread
    try:
        test = checks.cross_validate(
            log,
            source.form(source.item.method),
            process,
            stream(seed, "arrival test", source.item.id),
            progress=progress,
        )
    except OgiveError as error:
        figure = blank("Gaps between arrivals (Q-Q)", "Not for these data")
        text = str(error)
        rejected = False
    else:
        figure, rejected = figures.quantile_figure(test), test.p_value <= 0.05
        held = "A held-out cycle" if len(log.realisations) > 1 else "A random half of the arrivals"
        outcome = "does not look like" if rejected else "looks like"
        text = (
            f"{held} {outcome} the process fitted to the rest (worst mismatch "
            f"{readable(test.ks, 2)}, p = {readable(test.p_value, 2)} "
            f"from {test.simulations} simulations)."
        )
    cv = source.suggested_cv
    shown = figure, figures.dispersion_figure(spread, source.item.volume_cv)
    return Findings(
        shown, f"{text} {_on_dispersion(source, spread)}", process, rejected or bool(cv), cv
    )


def simulation_view(source: Source, seed: int) -> Findings:
    process, owners = source.process(), np.arange(10)
    like = (
        source.split.log
        if source.split
        else Log(
            process.horizon,
            owners,
            np.zeros(10),
            np.full(10, process.horizon),
            np.zeros(0),
            owners[:0],
        )
    )
    simulated = checks.simulated_log(
        process, like.only(like.realisations[:30]), stream(seed, "arrival days", source.item.id)
    )
    left, right = figures.simulation_figures(source, process, simulated)
    text = (
        "Each line is one cycle’s running count. If the model is right, the two sides are hard "
        "to tell apart."
    )
    return Findings(
        (left if source.split else blank("Observed", "There are no data"), right),
        text,
        process,
        suggested_cv=source.suggested_cv,
    )


def tolerance_view(source: Source, seed: int, progress: Progress = no_progress) -> Findings:
    log, process = _log(source), source.process()
    edges = figures.band_edges(source, process)
    rng = stream(seed, "arrival bands", source.item.id)
    bands = checks.tolerance_bands(
        log, source.form(source.item.method), process, edges, rng, progress
    )
    text = (
        "If this process were the truth and the study were repeated 100 times, 90% of the fits "
        "would lie within these bands at each time."
    )
    return Findings(figures.tolerance_figures(source, process, edges, bands), text, process)


def periods_view(source: Source, progress: Progress = no_progress) -> Findings:
    log, process = _log(source), source.process("eptmp", progress)
    shown = (
        figures.periodogram_figure(log, source.item.unit),
        figures.fit_figures(source, {"eptmp": process})[0],
    )
    return Findings(
        shown,
        f"Peaks far above 1 are cycles in the rate. {_form_in_words(process, source.item.unit)}",
        source.process(),
    )


def _peak(source: Source, process: ArrivalProcess) -> str:
    fastest = np.argmax(process.mean_rates(source.edges))
    return figures.time_text(source, float(source.clock.shown(source.edges)[fastest]))


def _log(source: Source) -> Log:
    if not source.split:
        raise OgiveError("This view needs observed arrivals, and this rate was drawn by hand.")
    return source.split.log


def _on_dispersion(source: Source, spread: Dispersion) -> str:
    days = "Days" if source.item.calendar.dated else "Cycles"
    if np.isnan(spread.ratio):
        return "With one cycle, there is no telling how much totals vary."
    if not spread.excessive:
        return (
            f"{days} vary no more than a Poisson process allows (variance "
            f"{readable(spread.ratio, 2)} times the mean)."
        )
    cure = (
        f"A random volume of ±{percent(source.item.volume_cv, 2)} allows for that."
        if source.item.volume_cv
        else "Without a random volume, a simulation will have too few busy ones."
    )
    return (
        f"{days} vary more than a Poisson process allows: their variance is "
        f"{readable(spread.ratio, 3)} times too large. {cure}"
    )


def _form_in_words(process: ArrivalProcess, unit: str) -> str:
    if isinstance(process, Multiresolution):
        return (
            "The degrees of the cycles’ curves, longest first: "
            f"{listed(list(map(str, process.degrees)))}."
        )
    if isinstance(process, Eptmp):
        waves = counted(len(process.periods), "wave")
        if 0 < len(process.periods) < 5:
            lengths = listed([readable(period) for period in process.periods])
            waves = f"{waves} of length {lengths} {unit}".rstrip()
        return f"The smooth rate has a trend of degree {process.degree} and {waves}."
    return ""
