"""Naming distributions on the command line: a project's inputs, or a family and parameters."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from ogive.core.distributions.registry import FAMILIES, distribution
from ogive.core.errors import OgiveError
from ogive.project import edits
from ogive.project.state import Arrivals, Input, Project


def add_source_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", help="a project file, or a family such as normal")
    parser.add_argument(
        "parameters", nargs="*", metavar="NAME=VALUE", help="the family's parameters"
    )
    parser.add_argument(
        "--input",
        action="append",
        help="an input or arrival process; may be repeated; by default, all inputs",
    )


def chosen_inputs(options: argparse.Namespace) -> tuple[Project, list[Input], list[Arrivals]]:
    """Those named, or else every input that has a curve or, if none has, every arrival process."""
    if options.parameters or (options.source in FAMILIES and not Path(options.source).is_file()):
        found = distribution(options.source, **assignments(options.parameters))
        project = edits.add_input(Project(), options.source, distribution=found)
    else:
        from ogive.project.storage.archive import open_project  # `ogive fit` starts without it

        project = open_project(options.source)
    if names := dict.fromkeys(options.input or ()):
        streams = {item.name: item for item in project.arrivals if item.name in names}
        return (
            project,
            [project.input(name) for name in names if name not in streams],
            list(streams.values()),
        )
    ready = [item for item in project.inputs if item.distribution]
    if not ready and not project.arrivals:
        raise OgiveError("The project has no input with a distribution.")
    return project, ready, [] if ready else list(project.arrivals)


def data_files(project: Project) -> list[str]:
    """The large files that a project reads again from where they are."""
    return [each.origin.path for each in project.datasets if each.origin and each.origin.path]


def assignments(words: Iterable[str]) -> dict[str, float | list[float]]:
    """From words such as ``mean=3`` and ``x=0,1,4``."""
    found: dict[str, float | list[float]] = {}
    for word in words:
        name, _, text = word.partition("=")
        try:
            values = [float(part) for part in text.split(",")]
        except ValueError:
            raise OgiveError(f"“{word}” is not of the form NAME=NUMBER.") from None
        found[name] = values if len(values) > 1 else values[0]
    return found
