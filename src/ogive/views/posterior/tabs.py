"""Which view each tab of the Posterior page shows."""

from collections.abc import Callable
from dataclasses import replace

from ogive.core.posterior.draws import AveragedDraws
from ogive.core.progress import Progress
from ogive.core.uncertainty.level import USUAL_LEVEL
from ogive.project.arrivals.source import Source
from ogive.project.dependence.doubts import expert_conflict
from ogive.project.dependence.recipe import Recipe
from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.posterior.families import beyond_limits
from ogive.project.state import Arrivals, Group, Input
from ogive.views.plots.layers import blank
from ogive.views.posterior.chains import chains_view
from ogive.views.posterior.correlations import correlation_view
from ogive.views.posterior.curves import cautions_on, curves_view
from ogive.views.posterior.families import families_view, unweighed_humps
from ogive.views.posterior.parameters import parameters_view
from ogive.views.posterior.rates import rates_view
from ogive.views.view import View

_NO_CHAINS = View(
    [blank("", "No chains were needed")],
    "These draws are independent, so there are no chains to check.",
)


def tab_view(
    basis: Basis,
    thing: Input | Group | Arrivals,
    tab: str,
    pair: tuple[int, int],
    progress: Progress,
    show: Callable[[View], None],
    level: float = USUAL_LEVEL,
) -> View:
    """One tab of the page. `show` is given the chains as they run."""
    posterior = posterior_of(
        basis, progress, lambda _, diagnosis: show(chains_view(diagnosis, running=True))
    )
    if isinstance(thing, Arrivals):
        source = Source.of(basis.project, thing)
        return rates_view(thing.name, posterior.flows[thing.name], source, level)
    if isinstance(thing, Group) and tab == "matrix":
        view = correlation_view(posterior.groups[0], pair, level)
        return _warned(view, expert_conflict(Recipe.of(basis.project, thing)))
    if isinstance(thing, Input) and tab == "curves":
        return curves_view(posterior, basis.subjects[0], thing.axis_label, thing.unit, level)
    draws = posterior.groups[0] if isinstance(thing, Group) else posterior.marginals[thing.name]
    if tab == "chains":
        return chains_view(draws.diagnosis) if draws.diagnosis else _NO_CHAINS
    marginal = next(iter(posterior.marginals.values()))
    if tab == "families" and isinstance(thing, Input) and isinstance(marginal, AveragedDraws):
        subject = basis.subjects[0]
        view = families_view(marginal, beyond_limits(thing, subject))
        return _warned(view, cautions_on(posterior, thing.name) or unweighed_humps(subject))
    return parameters_view(marginal, basis.subjects[0], level)


def _warned(view: View, warning: str) -> View:
    return replace(view, sentence=f"{view.sentence} {warning}", doubtful=True) if warning else view
