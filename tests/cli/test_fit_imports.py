"""Most of the time of `ogive fit` goes in importing, so it loads only what its fits need."""

import subprocess
import sys

import numpy as np

FIT = """
import sys
from ogive.cli.main import run
assert run(sys.argv[1:]) == 0
print(*sys.modules, file=sys.stderr)
"""
PLAIN = "normal", "lognormal", "exponential", "gamma", "weibull", "loglogistic", "uniform"
SLOW_TO_LOAD = {
    "cattrs",
    "numba",
    "ogive.core.elicitation.curves",
    "PySide6",
    "scipy.interpolate",
    "scipy.linalg",
    "scipy.optimize",
    "scipy.stats",
}


def test_plain_families_load_no_slow_library(tmp_path):
    path = tmp_path / "lengths.csv"
    values = np.random.default_rng(1).lognormal(6.2, 0.6, 141)
    np.savetxt(path, values, "%.0f", header="length", comments="")
    arguments = ["fit", path, "--column", "length", *(f"--family={name}" for name in PLAIN)]
    done = subprocess.run([sys.executable, "-c", FIT, *arguments], capture_output=True, check=True)
    loaded = set(done.stderr.decode().split())
    assert b"Anderson-Darling" in done.stdout
    assert "scipy.special" in loaded
    assert not SLOW_TO_LOAD & loaded
