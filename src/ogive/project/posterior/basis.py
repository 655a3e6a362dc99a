"""From a project to the posterior of its inputs."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.caches import remembered
from ogive.core.dependence.arta import arta
from ogive.core.errors import OgiveError
from ogive.core.posterior.cautions import Caution
from ogive.core.posterior.chains import Diagnosis
from ogive.core.posterior.draws import AveragedDraws
from ogive.core.posterior.joint import Paired, joint_posterior
from ogive.core.posterior.model import GroupPosterior, Posterior
from ogive.core.posterior.subject import Subject
from ogive.core.progress import Progress, Unkeyed, no_progress
from ogive.project.arrivals.posterior import arrival_cautions, flow_of
from ogive.project.data.observations import sample_of, table_of
from ogive.project.dependence.recipe import Recipe
from ogive.project.posterior.blocks import blocks_of, proposed_blocks, rows_of
from ogive.project.state import Dataset, Group, Input, Project

Watch = Callable[[str, Diagnosis], None]


@dataclass(frozen=True)
class Basis:
    """All that a posterior depends on and nothing else, so that equal bases give equal draws."""

    project: Project
    locks: tuple[tuple[tuple[str, float], ...], ...]
    """For each input, the parameters that its fit held."""

    @classmethod
    def of(cls, project: Project, only: Collection[str] | None = None) -> "Basis":
        """Of the inputs that have a curve, and the arrivals, or of those with ids in `only`."""
        inputs = [i for i in project.inputs if i.distribution and (only is None or i.id in only)]
        arrivals = tuple(item for item in project.arrivals if only is None or item.id in only)
        ids = {item.id for item in inputs}
        used = {i.data.dataset for i in inputs if i.data} | {item.dataset for item in arrivals}
        bare = (
            Input(
                i.id,
                i.name,
                data=i.data,
                distribution=i.distribution,
                autocorrelations=i.autocorrelations,
                autocorrelation_measure=i.autocorrelation_measure,
                belief=i.belief,
            )
            for i in inputs
        )
        essentials = Project(
            project.seed,
            tuple(Dataset(d.id, "", d.table) for d in project.datasets if d.id in used),
            tuple(bare),
            tuple(group for group in project.vectors if ids >= set(group.members)),
            arrivals,
            drawing=project.drawing,
        )
        return cls(essentials, tuple(tuple(_locks(item).items()) for item in inputs))

    @property
    def subjects(self) -> list[Subject]:
        pairs = zip(self.project.inputs, self.locks, strict=True)
        return [replace(subject_of(self.project, item), locks=dict(locks)) for item, locks in pairs]


def posterior_of(
    basis: Basis, progress: Progress = no_progress, watch: Watch = lambda name, diagnosis: None
) -> Posterior:
    return _posterior(basis, _Callbacks(progress, watch))


def subject_of(project: Project, item: Input) -> Subject:
    rows = blocks = None
    if item.data:
        table = table_of(project, item.data)
        rows = rows_of(table, item.data)
        if item.belief.blocks:
            blocks = blocks_of(table, item.data, item.belief.blocks)
    return Subject(
        item.name,
        item.required_distribution(),
        sample_of(project, item),
        item.belief,
        key=item.id,
        rows=rows,
        blocks=blocks,
        autocorrelations=item.autocorrelations,
    )


def draw_table(posterior: Posterior) -> tuple[list[str], Iterator[FloatArray]]:
    """Headings and blocks of rows: a row a draw. Each averaged family has a column of 0 or 1."""
    columns = {"draw": np.arange(1.0, posterior.draws + 1)}
    for name, factor in posterior.factors.items():
        prefix = "correlation of " if isinstance(factor, GroupPosterior) else f"{name}."
        columns |= {prefix + parameter: values for parameter, values in factor.parameters.items()}
        if isinstance(factor, AveragedDraws):
            for family, part in factor.by_family.items():
                columns[f"{name} is {family}"] = np.array(factor.families) == family
                columns |= {
                    f"{name}.{family}.{key}": values for key, values in part.parameters.items()
                }
    rows = np.column_stack(list(columns.values()))
    return list(columns), iter(np.array_split(rows, 1 + rows.size // 100_000))


@dataclass(frozen=True, eq=False)
class _Callbacks(Unkeyed):
    watch: Watch


@remembered(6)
def _posterior(basis: Basis, callbacks: _Callbacks) -> Posterior:
    project, drawing = basis.project, basis.project.drawing
    groups = [_paired(project, group) for group in project.vectors]
    found = joint_posterior(
        basis.subjects,
        groups,
        drawing.draws,
        project.seed,
        drawing.coupling,
        drawing.sampler,
        callbacks.progress,
        callbacks.watch,
    )
    series = {
        i.name: arta(i.required_distribution(), i.autocorrelations, i.autocorrelation_measure).base
        for i in project.inputs
        if i.autocorrelations
    }
    flows = {item.name: flow_of(project, item, callbacks.progress) for item in project.arrivals}
    return replace(
        found,
        flows=flows,
        series=series,
        cautions=(*found.cautions, *_on_days(project, found), *arrival_cautions(project, flows)),
    )


def _on_days(project: Project, posterior: Posterior) -> Iterator[Caution]:
    """Where the order of the rows shows that days differ, the posterior has allowed for it."""
    for item in project.inputs:
        if item.name in posterior.marginals and (column := proposed_blocks(project, item)):
            text = (
                f"The values of “{item.name}” differ from day to day. On the Posterior page, "
                f"resample whole days of “{column}”."
            )
            yield Caution(item.name, text, subject_of(project, item).dependent is None)


def _paired(project: Project, group: Group) -> Paired:
    recipe = Recipe.of(project, group)
    matched = recipe.matched()
    if group.model == "bezier":
        fixed = GroupPosterior(recipe.names, matched.base, surface=recipe.weights)
    elif matched.problem:
        raise OgiveError(f"{matched.problem} Mend that on the Correlation page.")
    else:
        shapes = recipe.shapes if group.model == "vine" else {}
        fixed = GroupPosterior(recipe.names, matched.base, group.vine, shapes, prior=recipe.prior)
    if recipe.table and group.shares_rows:
        return Paired(fixed, recipe.rows, recipe.bounds)
    return Paired(fixed, None)


def _locks(item: Input) -> dict[str, float]:
    candidates = item.comparison.candidates if item.comparison else ()
    return next(
        (dict(c.request.fixed) for c in candidates if c.distribution == item.distribution), {}
    )
