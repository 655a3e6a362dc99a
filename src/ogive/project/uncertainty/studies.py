"""A project's study: trying, starting, resuming, extending, and the trip to another tool."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.posterior.model import Posterior
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.simulation.builtin.base import BuiltIn
from ogive.core.simulation.simulator import Batch
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.analysis import analysed
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.nesting import level_names
from ogive.core.uncertainty.records import Design, Runs
from ogive.core.wording import listed
from ogive.formats import experiments
from ogive.formats.outputs import exported_columns, with_outputs
from ogive.formats.tables.table import Table
from ogive.project.data.slips import slips_in
from ogive.project.dependence.doubts import expert_conflict, missed_turn
from ogive.project.dependence.recipe import MODELS, Recipe
from ogive.project.posterior.basis import posterior_of
from ogive.project.process.check import warning_of
from ogive.project.simulation.binding import Bound, Machine, digest_of
from ogive.project.state import Project, Study
from ogive.project.uncertainty.nested import posterior_for
from ogive.project.uncertainty.units import unit_of
from ogive.runners import journal
from ogive.runners.loaded import Tracked

_ROUND_TRIP_INNER = 4


@dataclass(frozen=True)
class Trial:
    outputs: dict[str, float]
    seconds: float
    """For one run."""
    factors: int
    levels: tuple[str, ...] = ()
    """Of the design nested by input."""


@dataclass(frozen=True)
class TrialBasis:
    """All that a trial depends on."""

    digest: str
    script_digest: str
    time_limit: float

    @classmethod
    def of(cls, bound: Bound) -> "TrialBasis":
        return cls(bound.digest, bound.script_digest, bound.spec.time_limit)


def is_current(study: Study, project: Project) -> bool:
    try:
        bound = Bound.of(project)
    except OgiveError:
        return False
    same = study.basis == bound.digest and bound.script_digest in ("", study.script)
    return same and not bound.changed_files(study.loaded)


def continues(study: Study | None, design: Design, project: Project) -> bool:
    """Whether running `design` would keep this study's runs."""
    if study is None or not is_current(study, project):
        return False
    design = replace(design, level=study.design.level)
    grows = design.kind in ("auto", "direct") and design.runs > study.design.runs
    return study.design == (replace(design, runs=study.design.runs) if grows else design)


def is_finished(study: Study) -> bool:
    return bool(study.runs.inner and study.runs.made.all())


def posterior_behind(study: Study, bound: Bound, progress: Progress = no_progress) -> Posterior:
    """The draws that a study's runs were made under."""
    if not _has_draws(study, posterior_of(bound.basis, progress)):
        raise OgiveError(
            "These runs were made under posterior draws that this machine, or this version of "
            "Ogive, does not repeat. Their result stands, but to go further, run the study again."
        )
    return posterior_for(bound.basis, study.design, progress)


def try_once(bound: Bound, progress: Progress = no_progress) -> Trial:
    """Two runs at the point estimates: the first loads and compiles, and the second is timed."""
    posterior, two = posterior_of(bound.basis, progress), np.arange(2)
    batch = Batch(
        two,
        designs.seeds_of(bound.basis.project.seed, two),
        0 * two,
        np.full((1, len(posterior.factors)), -1),
        np.array([list(bound.decisions.values())]),
    )
    with bound.runner(posterior, Machine()) as runner:
        for done in runner.run(batch, progress):
            if done.failures:
                raise OgiveError(str(done.failures[0]))
    return Trial(
        {name: float(values[-1]) for name, values in done.outputs.items()},
        done.seconds,
        len(posterior.factors),
        tuple(level_names(posterior, Design("nested", levels=(2,)))),
    )


