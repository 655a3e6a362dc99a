"""Shapley shares against known ones, how often their errors cover, and false culprits."""

import warnings

import numpy as np
from long_runs import report
from simulations import INTERACTING, QUEUE, linear, normal_posterior, of_means

from ogive import posterior, propagate
from ogive.core.uncertainty.shares import contenders


def compare(title, studies, truths):
    shares = np.array([list(found.shares.values()) for found in studies])
    errors = np.array([list(found.share_errors.values()) for found in studies])
    gaps = np.abs(shares - truths)
    report(f"{title}: worst share's error, on average", 100 * gaps.max(axis=1).mean(), "points")
    report("  within two standard errors", 100 * np.mean(gaps <= 2 * errors), "%", at_least=90)
    report("  unexplained", 100 * np.mean([1 - found.explained for found in studies]), "%")


def interacting(sets):
    for title, (response, truth) in INTERACTING.items():
        studies = []
        for seed in range(sets):
            known = normal_posterior(3, seed=seed, coupling="independent")
            studies.append(propagate(known, of_means(known, response), 2000, seed))
        compare(title, studies, truth)


def equal_inputs(sets):
    studies = []
    for seed in range(sets):
        values = np.random.default_rng(seed).normal(size=100)
        data = {f"x{index}": values for index in range(5)}
        known = posterior(data, "normal", seed=seed, coupling="independent")
        studies.append(propagate(known, linear([1] * 5), 220, seed))
    compare("five equal inputs, 220 runs", studies, 0.2)
    named = np.mean([len(contenders(found)) == 1 for found in studies])
    report("  a culprit is named", 100 * named, "%", at_most=5)


def tails(sets):
    """The sum of two inputs' chances of passing 4, whose variances each draw gives exactly."""

    def model(inputs, rng):
        return sum(np.mean(values > 4) for values in inputs.sample(300).values())

    studies, truths = [], []
    for seed in range(sets):
        rng = np.random.default_rng(seed)
        data = {"a": rng.exponential(size=100), "b": rng.exponential(size=200)}
        known = posterior(data, draws=500, seed=seed, coupling="independent")
        variances = [np.var([known.member(name, k).cdf(4) for k in range(500)]) for name in data]
        truths.append(variances / np.sum(variances))
        studies.append(propagate(known, model, 1000, seed))
    compare("tail probabilities, default posterior", studies, truths)


def queue_shares(known, customers, rng, replications=40):
    """From the mean wait under every pair of draws, by Lindley's recursion on common numbers."""
    members = [[known.member(name, k) for k in range(known.draws)] for name in ("gap", "service")]
    levels = rng.random((2, replications * customers))
    gaps, services = (
        np.array([member.ppf(own) for member in drawn], np.float32).T.copy()
        for drawn, own in zip(members, levels, strict=True)
    )
    waits, total = np.zeros((2, known.draws, known.draws), np.float32)
    for step, (gap, service) in enumerate(zip(gaps, services, strict=True)):
        waits = np.maximum(waits + service - gap[:, None], 0) * bool(step % customers)
        total += waits
    first = 0.5 + (total.mean(axis=1).var() - total.mean(axis=0).var()) / (2 * total.var())
    return [first, 1 - first]


def queues(sets, customers=200):
    studies, truths = [], []
    decisions = QUEUE.defaults({"gap": None}) | {"customers": customers}
    for seed in range(sets):
        rng = np.random.default_rng(seed)
        data = {"gap": rng.exponential(size=100), "service": rng.gamma(2, 0.35, 100)}
        known = posterior(data, draws=300, seed=seed, coupling="independent")
        truths.append(queue_shares(known, customers, rng))
        studies.append(propagate(known, QUEUE, 1000, seed, decisions=decisions))
    compare("a queue, default posterior", studies, truths)


def main(sets=20):
    warnings.simplefilter("ignore")
    interacting(sets)
    equal_inputs(5 * sets)
    tails(sets)
    queues(sets)


if __name__ == "__main__":
    main()
