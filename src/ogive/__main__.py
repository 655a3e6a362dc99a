"""The ``ogive`` command: a headless subcommand, or else the window."""

import atexit
import gc
import multiprocessing
import os
import sys

from ogive.runners.console import supply_missing_streams


def main() -> int:
    if sys.stderr is None:  # started without a console
        supply_missing_streams()
    multiprocessing.freeze_support()
    # Ogive's matrices are small, and BLAS threads only fight the window and the workers for cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from ogive.cli.main import run, wants_window

    arguments = sys.argv[1:]
    if not wants_window(arguments) and arguments != ["--self-test"]:
        atexit.register(gc.freeze)  # a last sweep of scipy's objects would only delay the end
        return run(arguments)
    from ogive.gui.app import launch

    return launch(arguments[0] if arguments else None)


if __name__ == "__main__":
    sys.exit(main())
