"""Naming distributions on the command line: a project's inputs, or a family and parameters."""

import argparse
from collections.abc import Iterable
from pathlib import Path

from ogive.core.distributions.registry import FAMILIES, distribution
from ogive.core.errors import OgiveError
from ogive.project import edits
from ogive.project.model import Input, Project
from ogive.project.storage import open_project


def add_source_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("source", help="a project file, or a family such as normal")
    parser.add_argument(
        "parameters", nargs="*", metavar="NAME=VALUE", help="the family's parameters"
    )
    parser.add_argument("--input", action="append", help="may be repeated; by default, all")


def chosen_inputs(options: argparse.Namespace) -> tuple[Project, list[Input]]:
    if options.parameters or (options.source in FAMILIES and not Path(options.source).is_file()):
        found = distribution(options.source, **assignments(options.parameters))
        project = edits.add_input(Project(), options.source, distribution=found)
    else:
        project = open_project(options.source)
    if options.input:
        return project, [project.input(name) for name in dict.fromkeys(options.input)]
    if not (ready := [item for item in project.inputs if item.distribution]):
        raise OgiveError("The project has no input with a distribution.")
    return project, ready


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
