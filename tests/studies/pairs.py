"""Coverage of paired columns that are censored, and of correlations with an expert's prior."""

import numpy as np
from long_runs import report
from scipy import special

from ogive import distribution
from ogive.core.data.sample import make_sample
from ogive.core.dependence.bounds import Bounds
from ogive.core.dependence.priors import CorrelationPrior
from ogive.core.posterior.belief import Belief
from ogive.core.posterior.joint import Paired, joint_posterior
from ogive.core.posterior.model import GroupPosterior
from ogive.core.posterior.subject import Subject

DRAWS, SETS = 300, 200
UNIT = distribution("exponential", mean=1)


def covers(draws, truth):
    low, high = np.quantile(draws, [0.025, 0.975])
    return low <= truth <= high


def exponentials(base, rows, rng):
    return -special.log_ndtr(-rng.multivariate_normal([0, 0], base, rows))


def censored(kind, coupling, sets=SETS):
    """A quarter of each column is censored, at random times."""
    rng, hits = np.random.default_rng(1), []
    for seed in range(sets):
        values = exponentials([[1, 0.8], [0.8, 1]], 100, rng)
        stops = rng.exponential(3, values.shape)
        rows, upper = np.minimum(values, stops), np.where(values > stops, np.inf, values)
        subjects = [
            Subject(name, UNIT, make_sample(low, upper=high), Belief(kind), rows=low)
            for name, low, high in zip("xy", rows.T, upper.T, strict=True)
        ]
        paired = Paired(GroupPosterior(("x", "y"), np.eye(2)), rows, Bounds(rows, upper))
        found = joint_posterior(subjects, [paired], DRAWS, seed, coupling)
        total = found.parameters["x"]["mean"] + found.parameters["y"]["mean"]
        hits.append([covers(found.correlations[:, 0, 1], 0.8), covers(total, 2)])
    for what, share in zip(("correlation", "sum of means"), np.mean(hits, axis=0), strict=True):
        report(f"Censored, {kind}, {coupling}: coverage of the {what}", 100 * share, "%")


def with_prior(sampler, sets=SETS):
    """The truth is drawn from the prior, so 95% intervals should cover 95%."""
    rng, hits = np.random.default_rng(2), []
    prior = CorrelationPrior(np.array([[1, 0.6], [0.6, 1]]), 10)
    for seed, truth in enumerate(prior.draws(sets, rng)):
        rows = exponentials(truth, 20, rng)
        subjects = [
            Subject(name, UNIT, make_sample(column), Belief("parametric"))
            for name, column in zip("xy", rows.T, strict=True)
        ]
        paired = Paired(GroupPosterior(("x", "y"), np.eye(2), prior=prior), rows)
        found = joint_posterior(subjects, [paired], DRAWS, seed, "two_stage", sampler)
        hits.append(covers(found.correlations[:, 0, 1], truth[0, 1]))
    report(f"A prior worth 10 and 20 rows, by {sampler}: coverage", 100 * np.mean(hits), "%")


def main():
    for kind in ("parametric", "auto"):
        for coupling in ("joint", "two_stage"):
            censored(kind, coupling)
    for sampler in ("vine", "ranks"):
        with_prior(sampler)


if __name__ == "__main__":
    main()
