"""The rates that an arrival process could have."""

from ogive.core.posterior.rates import Flow
from ogive.core.uncertainty.level import USUAL_LEVEL, level_text
from ogive.project.arrivals.source import Source
from ogive.views.plots.layers import blank
from ogive.views.posterior import figures
from ogive.views.posterior.ranges import estimates_table, gist_of, range_text
from ogive.views.view import View


def rates_view(name: str, flow: Flow, source: Source, level: float = USUAL_LEVEL) -> View:
    if not (draws := flow.draws):
        return View(
            [blank("", "Treated as known")],
            f"“{name}” is treated as known: a posterior needs a log, and rates that were not "
            "redrawn by hand.",
        )
    title, totals = next(iter(draws.parameters.items()))
    text = (
        f"The expected arrivals in a cycle of “{name}” are {level_text(level)} sure to lie in "
        f"{range_text(totals, level)}. Each interval’s rate has a gamma posterior."
    )
    shown = [
        figures.rate_figure(source, flow, draws.edges, draws.rates, level),
        figures.parameter_figure(title.capitalize(), totals, level),
    ]
    return View(
        shown,
        text,
        estimates_table({title.capitalize(): totals}, level),
        gist=gist_of("", totals, level, "arrivals a cycle"),
    )
