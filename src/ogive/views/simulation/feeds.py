"""Pictures of the inputs that feed a model."""

from collections.abc import Mapping
from dataclasses import replace

from ogive.project.posterior.basis import Basis, subject_of
from ogive.project.state import Input, Project
from ogive.views.plots.curves import Curve, curve_figures
from ogive.views.plots.inks import Inks
from ogive.views.plots.layers import Figure
from ogive.views.plots.tails import on_best_axis


def feed_figures(basis: Basis, units: Mapping[str, str], inks: Inks) -> list[Figure]:
    """`units` are by id, since a basis holds none."""
    project = basis.project
    return [_density(project, item, units[item.id], inks[item.name]) for item in project.inputs]


def _density(project: Project, item: Input, unit: str, ink: int) -> Figure:
    subject = subject_of(project, item)

    def draw(log: bool) -> Figure:
        _, density = curve_figures(unit, [Curve(subject.curve, ink=ink)], subject.sample, log=log)
        return replace(density, title=item.name, legend=False)

    return on_best_axis(draw, [subject.curve], subject.sample)
