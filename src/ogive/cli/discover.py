"""`ogive discover`: from an event log to a project with a process and all its inputs."""

import argparse
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ogive.cli.file_options import add_layout_options, layout_of, with_cures
from ogive.cli.output import print_json, print_table
from ogive.cli.saving import save_with_backup
from ogive.core.errors import OgiveError
from ogive.core.time_units import SECONDS_IN
from ogive.formats.tables.events.guessing import guess_roles
from ogive.formats.tables.events.roles import LAYOUTS, Roles, Stage
from ogive.formats.tables.events.visits import Visits
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.table import Table
from ogive.project.data.edits import add_reading
from ogive.project.discovery.edits import add_discovered, fit_plan
from ogive.project.discovery.guessing import guessed_step
from ogive.project.discovery.plan import Plan, plan_inputs
from ogive.project.discovery.record import Discovery
from ogive.project.process.from_log import add_process, foreseen
from ogive.project.state import Project
from ogive.project.storage.codec import distribution_record
from ogive.views.discovery.preview import makes_anything, preview
from ogive.views.discovery.roles import ROLES, roles_in_words, with_role

_FLAGS = {key: "--class" if key == "classes" else f"--{key}" for key in ROLES}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="LOG", help="an event log: text, a workbook or XES")
    parser.add_argument("-o", "--output", metavar="PROJECT", help="without it, nothing is saved")
    parser.add_argument("--time-unit", choices=list(SECONDS_IN), help="by default, one that suits")
    roles = parser.add_argument_group('roles (each is guessed unless given; "" says there is none)')
    roles.add_argument("--layout", choices=list(LAYOUTS), help="what the rows are")
    for key, flag in _FLAGS.items():
        meaning = ROLES[key].meaning
        roles.add_argument(flag, dest=key, metavar="COL", help=meaning[0].lower() + meaning[1:])
    roles.add_argument(
        "--stage",
        action="append",
        nargs=3,
        metavar=("NAME", "START", "END"),
        help="an activity and its two columns, where the rows are cases; may be repeated",
    )
    roles.add_argument(
        "--batches",
        action=argparse.BooleanOptionalAction,
        help="whether cases that arrive at the same time are one batch",
    )
    add_layout_options(parser)


def execute(options: argparse.Namespace) -> None:
    if options.output and Path(options.output).resolve() == Path(options.file).resolve():
        raise OgiveError("The project would take the place of the log. Give -o another name.")
    origin, table = _read(options)
    plan = plan_inputs(table, _step(options, table), options.batches)
    if not makes_anything(plan):
        raise OgiveError(f"The log is too short to give any input. {' '.join(plan.notes)}")
    project = add_reading(Project(), origin, table)
    project, found = add_discovered(project, project.datasets[0].id, fit_plan(plan))
    project, built = add_process(project, found)
    found = replace(found, notes=(*origin.notes, *found.notes, *foreseen(plan), *built))
    if options.output:
        save_with_backup(project, options.output)
    if options.json:
        print_json(_record(project, plan, found))
    else:
        _print(plan, found, options.output)
        if options.output and project.model:
            print("It holds the log’s process. Give it to “ogive run” for the mean time in system.")


def _read(options: argparse.Namespace) -> tuple[Origin, Table]:
    source = Source.from_file(options.file)
    origin, table = read_origin(Origin.of(source, Path(options.file)), source, layout_of(options))
    if problem := origin.problem:
        raise with_cures(problem.text, problem.option, problem.choices)
    return origin, table


def _step(options: argparse.Namespace, table: Table) -> Visits:
    given = {key: name for key in ROLES if (name := getattr(options, key)) is not None}
    roles = _guessed_roles(options, table, given)
    for key, name in given.items():
        if roles.layout not in ROLES[key].layouts:
            raise OgiveError(f"{_FLAGS[key]} does not go with --layout {roles.layout}.")
        roles = with_role(roles, key, name)
    if options.stage:
        if roles.layout != "cases":
            raise OgiveError(f"--stage does not go with --layout {roles.layout}.")
        roles = replace(roles, stages=tuple(Stage(*words) for words in options.stage))
    step = guessed_step(table, roles)
    if "classes" in given:
        step = replace(step, roles=roles)
    return replace(step, unit=options.time_unit or step.unit)


def _guessed_roles(options: argparse.Namespace, table: Table, given: dict[str, str]) -> Roles:
    """A flag that belongs to one layout implies it."""
    if options.layout or options.stage:
        return guess_roles(table, options.layout or "cases")
    guess = guess_roles(table)
    for key in given:
        if guess.layout not in ROLES[key].layouts:
            guess = guess_roles(table, ROLES[key].layouts[0])
    return guess


def _record(project: Project, plan: Plan, found: Discovery) -> dict[str, Any]:
    inputs = [
        {
            "id": item.id,
            "name": item.name,
            "unit": item.unit,
            "n": item.comparison.candidates[0].size if item.comparison else 0,
            **distribution_record(item.required_distribution()),
        }
        for item in project.inputs
    ]
    process = project.model.process if project.model else None
    return {
        "roles": asdict(plan.step.roles),
        "cases": plan.cases,
        **asdict(found),
        "inputs": inputs,
        "process": asdict(process) if process else None,
    }


def _print(plan: Plan, found: Discovery, saved: str | None) -> None:
    view, roles = preview(plan), plan.step.roles
    print(" ".join(view.gist), end="\n\n")
    print_table([("A row is", LAYOUTS[roles.layout].lower()), *roles_in_words(roles)])
    print()
    print_table(view.table)
    print("", *found.notes, sep="\n")
    print(f"Saved as {saved}." if saved else "Nothing was saved. Add -o PROJECT.ogive.")
