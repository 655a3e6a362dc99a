"""Runs the modules of a folder of benchmarks or studies, each in a process of its own."""

import os
import subprocess
import sys
from pathlib import Path


def run_folder(folder):
    names = sorted(
        path.stem
        for path in Path(folder).glob("[a-z]*.py")
        if "def main(" in path.read_text("utf-8")
    )
    if unknown := set(sys.argv[1:]) - set(names):
        sys.exit(f"No such run: {', '.join(unknown)}. There are: {', '.join(names)}.")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # as the application does
    failures = 0
    for name in sys.argv[1:] or names:
        print(f"\n== {name}", flush=True)
        failures += (
            subprocess.run([sys.executable, "-m", f"{Path(folder).name}.{name}"]).returncode != 0
        )
    sys.exit(failures)


def report(name, value, unit="", at_most=None, at_least=None):
    """One figure, with its target if it has one."""
    met = (at_most is None or value <= at_most) and (at_least is None or value >= at_least)
    limits = [
        f"{sign} {limit:g}"
        for sign, limit in (("≥", at_least), ("≤", at_most))
        if limit is not None
    ]
    verdict = f"target {' and '.join(limits)}: {'met' if met else 'MISSED'}" if limits else ""
    print(f"{name:<68}{value:>10.4g} {unit:<6} {verdict}".rstrip(), flush=True)
