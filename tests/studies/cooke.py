"""Cooke's scores against those of the `anduryl` package, on random panels.

It needs PyQt5 only for its window, and two Qts must not meet. So put it in a folder of its own,
with `pip install --no-deps --target FOLDER anduryl "pydantic<2" typing_extensions`, and name that
folder in PYTHONPATH.
"""

import sys
import warnings
from collections import defaultdict
from importlib.util import find_spec
from itertools import product
from unittest.mock import MagicMock

import numpy as np
from long_runs import report
from scipy.stats import norm

from ogive import score_experts

PANELS = 60
PARTED = "Best cut-off, where its rounding parts tied experts"
LEVELS = ((0.05, 0.5, 0.95), (0.05, 0.25, 0.5, 0.75, 0.95))


def random_panel(rng, levels, has_gaps):
    experts, seeds = rng.integers(3, 9), rng.integers(8, 16)
    centres = rng.normal(size=(experts, seeds, 1))
    widths = rng.uniform(0.4, 1.6, (experts, 1, 1)) * rng.uniform(0.7, 1.3, centres.shape)
    judgements, truths = centres + widths * norm.ppf(levels), rng.normal(0, 0.2, seeds)
    log = rng.random(seeds) < 0.3
    judgements[:, log], truths[log] = np.exp(judgements[:, log]), np.exp(truths[log])
    if has_gaps:
        judgements[1:][rng.random((experts - 1, seeds)) < 0.1] = np.nan
    return judgements, truths, log


def their_project(judgements, truths, levels, log):
    from anduryl import Project

    project = Project()
    project.assessments.quantiles[:] = levels
    project.assessments.initialize(0, 0, len(levels))
    project.assessments.calculate_binprobs()
    for seed in range(len(truths)):
        project.items.add_item(f"seed {seed}")
    project.items.realizations[:] = truths
    project.items.scales[:] = ["log" if is_log else "uni" for is_log in log]
    project.items.use_quantiles[:] = True
    for expert, answers in enumerate(judgements):
        project.experts.add_expert(str(expert), str(expert), answers, "actual")
    return project


def their_scores(panel, weighting, cutoff):
    """Calibration and information, of each expert and then of the pool."""
    project = their_project(*panel)
    project.calculate_decision_maker(weighting, 0.1, "pool", alpha=cutoff)
    return project.experts.calibration, project.experts.info_real


def differences(panel):
    judgements, truths, levels, log = panel
    for weighting, cutoff in product(("global", "item"), (0.0, "best")):
        ours = score_experts(
            judgements, truths, levels, log=log, weighting=weighting, cutoff=cutoff
        )
        # There, a cut-off that leaves a seed without any expert gives a pool of NaN.
        if cutoff and np.isnan(judgements[np.argmax(ours.calibration)]).any():
            continue
        calibration, information = their_scores(panel, weighting, None if cutoff else 0.0)
        pool = np.array([calibration[-1], information[-1]])
        name = f"Pool’s scores, {weighting} weights, cut-off {cutoff}"
        gaps = np.diff(np.sort(calibration[:-1]))
        if cutoff and ((gaps > 0) & (gaps < 1e-12)).any():
            name = PARTED
        yield name, pool - ours.pool
    calibration, information = their_scores(panel, "equal", 0.0)
    ours = score_experts(judgements, truths, levels, log=log)
    merit = (calibration * information)[:-1]
    yield "Pool’s scores, equal weights", np.r_[calibration[-1], information[-1]] - ours.equal_pool
    yield "Calibration", calibration[:-1] - ours.calibration
    yield "Information", information[:-1] - ours.information
    yield "Global weights", merit / merit.sum() - ours.weights


def main():
    if not find_spec("anduryl"):
        print("Skipped: anduryl is not on the path. This file’s first lines say how to add it.")
        return
    for name in ("PyQt5", "anduryl.ui.dialogs"):
        sys.modules[name] = MagicMock()
    warnings.filterwarnings("ignore", module="anduryl")
    rng, found = np.random.default_rng(1), defaultdict(list)
    for levels, has_gaps, _ in product(LEVELS, (False, True), range(PANELS // 4)):
        judgements, truths, log = random_panel(rng, levels, has_gaps)
        for name, difference in differences((judgements, truths, levels, log)):
            found[name].append(np.abs(difference).max())
    for name, largest in found.items():
        target = None if name == PARTED else 1e-4
        report(f"{name}: most of {len(largest)}", np.max(largest), at_most=target)


if __name__ == "__main__":
    main()
