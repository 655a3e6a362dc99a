"""Pictures of the inputs that feed a model."""

from collections.abc import Mapping
from dataclasses import replace

from ogive.project.posterior.basis import Basis, subject_of
from ogive.project.state import Input, Project
from ogive.views.plots.curves import Curve, curve_figures
from ogive.views.plots.layers import Figure
from ogive.views.plots.tails import on_best_axis
from ogive.views.view import View

_MOST_INPUTS = 3
"""A second row of pictures would not fit a laptop under the form."""


def feeds_view(basis: Basis, units: Mapping[str, str]) -> View:
    """`units` are by id, since a basis holds none."""
    inputs = basis.project.inputs[:_MOST_INPUTS]
    return View([_density(basis.project, item, units[item.id]) for item in inputs], "")


def _density(project: Project, item: Input, unit: str) -> Figure:
    subject = subject_of(project, item)

    def draw(log: bool) -> Figure:
        _, density = curve_figures(unit, [Curve(subject.curve)], subject.sample, log=log)
        return replace(density, title=item.name, legend=False)

    return on_best_axis(draw, [subject.curve], subject.sample)
