"""``ogive report``"""

import argparse
from dataclasses import replace
from pathlib import Path

from ogive.cli.output import print_json
from ogive.cli.sources import data_files
from ogive.core.errors import OgiveError
from ogive.formats.atomic import check_output
from ogive.formats.exports.registry import TITLES
from ogive.project.report import SECTIONS, ReportSettings
from ogive.project.storage.archive import open_project
from ogive.views.report.contents import report_blocks, write_html


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", help="a .ogive file")
    parser.add_argument("-o", "--output", help="an .html or .pdf file; by default, HTML beside it")
    group = parser.add_argument_group("for this report (by default, as saved in the project)")
    group.add_argument("--title")
    group.add_argument("--author")
    group.add_argument("--notes", metavar="TEXT", help="follows the table of inputs")
    group.add_argument("--to", choices=list(TITLES), help="the program that expressions are for")
    which = group.add_mutually_exclusive_group()
    for flag, meaning in (("--sections", "the only sections"), ("--omit", "sections to leave out")):
        which.add_argument(
            flag,
            nargs="*",
            choices=list(SECTIONS),
            metavar="SECTION",
            help=f"{meaning}, of {', '.join(SECTIONS)}",
        )


def execute(options: argparse.Namespace) -> None:
    project, source = open_project(options.project), Path(options.project)
    path = Path(options.output or source.with_suffix(".html"))
    if path.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise OgiveError(f"A report’s name must end in .html or .pdf; “{path.name}” does not.")
    check_output(path, [source, *data_files(project)])
    blocks = report_blocks(replace(project, report=_settings(project.report, options)), source.stem)
    if path.suffix.lower() == ".pdf":
        try:
            from ogive.printing import write_pdf
        except ImportError as error:
            raise OgiveError(
                f"A PDF needs Qt, which cannot load here: {error}. HTML does not."
            ) from None
        write_pdf(blocks, path)
    else:
        write_html(blocks, path)
    if options.json:
        print_json({"output": str(path)})
    else:
        print(f"Wrote {path}.")


def _settings(saved: ReportSettings, options: argparse.Namespace) -> ReportSettings:
    if options.omit is not None:
        saved = replace(saved, omitted=tuple(options.omit))
    if (kept := options.sections) is not None:
        kept = [*kept, "inputs"] if "fits" in kept else kept  # fits stand under their input
        saved = replace(saved, omitted=tuple(key for key in SECTIONS if key not in kept))
    given = {name: getattr(options, name) for name in ("title", "author", "notes")}
    changes = {name: text for name, text in given.items() if text is not None}
    return replace(saved, target=options.to or saved.target, **changes)
