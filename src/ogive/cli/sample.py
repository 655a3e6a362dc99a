"""``ogive sample``"""

import argparse
import sys
from collections.abc import Iterable

import numpy as np

from ogive.cli.output import print_json
from ogive.cli.sources import add_source_options, chosen_inputs, data_files
from ogive.core.arrays import FloatArray
from ogive.core.errors import OgiveError
from ogive.formats.atomic import check_output
from ogive.formats.samples import csv_text, labelled, write_csv
from ogive.project.arrivals.source import Source, arrival_blocks, column_names
from ogive.project.simulation.variates import labels_of, variate_blocks
from ogive.project.storage.archive import is_project_file

_MOST_IN_A_FILE = 2_000_000_000
_MOST_IN_JSON = 20_000_000
"""Values, which are all held in memory. CSV is written a block at a time."""


def configure(parser: argparse.ArgumentParser) -> None:
    add_source_options(parser)
    parser.add_argument(
        "-n", "--count", type=int, default=1000, help="how many rows, or cycles of arrivals (1000)"
    )
    parser.add_argument("--seed", type=int, help="by default, the project's")
    parser.add_argument("-o", "--output", metavar="CSV", help="by default, standard output")


def execute(options: argparse.Namespace) -> None:
    project, inputs, streams = chosen_inputs(options)
    if options.output:
        _check_file(options, [options.source, *data_files(project)])
    elif options.json:
        _check_json_size(options.count * max(len(inputs), 1))
    seed = project.seed if options.seed is None else options.seed
    if not streams:
        names = [item.name for item in inputs]
        blocks = variate_blocks(project, inputs, options.count, seed)
    elif len(streams) + len(inputs) == 1:
        names = column_names(streams[0])
        blocks = arrival_blocks(Source.of(project, streams[0]), options.count, seed)
    else:
        raise OgiveError(
            f"An arrival process is written by itself: give just --input “{streams[0].name}”."
        )
    labels = labels_of(inputs)
    summary = {"names": names, "count": options.count, "seed": seed}
    if options.output:
        write_csv(options.output, names, blocks, labels)
        if options.json:
            print_json({**summary, "output": options.output})
    elif options.json:
        columns = [
            labelled(column, labels[place]) if place in labels else column.tolist()
            for place, column in enumerate(_gathered(blocks).T)
        ]
        print_json({**summary, "values": dict(zip(names, columns, strict=True))})
    else:
        sys.stdout.writelines(csv_text(names, blocks, labels))


def _check_file(options: argparse.Namespace, sources: list[str]) -> None:
    check_output(options.output, sources)
    if is_project_file(options.output):
        raise OgiveError(f"“{options.output}” is a project. Choose another name for the CSV.")
    if options.count > _MOST_IN_A_FILE:
        raise OgiveError(f"-n can be at most {_MOST_IN_A_FILE:,} for a file.")


def _check_json_size(values: int) -> None:
    if values > _MOST_IN_JSON:
        raise OgiveError(
            f"--json prints at most {_MOST_IN_JSON:,} values. Lower -n, or write CSV with -o."
        )


def _gathered(blocks: Iterable[FloatArray]) -> FloatArray:
    """How many arrivals the cycles hold is known only as they come."""
    kept, values = [], 0
    for block in blocks:
        kept.append(block)
        values += block.size
        _check_json_size(values)
    return np.vstack(kept)
