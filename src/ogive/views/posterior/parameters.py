"""How far an input's parameters could be from their estimates."""

from collections.abc import Mapping
from contextlib import suppress

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.core.posterior.averaging.choices import label_of
from ogive.core.posterior.draws import AveragedDraws, Draws, ParameterDraws
from ogive.core.posterior.opinions import imagined
from ogive.core.posterior.parametric import normal_approximation, parameter_draws, target_for
from ogive.core.posterior.subject import Subject
from ogive.core.randomness import stream
from ogive.core.readable import readable
from ogive.core.uncertainty.level import USUAL_LEVEL
from ogive.views.plots.charts import bulk_of
from ogive.views.plots.layers import Line
from ogive.views.posterior import figures
from ogive.views.posterior.chains import with_diagnosis
from ogive.views.posterior.ranges import estimates_table
from ogive.views.view import View

_MOST_FIGURES = 6


def parameters_view(draws: Draws, subject: Subject, level: float = USUAL_LEVEL) -> View:
    of = ""
    if isinstance(draws, AveragedDraws):
        family, draws = next(iter(draws.by_family.items()))
        of = f" of the {label_of(family)}"
    values, labels = draws.parameters, {}
    modes: dict[str, float] = {}
    sds: dict[str, float] = {}
    priors: Mapping[str, FloatArray | Line] = {}
    text = f"How far each figure{of} could be from its estimate (by {draws.method})."
    if isinstance(draws, ParameterDraws):
        curve = draws.target.template
        modes, sds = normal_approximation(draws)
        labels = {p.name: p.label for p in curve.declared()}
        priors = _priors(draws, subject)
        opinion = ""
        if subject.belief.worth:
            opinion = f", with an opinion worth {readable(subject.belief.worth, 3)} observations"
        text = (
            f"The {curve.label}’s parameters, by {draws.method}. The starting point "
            f"(noninformative prior) is {draws.target.prior_in_words}{opinion}."
        )
        if not sds:
            text += " The peak lies at an edge, so there is no normal approximation."
    names = [labels.get(name, name) for name in values]
    shown = [
        figures.parameter_figure(
            label, drawn, level, (modes[name], sds[name]) if sds else None, priors.get(name)
        )
        for label, (name, drawn) in zip(names, values.items(), strict=True)
    ]
    shown = shown[:_MOST_FIGURES]
    if 1 < len(values) < _MOST_FIGURES:
        shown.append(figures.scatter_figure(names, *list(values.values())[:2]))
    table = estimates_table(dict(zip(names, values.values(), strict=True)), level)
    if sds:
        table = [
            [*row, mode]
            for row, mode in zip(
                table,
                ["Most probable (MAP)", *(readable(modes[name], 3, sds[name]) for name in values)],
                strict=True,
            )
        ]
    return with_diagnosis(View(shown, text, table), draws.diagnosis)


def _priors(draws: ParameterDraws, subject: Subject) -> Mapping[str, FloatArray | Line]:
    """Draws of a proper prior, or else the noninformative one's outline through the median."""
    target = draws.target
    if opinion := imagined(subject.opinion, subject.belief.worth):
        with suppress(OgiveError):
            return parameter_draws(
                target_for(target.template, None, opinion, target.fixed), 4000, stream(0, "prior")
            ).parameters
    centre = target.chart.parameters(np.median(draws.coordinates, axis=0))
    outlines = {}
    for name in target.chart.free:
        low, high = bulk_of(values := draws.values[name])
        x = np.linspace(max(low, values.min()), min(high, values.max()), 60)
        places = [target.chart.encode(centre | {name: value}) for value in x.tolist()]
        heights = np.array(
            [target.log_prior(place) - target.log_stretch(place) for place in places]
        )
        outlines[name] = Line(x, np.exp(heights - heights.max()))
    return outlines
