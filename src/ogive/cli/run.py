"""``ogive run``"""

import argparse
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from tqdm import tqdm

from ogive.cli import decisions
from ogive.cli.output import print_json, print_table
from ogive.cli.saving import save_with_backup
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress
from ogive.core.uncertainty.records import Findings
from ogive.formats.atomic import check_output
from ogive.project.decision.metamodel import exploring_design
from ogive.project.simulation.binding import Bound, Machine, NeedsConsent, code_files
from ogive.project.state import Project, Study
from ogive.project.storage.archive import open_project, stamp_of
from ogive.project.uncertainty import studies
from ogive.project.uncertainty.edits import with_level
from ogive.runners import consent
from ogive.views.uncertainty import overview
from ogive.views.uncertainty.states import awaited, runs_here
from ogive.views.uncertainty.tabs import components_view, intervals_table, result_view
from ogive.views.uncertainty.warnings import all_warnings, gathered


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", help="a .ogive file with a model")
    parser.add_argument("--runs", type=int, help="by default, the project's")
    parser.add_argument(
        "--level", type=float, help="of the intervals, such as 0.8; by default, the project's"
    )
    parser.add_argument("--seed", type=int, help="by default, the project's")
    parser.add_argument(
        "--decide",
        action="store_true",
        help="also answer the Decide page's questions, as the project sets them",
    )
    parser.add_argument("--workers", type=int, default=1, help="processes on this machine (1)")
    parser.add_argument("--scheduler", default="", metavar="ADDRESS", help="of a Dask cluster")
    parser.add_argument(
        "--allow",
        action="store_true",
        help="agree to run the project's script or command on this machine",
    )
    parser.add_argument(
        "--afresh",
        action="store_true",
        help="make every run again, keeping none from the project or the journal",
    )
    parser.add_argument(
        "-o", "--output", metavar="PROJECT", help="save the project with its results"
    )


def execute(options: argparse.Namespace) -> None:
    opened = stamp_of(options.project)
    project = _prepared(options)
    machine = Machine(options.workers, options.scheduler)
    study = _study(project, machine)
    project = replace(project, study=study)
    answers: decisions.Answers = {}
    try:
        if options.decide:
            with _bar("Deciding") as progress:
                project, answers = decisions.answered(project, machine, progress)
    finally:  # a question that cannot be answered must not cost the study's runs
        if options.output:
            save_with_backup(project, options.output, opened)
    if options.json:
        print_json(
            _record(project, study) | {name: record for name, (_, record) in answers.items()}
        )
    else:
        if not runs_here(project) and (waiting := awaited(study)):
            print(waiting, end="\n\n")
        if overview.is_of_a_process(project) and study.findings:
            _print_briefly(study)
        else:
            _print(study)
        for view, _ in answers.values():
            print(view.sentence, end="\n\n")
            if view.table:
                print_table(view.table)
                print()
    sys.stdout.flush()
    _forget_runs(project)  # only now are the results out of danger
    if failures := study.runs.failures:
        raise OgiveError(
            f"{len(failures)} of the runs failed, and the results leave them out. {failures[0]}"
        )


def _study(project: Project, machine: Machine) -> Study:
    if not runs_here(project) and project.study and studies.is_current(project.study, project):
        return project.study
    with _bar("Running") as progress:
        return studies.run_study(
            project, project.design, project.study, machine, progress, keeps_journal=True
        )


def _forget_runs(project: Project) -> None:
    for design in filter(None, (project.design, exploring_design(project))):
        studies.forget_runs(project, design)


def _prepared(options: argparse.Namespace) -> Project:
    project = open_project(options.project)
    if not 1 <= options.workers <= 512:
        raise OgiveError("--workers must be from 1 to 512.")
    if options.seed is not None:
        project = replace(project, seed=options.seed)
    if options.runs is not None:
        project = replace(project, design=replace(project.design, runs=options.runs))
    if options.level is not None:
        project = with_level(project, options.level)
    bound = Bound.of(project)
    if options.output:
        check_output(options.output, code_files(project))
    if bound.spec.runs_code:
        if options.allow:
            consent.allow(bound.spec, bound.folder)
        try:
            bound.model()
        except NeedsConsent as error:
            raise OgiveError(f"{error} Pass --allow if you trust it.") from None
    if options.afresh:
        project = replace(project, study=None, exploration=None, contest=None)
        _forget_runs(project)
    return project


@contextmanager
def _bar(label: str) -> Iterator[Progress]:
    """On standard error, and only on a terminal."""
    with tqdm(
        desc=label,
        total=1.0,
        disable=None,
        leave=False,
        bar_format="{l_bar}{bar}| {remaining} left",
    ) as bar:

        def show(fraction: float) -> None:
            bar.update(min(fraction, 1.0) - bar.n)

        yield show


def _record(project: Project, study: Study) -> dict[str, Any]:
    waiting = "" if runs_here(project) else awaited(study)
    return {
        "seed": project.seed,
        "outputs": {found.output: _findings_record(found) for found in study.findings},
        "treated_as_known": study.known,
        "caution": " ".join(filter(None, [waiting, study.caution, *all_warnings(study)])),
        "failures": [
            {"run": f.run + 1, "seed": f.seed, "reason": f.reason} for f in study.runs.failures
        ],
    }


def _findings_record(found: Findings) -> dict[str, Any]:
    names = (
        "mean",
        "interval",
        "level",
        "unit",
        "sure",
        "warnings",
        "input_variance",
        "stochastic_variance",
        "resolved",
        "runs",
        "shares",
        "share_errors",
        "pair_shares",
        "shared_data",
        "explained",
        "components",
    )
    return {name: getattr(found, name) for name in names} | {
        "intervals": {key: [low, high] for key, (low, _, high) in found.intervals.items()}
    }


def _print_briefly(study: Study) -> None:
    """The first output in full, and a line for each of the others."""
    first = study.findings[0]
    if miss := overview.miss_of(first):
        print(f"Warning: {miss}", end="\n\n")
    print(result_view(study, first, with_warnings=False).sentence, end="\n\n")
    for table in filter(None, (overview.leading_shares(first), overview.outputs_table(study))):
        print_table(table)
        print()
    for warning in gathered(text for text in all_warnings(study) if text != miss):
        print(f"Warning: {warning}", end="\n\n")


def _print(study: Study) -> None:
    for found in study.findings:
        print(result_view(study, found, with_warnings=False).sentence, end="\n\n")
        for table in (
            intervals_table(found),
            components_view(study, found).table,
        ):
            print_table(table)
            print()
    for warning in gathered(all_warnings(study)):
        print(f"Warning: {warning}", end="\n\n")
