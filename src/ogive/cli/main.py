"""Parsing the command line, and turning every refusal into one line."""

import argparse
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import NoReturn

from ogive import __version__
from ogive.cli import streams
from ogive.core.errors import OgiveError

# Each is a module here with `configure` and `execute`, imported only when it is called.
COMMANDS = {
    "fit": "fit distributions to a column of a data file",
    "discover": "make a project of an event log: its arrivals, durations, classes and routing",
    "refresh": "put new data under a project, and show what has moved",
    "sample": "write variates of a project's inputs, or of a named distribution",
    "run": "run a project's model: its uncertainty, and the decisions that it sets up",
    "export": "print inputs or arrival rates as text for another program",
    "report": "write a project's report as HTML or PDF",
    "lab": "write the project that one student starts a lab from",
    "mark": "mark handed-in labs, and give a grade sheet",
}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise OgiveError(f"{message} (see “{self.prog} --help”)")


def wants_window(arguments: Sequence[str]) -> bool:
    """No argument, or one that is a file rather than a command or a mistyped one."""
    if len(arguments) != 1:
        return not arguments
    word = arguments[0]
    is_file = Path(word).exists() or bool(Path(word).suffix)
    return is_file and word not in COMMANDS and not word.startswith("-")


def run(arguments: Sequence[str]) -> int:
    with streams.guarded():
        try:
            _execute(arguments)
        except OgiveError as error:
            print(f"ogive: {' '.join(str(error).split())}", file=sys.stderr)
            return 2
        except MemoryError:
            print("ogive: There is not enough memory for that. Ask for less.", file=sys.stderr)
            return 2
        except streams.ReaderLeft:
            return 0
        except KeyboardInterrupt:
            return 130
    return 0


def _execute(arguments: Sequence[str]) -> None:
    try:
        options = _parser(arguments[0]).parse_args(arguments)
        import_module(f"ogive.cli.{options.command}").execute(options)
    finally:  # --help and a refusal may also leave text waiting
        sys.stdout.flush()


def _parser(wanted: str) -> argparse.ArgumentParser:
    parser = _Parser(
        prog="ogive",
        description="Simulation input modeling. “ogive” or “ogive FILE” opens the window, "
        "and “ogive "
        "--self-test” checks an installation.",
    )
    parser.add_argument("--version", action="version", version=f"ogive {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, purpose in COMMANDS.items():
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        command.add_argument("--json", action="store_true", help="print the result as JSON")
        if name == wanted:
            import_module(f"ogive.cli.{name}").configure(command)
    return parser
