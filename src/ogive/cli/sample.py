"""``ogive sample``"""

import argparse
import sys

import numpy as np

from ogive.cli.output import print_json
from ogive.cli.sources import add_source_options, chosen_inputs
from ogive.core.errors import OgiveError
from ogive.formats.samples import csv_text, labelled, write_csv
from ogive.project.arrivals.source import Source, arrival_blocks, column_names
from ogive.project.simulation.variates import labels_of, variate_blocks


def configure(parser: argparse.ArgumentParser) -> None:
    add_source_options(parser)
    parser.add_argument(
        "-n", "--count", type=int, default=1000, help="how many rows, or cycles of arrivals (1000)"
    )
    parser.add_argument("--seed", type=int, help="by default, the project's")
    parser.add_argument("-o", "--output", metavar="CSV", help="by default, standard output")


def execute(options: argparse.Namespace) -> None:
    project, inputs, streams = chosen_inputs(options)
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
            for place, column in enumerate(np.vstack(list(blocks)).T)
        ]
        print_json({**summary, "values": dict(zip(names, columns, strict=True))})
    else:
        sys.stdout.writelines(csv_text(names, blocks, labels))
