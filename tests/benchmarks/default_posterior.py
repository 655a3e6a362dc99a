"""The default posterior beside a fitted family's: its time, and the runs that a study needs."""

import warnings

import numpy as np
import truths
from benchmarks.timing import median_seconds
from long_runs import report

from ogive import posterior, propagate


def noise(values, family, model, output, studies=30):
    """The variance of an interval's ends from study to study, in units of its width."""
    ends = np.array(
        [
            propagate(
                posterior({"x": values}, family, seed=seed), model, 1000, seed, output=output
            ).interval
            for seed in range(studies)
        ]
    )
    return ends.var(axis=0, ddof=1).mean() / np.diff(ends).mean() ** 2


def main():
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(1)
    data = {f"x{place}": truths.long_jobs(rng, 1000) for place in range(30)}
    for coupling in ("joint", "independent"):
        seconds = median_seconds(lambda c=coupling: posterior(data, coupling=c), 3)
        report(f"30 inputs of 1,000 values, {coupling}", seconds, "s", at_most=2)
    report("  as gammas, joint", median_seconds(lambda: posterior(data, "gamma"), 1), "s")
    model, values = truths.Responses(truths.gamma), truths.gamma(rng, 200)
    for output in ("mean", "wait"):
        ratio = noise(values, "auto", model, output) / noise(values, "gamma", model, output)
        report(f"runs for the same noise in the {output}, over a gamma's", ratio, at_most=1.5)


if __name__ == "__main__":
    main()