def run_study(
    project: Project,
    design: Design,
    earlier: Study | None,
    machine: Machine,
    progress: Progress = no_progress,
    show: Callable[[Study], None] | None = None,
    keeps_journal: bool = False,
) -> Study:
    """Carries on from `earlier` where it can, and from any journal that a kill left behind.

    A caller that keeps the journal drops it with `forget_runs`, once the study is safe.
    """
    bound = Bound.of(project)
    bound.model()  # refuses before any work is done
    posterior = posterior_of(bound.basis, portion(progress, 0, 0))
    warning_of(project, portion(progress, 0, 0))  # here it can be cancelled, and is remembered
    study = _begun(project, design, posterior, earlier)
    posterior = posterior_for(bound.basis, design, portion(progress, 0, 0))

    def standing(runs: Runs) -> Study:
        return _with_runs(replace(study, loaded=tracked.loaded), runs, project, posterior)

    def glimpse(runs: Runs) -> Study:
        if bound.spec.kind != "process":
            return standing(runs)
        # Analysing all of a process's outputs each time would take longer than the runs.
        first = replace(runs, outputs=dict(islice(runs.outputs.items(), 1)))
        return replace(standing(first), runs=runs)

    with bound.runner(posterior, machine) as runner:
        tracked = Tracked(journal.Journal(runner, _journal_key(bound, design)), study.loaded)
        runs = conduct(
            study.runs,
            design,
            posterior,
            tracked,
            project.seed,
            progress,
            show and (lambda so_far: show(glimpse(so_far))),
        )
    finished = standing(runs)
    if not keeps_journal:
        forget_runs(project, design)
    return finished


def forget_runs(project: Project, design: Design) -> None:
    journal.forget(_journal_key(Bound.of(project), design))


def _journal_key(bound: Bound, design: Design) -> str:
    # A copy of a folder may differ in files that cannot be watched.
    folder = [bound.folder] if bound.spec.runs_code else []
    return digest_of(bound.digest, bound.script_digest, *_layout(design), *folder)


def _layout(design: Design) -> list[object]:
    # In other designs a greater budget only adds runs at the end.
    budget = design.runs if design.kind == "families" else 0
    layout: list[object] = [design.kind, design.branches, design.ranges, budget, design.inner]
    if design.levels or design.quasi_random:  # runs that were exported without them keep their mark
        layout += [design.levels, design.quasi_random]
    return layout


