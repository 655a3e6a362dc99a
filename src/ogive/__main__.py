"""The ``ogive`` command: a headless subcommand, or else the window."""

import sys

from ogive.cli.main import run, wants_window


def main() -> int:
    arguments = sys.argv[1:]
    if not wants_window(arguments):
        return run(arguments)
    from ogive.gui.app import launch

    return launch(arguments[0] if arguments else None)


if __name__ == "__main__":
    sys.exit(main())
