"""``ogive export``"""

import argparse
import sys
from dataclasses import asdict

from ogive.cli.output import print_json
from ogive.cli.sources import add_source_options, chosen_inputs
from ogive.core.errors import OgiveError
from ogive.formats.exports.registry import TITLES
from ogive.project.exports import export_item, group_module, group_warnings
from ogive.project.state import Arrivals, Input


def configure(parser: argparse.ArgumentParser) -> None:
    add_source_options(parser)
    parser.add_argument(
        "--to",
        required=True,
        choices=[*TITLES, "module"],
        help="the program; “module” is Python for the first input's correlated group",
    )


def execute(options: argparse.Namespace) -> None:
    project, inputs, streams = chosen_inputs(options)
    if options.to == "module":
        if not (group := next(filter(None, (project.group_of(item.id) for item in inputs)), None)):
            raise OgiveError("None of these inputs is in a correlated group.")
        text = group_module(project, group)
        warnings = group_warnings(project, group)
        _warn(warnings)
        if options.json:
            print_json({"target": "module", "text": text, "warnings": warnings})
        else:
            print(text, end="")
        return
    items: list[Input | Arrivals] = [*inputs, *streams]
    found = {item.name: export_item(project, item, options.to) for item in items}
    _warn({name: each.warning for name, each in found.items() if each.warning})
    if options.json:
        print_json(
            {"target": options.to, "inputs": {name: asdict(each) for name, each in found.items()}}
        )
        return
    for name, each in found.items():  # only the text goes to standard output, so it can be piped
        print(f"{name}: {' '.join(each.notes)}", file=sys.stderr)
        print(each.text, flush=True)


def _warn(warnings: dict[str, str]) -> None:
    for name, warning in warnings.items():
        print(f"{name}: Warning: {warning}", file=sys.stderr)