def planned_export(project: Project, progress: Progress = no_progress) -> Study:
    """The study that would await its outputs. With no pilot, replications are set beforehand."""
    bound, design = Bound.of(project), project.design
    experiments.check_decisions(tuple(bound.decisions))
    posterior = posterior_of(bound.basis, portion(progress, 0, 0))
    study = _begun(project, design, posterior, project.study)
    inner = study.runs.inner or max(2, min(_ROUND_TRIP_INNER, design.runs // 100))
    runs = designs.filled(replace(study.runs, inner=inner), design)
    return _with_runs(study, runs, project, posterior_for(bound.basis, design, progress))


def runs_lost(project: Project, planned: Study) -> int:
    """How many finished runs would go if `planned` took the place of the project's study."""
    if not project.study or planned.runs.made.any():
        return 0
    return int(project.study.runs.made.sum())


def export_runs(project: Project, path: Path, progress: Progress = no_progress) -> Study:
    study, bound = planned_export(project, progress), Bound.of(project)
    experiment = _experiment(study, bound, posterior_for(bound.basis, study.design, progress))
    experiments.write_experiment(path, experiment, bound.spec.variates, progress)
    return study


def _experiment(study: Study, bound: Bound, posterior: Posterior) -> experiments.Experiment:
    runs = study.runs
    batch = designs.batch_of(runs, np.arange(len(runs.scenarios)), bound.basis.project.seed)
    # The letters keep a spreadsheet from reading it as a number.
    mark = "ogive-" + digest_of(study.basis, *_layout(study.design), runs.inner)[:10]
    return experiments.Experiment(posterior, batch, tuple(bound.decisions), mark)


def exported_values(project: Project, progress: Progress = no_progress) -> int:
    """How many of each input an exported run is given."""
    bound = Bound.of(project)
    return experiments.values_a_run(posterior_of(bound.basis, progress), bound.spec.variates)


def exported_study(project: Project) -> Study:
    if not (study := project.study) or not is_current(study, project):
        raise OgiveError(
            "No exported runs match the inputs and the model as they now are. Export the "
            "runs first."
        )
    return study


def import_outputs(project: Project, table: Table, progress: Progress = no_progress) -> Study:
    study, bound = exported_study(project), Bound.of(project)
    posterior = posterior_behind(study, bound, progress)
    exported = exported_columns(table, _experiment(study, bound, posterior))
    runs = with_outputs(study.runs, table, project.seed, exported)
    return _with_runs(study, runs, project, posterior)


def seconds_left(began: float, fraction: float) -> float | None:
    """`began` is on the monotonic clock."""
    return (time.monotonic() - began) * (1 / fraction - 1) if fraction > 0.002 else None


def _fingerprint(posterior: Posterior) -> tuple[float, ...]:
    return tuple(float(each.features[-3:].sum()) for each in posterior.factors.values())


def _has_draws(study: Study, posterior: Posterior) -> bool:
    """A last digit's difference between machines can send a Markov chain another way."""
    then, now = study.fingerprint, _fingerprint(posterior)
    return not then or (len(then) == len(now) and np.allclose(then, now, 1e-6, 0, equal_nan=True))


def _begun(project: Project, design: Design, posterior: Posterior, earlier: Study | None) -> Study:
    """With the runs of `earlier`, if they still serve."""
    bound = Bound.of(project)
    cautions = (
        [bound.own.caution(posterior, bound.decisions)] if isinstance(bound.own, BuiltIn) else []
    )
    cautions.append(_on_slips(project, bound))
    if earlier and continues(earlier, design, project) and _has_draws(earlier, posterior):
        runs, loaded = earlier.runs, earlier.loaded
    else:
        runs = designs.begun(design, posterior, bound.decisions, project.seed)
        loaded = {}
    return Study(
        bound.digest,
        bound.script_digest,
        design,
        runs,
        (),
        tuple(posterior.known),
        " ".join(filter(None, cautions)),
        _fingerprint(posterior),
        loaded,
    )


def _on_slips(project: Project, bound: Bound) -> str:
    """A posterior follows a mistyped value as faithfully as any other."""
    read = (item for item in project.inputs if bound.basis.project.find_input(item.id))
    if not (names := [f"“{item.name}”" for item in read if slips_in(project, item)]):
        return ""
    return f"The data of {listed(names[:5])} seem to hold slips. Look at them on All inputs."


def _on_groups(bound: Bound) -> list[str]:
    """Dependence is of no account to a model that reads only one of a group."""
    project = bound.basis.project
    recipes = [Recipe.of(project, group) for group in project.vectors]
    read = [recipe for recipe in recipes if len(set(recipe.names) - bound.unread) > 1]
    return [text for each in read for text in (missed_turn(each), expert_conflict(each)) if text]


def _on_nesting(design: Design, posterior: Posterior, bound: Bound) -> list[str]:
    """Nesting picks each input's draw on its own, which undoes the joint coupling."""
    if design.kind not in ("nested", "families") or posterior.coupling != "joint":
        return []
    varied = set(posterior.marginals) - bound.unread
    if not any(group.worth and len(varied & set(group.names)) > 1 for group in posterior.groups):
        return []
    return [
        "This plan varies correlated inputs one by one, though their data err together. For the "
        "interval, run the automatic plan."
    ]


def _on_stand_ins(project: Project) -> list[str]:
    """The moment-matching models have no posterior."""
    names = {item.id: item.name for item in project.inputs}
    return [
        f"The group of “{names[group.members[0]]}” was drawn with each input’s own "
        f"curve (NORTA), since {MODELS[group.model][0]} cannot allow for doubt about the inputs."
        for group in project.vectors
        if group.model in ("johnson", "stanfield")
    ]


def _with_runs(study: Study, runs: Runs, project: Project, posterior: Posterior) -> Study:
    if study.design.ranges:
        return replace(study, runs=runs, findings=())
    bound = Bound.of(project)
    grave = [*_on_groups(bound), *_on_nesting(study.design, posterior, bound)]
    stand_ins = _on_stand_ins(bound.basis.project)
    findings = tuple(
        replace(
            each,
            unit=unit_of(project, each.output),
            warnings=(*grave, *each.warnings, *stand_ins),
            sure=each.sure and not grave,
        )
        for each in analysed(runs, study.design, posterior, bound.unread)
    )
    if miss := warning_of(project):
        findings = tuple(
            replace(each, warnings=(miss, *each.warnings), sure=False) for each in findings
        )
    return replace(study, runs=runs, findings=findings)
