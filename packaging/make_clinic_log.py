"""Writes the clinic example's log, by running a made-up process for four weeks."""

import sys
from importlib import import_module
from pathlib import Path

from ogive import distribution
from ogive.project.resources import EXAMPLE_LOG

SEED = 0


def text() -> str:
    logs = import_module("process_logs")
    # Consultations vary so much that they are plainly the thing to measure more of.
    consultation = distribution("lognormal", mu=2.1, sigma=1.1)
    clinic = logs.clinic(doctor=consultation, urgent=consultation)
    return str(logs.log_text(clinic, SEED))


if __name__ == "__main__":
    sys.path.append(str(Path(__file__).parents[1] / "tests"))
    EXAMPLE_LOG.path.write_text(text(), encoding="utf-8", newline="\n")
