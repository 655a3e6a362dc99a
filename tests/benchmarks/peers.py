"""The same work by Ogive and by each peer that installs, in an environment of the peers' own."""

import json
import os
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from benchmarks.fitting import PEERS
from benchmarks.timing import median_seconds
from long_runs import report

import ogive

HERE = Path(__file__).parent
ENVIRONMENT = Path(os.environ.get("OGIVE_PEERS") or HERE.parents[1] / "build" / "peers")
PACKAGES = ("bezierv", "fitter", "phitter", "openturns", "preliz")
NEEDS = {"preliz": ["pytensor<2.37"]}  # its newest release for Python 3.11 fails with later ones
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def peer(name, data):
    """Its figures by task, or none if it will not install or run."""
    if not PYTHON.exists():
        subprocess.run([sys.executable, "-m", "venv", ENVIRONMENT], check=True)
    subprocess.run(
        [PYTHON, "-m", "pip", "install", "--quiet", name, *NEEDS.get(name, ())], capture_output=True
    )
    ended = subprocess.run(
        [PYTHON, HERE / "_peer_tasks.py", name, data], capture_output=True, text=True
    )
    if ended.returncode:
        print(f"{name} did not run: {ended.stderr.strip().splitlines()[-1]}")
        return {}
    return json.loads(ended.stdout.splitlines()[-1])


def main():
    warnings.simplefilter("ignore")
    rng, gamma = np.random.default_rng(1), ogive.distribution("gamma", shape=3, scale=2)
    mixture = np.sort(np.append(rng.normal(10, 1.5, 6000), rng.normal(18, 2.5, 4000)))
    values, quartiles = gamma.sample(10_000, rng), gamma.ppf([0.25, 0.5, 0.75])
    vectors = ogive.norta([gamma] * 10, 0.5 + 0.5 * np.eye(10), "spearman")
    tasks = {
        "Bézier of 11 points, 10,000 values": lambda: ogive.fit(mixture, "bezier", points=11),
        "twelve families, 10,000 values": lambda: ogive.fit_all(values, list(PEERS), shift=True),
        "200,000 vectors of ten gammas": lambda: vectors.sample(200_000, rng),
        "gamma from quartiles": lambda: ogive.elicit(
            "gamma", quantiles=dict(zip((0.25, 0.5, 0.75), quartiles, strict=True))
        ),
    }
    with tempfile.TemporaryDirectory() as folder:
        np.savez(
            data := Path(folder) / "data.npz",
            mixture=mixture,
            values=values,
            quartiles=quartiles,
            names=list(PEERS),
            families=[family.name for family in PEERS.values()],
        )
        peers = {name: peer(name, data) for name in PACKAGES}
    for index, (title, task) in enumerate(tasks.items()):
        report(title, median_seconds(task, 3), "s")
        for name, figures in peers.items():
            if str(index) in figures:
                report(f"  {name}", figures[str(index)], "s")
    fitted = ogive.fit(mixture, "bezier", points=11).distribution
    report(
        "the Bézier's mean squared error",
        np.mean((fitted.cdf(mixture) - (np.arange(10_000) + 0.5) / 10_000) ** 2),
    )
    if peers["bezierv"]:
        report("  bezierv", peers["bezierv"]["error"])


if __name__ == "__main__":
    main()
