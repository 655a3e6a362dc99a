"""The posterior that a study's runs refer to. A nested design has correlations of its own."""

from dataclasses import replace

from ogive.core.caches import remembered
from ogive.core.posterior.model import Posterior
from ogive.core.progress import Progress, Unkeyed
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.conditional import GivenMarginals
from ogive.core.uncertainty.level import USUAL_LEVEL
from ogive.core.uncertainty.nesting import Redraw, with_nested_dependence
from ogive.core.uncertainty.records import Design
from ogive.project.dependence.recipe import Recipe
from ogive.project.posterior.basis import Basis, posterior_of


def posterior_for(basis: Basis, design: Design, progress: Progress) -> Posterior:
    posterior = posterior_of(basis, progress)
    is_learnt = any(group.correlations is not None for group in posterior.groups)
    if design.kind != "nested" or not design.levels or not is_learnt:
        return posterior
    return _nested(basis, replace(design, level=USUAL_LEVEL), Unkeyed(progress))


@remembered(2)
def _nested(basis: Basis, design: Design, callbacks: Unkeyed) -> Posterior:
    project, posterior = basis.project, posterior_of(basis, callbacks.progress)
    redraws: dict[tuple[str, ...], Redraw] = {}
    for group, drawn in zip(project.vectors, posterior.groups, strict=True):
        rows = None if drawn.correlations is None else Recipe.of(project, group).rows
        if rows is not None and (redraw := GivenMarginals.of(posterior, drawn, rows)):
            redraws[drawn.names] = redraw
    runs = designs.begun(replace(design, ranges=()), posterior, {}, project.seed)
    return with_nested_dependence(
        posterior, design, runs.picks[1:], redraws, project.seed, callbacks.progress
    )
