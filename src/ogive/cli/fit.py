"""``ogive fit``"""

import argparse
from pathlib import Path
from typing import Any

from ogive.cli.output import print_json, print_table
from ogive.cli.reading import add_reading_options, only_column, read_file
from ogive.core.errors import OgiveError
from ogive.core.fitting.comparison import USUAL_REQUESTS, Candidate, compare, ranked
from ogive.core.fitting.request import FitRequest
from ogive.core.wording import counted, number
from ogive.formats.tables.describe import skipped_cells
from ogive.project import edits, summaries
from ogive.project.codec import distribution_record
from ogive.project.model import DataLink, Project
from ogive.project.observations import linked_sample
from ogive.project.storage import save_project


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", help="a data file")
    parser.add_argument("--column", help="needed if the file has several")
    parser.add_argument("--family", action="append", help="may be repeated; by default, all")
    parser.add_argument("--method", help="by default, each family's own")
    parser.add_argument("--points", type=int, help="a Bézier's control points")
    parser.add_argument("--save", metavar="PROJECT", help="save the data and fits as a project")
    add_reading_options(parser)


def execute(options: argparse.Namespace) -> None:
    reading = read_file(options, [options.column] if options.column else None)
    table = reading.table
    link = DataLink(edits.next_id(Project()), options.column or only_column(table))
    sample = linked_sample(table, link)
    candidates = ranked(compare(sample, _requests(options)))
    best = candidates[0]
    if best.distribution is None:
        raise OgiveError(best.failure)
    if options.save:
        project = edits.add_dataset(Project(), Path(options.file).name, table)
        key = edits.next_id(project)
        project = edits.add_input(project, link.column, data=link)
        project = edits.record_fits(project, key, link, candidates)
        origin = summaries.fit_origin(best, sample)
        save_project(edits.set_distribution(project, key, best.distribution, origin), options.save)
    skipped = " ".join([*reading.notes, skipped_cells(table, link.column)]).strip()
    verdict = summaries.comparison_sentence(candidates)
    if options.json:
        fits = [_record(candidate) for candidate in candidates]
        print_json(
            {
                "column": link.column,
                "n": int(sample.size),
                "skipped": skipped,
                "verdict": verdict,
                "fits": fits,
            }
        )
        return
    print(f"{link.column}: {counted(sample.size, 'value')}. {skipped}".rstrip(), end="\n\n")
    print_table([("Family", "Method", "AIC", "KS", "Parameters"), *map(_row, candidates)])
    print(f"\n{verdict}")


def _requests(options: argparse.Namespace) -> list[FitRequest]:
    families = options.family or [request.family for request in USUAL_REQUESTS]
    return [
        FitRequest(family, options.method, points=options.points if family == "bezier" else None)
        for family in families
    ]


def _row(candidate: Candidate) -> tuple[str, ...]:
    if candidate.distribution is None:
        return candidate.request.family, candidate.failure
    scores = f"{candidate.aic:.1f}", number(candidate.ks, 3)
    found = candidate.distribution
    return summaries.short_name(found), candidate.method, *scores, summaries.parameter_text(found)


def _record(candidate: Candidate) -> dict[str, Any]:
    if candidate.distribution is None:
        return {"family": candidate.request.family, "error": candidate.failure}
    names = ("method", "estimated", "loglik", "aic", "ks", "cvm", "ad", "notes")
    return {
        **distribution_record(candidate.distribution),
        **{name: getattr(candidate, name) for name in names},
        "moments": candidate.distribution.moments()._asdict(),
    }
