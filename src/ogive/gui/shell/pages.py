"""The window's pages: what each is called, what it is for, and its icon."""

from typing import NamedTuple

from ogive.gui.document import Place
from ogive.project.state import Project


class Page(NamedTuple):
    panel: str
    """Its class, under `gui.panels`. It is named so that pyqtgraph and scipy can load late."""
    title: str
    purpose: str
    icon: str


ANALYSES = {
    "workshop": Page(
        "elicitation.workshop.page.WorkshopPage",
        "Workshop",
        "Ask one panel of experts about several quantities",
        "account-group-outline",
    ),
    "correlation": Page(
        "dependence.page.DependencePage",
        "Correlation",
        "Make inputs rise and fall together",
        "chart-scatter-plot",
    ),
    "arrivals": Page(
        "arrivals.page.ArrivalsPage",
        "Arrivals",
        "How the rate of arrivals changes over time",
        "clock-outline",
    ),
    "posterior": Page(
        "posterior.page.PosteriorPage",
        "Posterior",
        "How sure you can be of each input’s curve",
        "chart-bell-curve",
    ),
    "process": Page(
        "process.page.ProcessPage",
        "Process",
        "The stations that cases pass through, and where they wait",
        "sitemap-outline",
    ),
    "uncertainty": Page(
        "uncertainty.page.UncertaintyPage",
        "Uncertainty",
        "How far your simulation’s answer could be off, and which input is to blame",
        "plus-minus-variant",
    ),
    "decide": Page(
        "decision.page.DecisionPage",
        "Decide",
        "Which alternative is best, and which data are worth collecting",
        "scale-balance",
    ),
}
# The pages of one data set, which are tabs of each other. Their titles name the tabs.
DATA_PAGES = {
    "data": Page("data.page.DataPage", "Table", "Check the table, then fit a column", "table"),
    "many": Page(
        "fitting.many.page.ManyPage",
        "Fit many",
        "Fit several columns at once, or one for each group",
        "table",
    ),
    "discover": Page(
        "discovery.page.DiscoverPage",
        "Discover",
        "Turn an event log into arrivals, durations, classes and routing",
        "table",
    ),
    "refresh": Page(
        "data.refreshing.page.RefreshPage",
        "New data",
        "Replace or extend these data, and see what has moved",
        "table",
    ),
}
PAGES = {
    "start": Page(
        "start.page.StartPage",
        "Ogive",
        "From data or opinion to input models that a simulation can trust",
        "home-outline",
    ),
    **DATA_PAGES,
    "inputs": Page(
        "input.overview.OverviewPage",
        "All inputs",
        "Everything your model draws, ready to paste",
        "format-list-bulleted",
    ),
    "input": Page(
        "input.page.InputPage",
        "Input",
        "Fit its curve to data, shape it by hand, or ask experts",
        "chart-bell-curve-cumulative",
    ),
    **ANALYSES,
}


def title_of(place: Place, project: Project) -> str:
    named = project.find_input(place.key) or project.find_dataset(place.key)
    return named.name if named else PAGES[place.page].title
