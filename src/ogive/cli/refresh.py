"""`ogive refresh`: new data under a project, and what has moved."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ogive.cli.output import print_json, print_table
from ogive.cli.saving import save_with_backup
from ogive.core.errors import OgiveError
from ogive.core.wording import listed
from ogive.formats.atomic import same_file
from ogive.project.data import lineage
from ogive.project.data.renewal import likeliest_roots, renew
from ogive.project.data.renewal_record import Move, Renewal
from ogive.project.state import Dataset, Project
from ogive.project.storage.archive import open_project
from ogive.views.data import moves


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", help="a project, which is changed and kept as a backup")
    parser.add_argument("file", help="the new data, with the columns of the old")
    parser.add_argument(
        "--append", action="store_true", help="add its rows to the old ones, not in their place"
    )
    parser.add_argument("--data", metavar="NAME", help="the data set, if several could be meant")
    parser.add_argument("-o", "--output", metavar="FILE", help="save here, and leave the project")


def execute(options: argparse.Namespace) -> None:
    output = options.output or options.project
    if same_file(output, options.file):
        raise OgiveError(f"Saving to “{output}” would replace the data. Choose another file.")
    project, path = open_project(options.project), Path(options.file)
    root = _meant(project, options.data, path)
    project = renew(project, root.id, path, options.append)
    save_with_backup(project, output)
    dataset = lineage.existing_dataset(project, root.id)
    if (renewal := dataset.renewal) is None:
        return
    if options.json:
        print_json(_record(output, dataset, renewal))
        return
    print(f"{' '.join(moves.answer(renewal))}.\n")
    if renewal.moves:
        print_table([list(moves.HEADERS), *map(moves.cells, moves.in_order(renewal))])
        print()
    for line in (*(f"Warning: {each}" for each in renewal.warnings), *renewal.notes):
        print(line)
    print(f"Saved {output}.")


def _meant(project: Project, name: str | None, path: Path) -> Dataset:
    if not project.datasets:
        raise OgiveError("The project has no data to refresh.")
    if name is not None:
        for dataset in project.datasets:
            if dataset.name == name:
                return lineage.root_of(project, dataset)
        raise OgiveError(f"There is no data set “{name}”. It has {_names(project.datasets)}.")
    roots = likeliest_roots(project, path)
    if len(roots) > 1:
        raise OgiveError(
            f"“{path.name}” could be for {_names(roots, 'or')}. Say which with --data."
        )
    return roots[0]


def _names(datasets: Sequence[Dataset], joiner: str = "and") -> str:
    return listed([f"“{dataset.name}”" for dataset in datasets], joiner)


def _record(output: str, dataset: Dataset, renewal: Renewal) -> dict[str, Any]:
    return {
        "project": output,
        "data": dataset.name,
        "appended": renewal.appended,
        "new_rows": renewal.rows,
        "rows": len(dataset.table),
        "changes": list(map(_change, moves.in_order(renewal))),
        "warnings": renewal.warnings,
        "notes": renewal.notes,
    }


def _change(move: Move) -> dict[str, Any]:
    fields = "name", "moved", "measure", "before", "after", "margin", "p_value", "sizes", "curve"
    label = "category" if move.measure == "share" else "unit"
    return {**{field: getattr(move, field) for field in fields}, label: move.unit}
