"""A whole `ogive fit` process on 141 values, beside a whole R process that uses fitdistrplus."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from benchmarks.timing import seconds
from long_runs import report

# Ogive has no logistic, and R no log-logistic without another package.
FAMILIES = "normal", "lognormal", "exponential", "gamma", "weibull", "loglogistic", "uniform"
RIVERS = "write.csv(data.frame(length = rivers), 'rivers.csv', row.names = FALSE)"
# In miles, fitdist's search for the gamma breaks down.
FITS_IN_R = """
library(fitdistrplus)
x <- read.csv('rivers.csv')$length / 100
families <- c('norm', 'lnorm', 'exp', 'gamma', 'weibull', 'logis', 'unif')
print(gofstat(lapply(families, function(family) fitdist(x, family))))
"""


def has_fitdistrplus():
    check = ["Rscript", "-e", "library(fitdistrplus)"]
    return shutil.which("Rscript") and not subprocess.run(check, capture_output=True).returncode


def median_times(commands, folder, repeats=7):
    """In turns, so that all meet the same load. The first turn caches bytecode and is left out."""
    environment = {k: v for k, v in os.environ.items() if k != "PYTHONDONTWRITEBYTECODE"}

    def run(command):
        subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)

    turns = [[seconds(lambda c=each: run(c)) for each in commands] for _ in range(repeats + 1)]
    return [statistics.median(times) for times in zip(*turns[1:], strict=True)]


def main():
    every = [sys.executable, "-m", "ogive", "fit", "rivers.csv", "--column", "length"]
    commands = [[*every, *(f"--family={family}" for family in FAMILIES)], every]
    with tempfile.TemporaryDirectory() as folder:
        if has_fitdistrplus():
            subprocess.run(["Rscript", "-e", RIVERS], cwd=folder, check=True)
            Path(folder, "fits.R").write_text(FITS_IN_R, "utf-8")
            commands.append(["Rscript", "fits.R"])
        else:
            values = np.random.default_rng(1).lognormal(6.2, 0.6, 141)
            np.savetxt(Path(folder, "rivers.csv"), values, "%.0f", header="length", comments="")
        seven, default, *in_r = median_times(commands, folder)
    report("ogive fit, seven families", seven, "s")
    if in_r:
        report("  R with fitdistrplus", in_r[0], "s")
        report("  ratio", seven / in_r[0], at_most=1)
    else:
        print("  R with fitdistrplus is not installed.")
    report("ogive fit, every family", default, "s")


if __name__ == "__main__":
    main()
