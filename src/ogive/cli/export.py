"""``ogive export``"""

import argparse
import sys
from dataclasses import asdict
from pathlib import Path

from ogive.cli.output import print_json
from ogive.cli.sources import add_source_options, chosen_inputs, data_files
from ogive.core.errors import OgiveError
from ogive.formats.atomic import check_output, replacing
from ogive.formats.exports.registry import TITLES
from ogive.project.exports import export_item, group_module, group_warnings
from ogive.project.state import Arrivals, Input, Project
from ogive.project.storage.archive import is_project_file
from ogive.views.input import table_exports
from ogive.views.input.table import input_rows


def configure(parser: argparse.ArgumentParser) -> None:
    add_source_options(parser)
    parser.add_argument(
        "--to",
        required=True,
        choices=[*TITLES, "simpy", "module"],
        help="the program; “simpy” is one Python module of every input, and “module” one of the "
        "first input's correlated group",
    )
    parser.add_argument(
        "--labels", action="store_true", help="name each expression, and include the arrivals"
    )
    parser.add_argument(
        "-o",
        "--output",
        metavar="FILE",
        help="write all inputs here: a workbook if it ends in .xlsx, else the labelled text or "
        "the SimPy module",
    )


def execute(options: argparse.Namespace) -> None:
    project, inputs, streams = chosen_inputs(options)
    if options.labels or options.output or options.to == "simpy":
        _export_all(project, options)
        return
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


def _export_all(project: Project, options: argparse.Namespace) -> None:
    path = Path(options.output) if options.output else None
    is_workbook = path is not None and path.suffix.lower() == ".xlsx"
    _check_request(options, is_workbook)
    if path:
        check_output(path, [options.source, *data_files(project)])
        if is_project_file(path):
            raise OgiveError(f"“{path.name}” is a project. Choose another name.")
    rows = input_rows(project, "numpy" if options.to == "simpy" else options.to)
    rows = [row for row in rows if not options.input or row.name in options.input]
    if not any(row.expression for row in rows):
        raise OgiveError(f"“{rows[0].name}”: {rows[0].refusal}")
    text, notes = "", ""
    if path and is_workbook:
        table_exports.save_workbook(rows, options.to, path)
    elif options.to == "simpy":
        text, said = table_exports.module_for(project)
        notes = said.text
    else:
        text = table_exports.labelled_text(rows, options.to)
    if path and text:
        with replacing(path) as stream:
            stream.write(text.encode("utf-8"))
    warnings = {row.name: row.warning for row in rows if row.warning}
    left_out = {row.name: row.refusal for row in rows if row.refusal}
    _warn(warnings)
    for line in filter(
        None, [*(f"{name}: Left out: {why}" for name, why in left_out.items()), notes]
    ):
        print(line, file=sys.stderr)
    if options.json:
        result = {"output": str(path)} if path else {"text": text}
        print_json({"target": options.to, **result, "warnings": warnings, "left_out": left_out})
    elif not path:
        print(text, end="")


def _check_request(options: argparse.Namespace, is_workbook: bool) -> None:
    if options.to == "module":
        raise OgiveError("“--to module” takes neither --labels nor --output. “--to simpy” does.")
    if options.to == "simpy" and is_workbook:
        raise OgiveError("A SimPy module is not a workbook. Give it a name that ends in .py.")
    if options.to == "simpy" and options.input:
        raise OgiveError("A SimPy module holds every input, so it takes no --input.")


def _warn(warnings: dict[str, str]) -> None:
    for name, warning in warnings.items():
        print(f"{name}: Warning: {warning}", file=sys.stderr)
