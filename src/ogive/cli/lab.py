"""``ogive lab``"""

import argparse
import re
from pathlib import Path

from ogive.cli.output import print_json
from ogive.cli.saving import save_with_backup
from ogive.core.errors import OgiveError
from ogive.formats.atomic import check_output
from ogive.project.labs.lab import checked_student, find_lab, read_lab
from ogive.project.labs.starting import starting_project
from ogive.project.storage.archive import SUFFIX


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("lab", help="a lab’s number, or a .md file")
    parser.add_argument("--student", required=True, metavar="ID", help="a name or a number")
    parser.add_argument("-o", "--output", help=f"a {SUFFIX} file; by default, named after both")


def execute(options: argparse.Namespace) -> None:
    source = find_lab(options.lab)
    lab = read_lab(source, checked_student(options.student))
    path = options.output or re.sub(r"[^\w-]+", "-", f"{lab.name}-{lab.student}") + SUFFIX
    if Path(path).suffix.lower() != SUFFIX:
        raise OgiveError(f"A project’s name must end in {SUFFIX}; “{Path(path).name}” does not.")
    check_output(path, [source, *filter(None, [lab.project])])
    save_with_backup(starting_project(lab), path)
    if options.json:
        print_json({"output": path, "lab": lab.title, "student": lab.student})
    else:
        print(f"Wrote {path}. Open it in Ogive to begin “{lab.title}”.")
