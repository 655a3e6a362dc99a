"""``ogive report``"""

import argparse
from pathlib import Path

from ogive.cli.output import print_json
from ogive.cli.sources import data_files
from ogive.core.errors import OgiveError
from ogive.formats.atomic import check_output
from ogive.project.storage.archive import open_project
from ogive.views.report.contents import report_blocks, write_html


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", help="a .ogive file")
    parser.add_argument("-o", "--output", help="an .html or .pdf file; by default, HTML beside it")


def execute(options: argparse.Namespace) -> None:
    project, source = open_project(options.project), Path(options.project)
    path = Path(options.output or source.with_suffix(".html"))
    if path.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise OgiveError(f"A report’s name must end in .html or .pdf; “{path.name}” does not.")
    check_output(path, [source, *data_files(project)])
    blocks = report_blocks(project, source.stem)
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
