"""A project's study: trying, starting, resuming and extending it."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice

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
from ogive.project.posterior.basis import posterior_of
from ogive.project.process.check import warning_of
from ogive.project.simulation.binding import Bound, Machine, digest_of
from ogive.project.state import Project, Study
from ogive.project.uncertainty.doubts import on_groups, on_nesting, on_slips, on_stand_ins
from ogive.project.uncertainty.nested import posterior_for
from ogive.project.uncertainty.units import unit_of
from ogive.runners import journal
from ogive.runners.loaded import Tracked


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
    study = begun(project, design, posterior, earlier)
    posterior = posterior_for(bound.basis, design, portion(progress, 0, 0))

    def standing(runs: Runs) -> Study:
        return with_runs(replace(study, loaded=tracked.loaded), runs, project, posterior)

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
    return digest_of(bound.digest, bound.script_digest, *layout_of(design), *folder)


def layout_of(design: Design) -> list[object]:
    # In other designs a greater budget only adds runs at the end.
    budget = design.runs if design.kind == "families" else 0
    layout: list[object] = [design.kind, design.branches, design.ranges, budget, design.inner]
    if design.levels or design.quasi_random:  # runs that were exported without them keep their mark
        layout += [design.levels, design.quasi_random]
    return layout


def seconds_left(began: float, fraction: float) -> float | None:
    """`began` is on the monotonic clock."""
    return (time.monotonic() - began) * (1 / fraction - 1) if fraction > 0.002 else None


def _fingerprint(posterior: Posterior) -> tuple[float, ...]:
    return tuple(float(each.features[-3:].sum()) for each in posterior.factors.values())


def _has_draws(study: Study, posterior: Posterior) -> bool:
    """A last digit's difference between machines can send a Markov chain another way."""
    then, now = study.fingerprint, _fingerprint(posterior)
    return not then or (len(then) == len(now) and np.allclose(then, now, 1e-6, 0, equal_nan=True))


def begun(project: Project, design: Design, posterior: Posterior, earlier: Study | None) -> Study:
    """With the runs of `earlier`, if they still serve."""
    bound = Bound.of(project)
    cautions = (
        [bound.own.caution(posterior, bound.decisions)] if isinstance(bound.own, BuiltIn) else []
    )
    cautions.append(on_slips(project, bound))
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


def with_runs(study: Study, runs: Runs, project: Project, posterior: Posterior) -> Study:
    if study.design.ranges:
        return replace(study, runs=runs, findings=())
    bound = Bound.of(project)
    grave = [*on_groups(bound), *on_nesting(study.design, posterior, bound)]
    stand_ins = on_stand_ins(bound.basis.project)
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
