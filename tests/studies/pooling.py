"""How often groups that are alike are split, and how often groups that differ are pooled."""

import numpy as np
from long_runs import report

from ogive.core.data.groups import Classes, quantity_classes, tally
from ogive.core.data.groups_pooling import proposed_pools

SHAPES = {
    "lognormal": lambda rng, n: rng.lognormal(0, 0.35, n),
    "long tail": lambda rng, n: rng.lognormal(0, 1.5, n),
    "90% zeros": lambda rng, n: rng.exponential(1, n) * (rng.random(n) < 0.1),
    "counts": lambda rng, n: rng.poisson(1.5, n).astype(float),
    "outliers": lambda rng, n: rng.normal(10, 1, n) + 1000 * (rng.random(n) < 0.003),
    "categories": lambda rng, n: rng.choice(5, n, p=[0.6, 0.25, 0.1, 0.04, 0.01]),
}
SIZES = ([10] * 3, [100] * 2, [8, 30, 1000], [15] * 40)


def pools_of(parts):
    values = np.concatenate(parts)
    weights = np.ones(len(values))
    are_categories = values.dtype.kind == "i"
    classes = Classes(values, 5) if are_categories else quantity_classes(values, weights)
    groups = np.repeat(np.arange(len(parts)), list(map(len, parts)))
    return proposed_pools(tally(classes, groups, len(parts), weights), classes.means)


def rate(draw, wrong, repeats):
    rng = np.random.default_rng(1)
    return 100 * np.mean([wrong(pools_of(draw(rng))) for _ in range(repeats)])


def is_split(pools):
    return len(pools) > 1


def false_splits():
    for name, shape in SHAPES.items():
        for sizes in SIZES:
            found = rate(lambda rng: [shape(rng, n) for n in sizes], is_split, 500)  # noqa: B023
            report(f"Split: {name}, {len(sizes)} groups from {sizes[0]}", found, "%", at_most=2.5)
    trivial = {
        "means 3% apart": lambda rng: [rng.exponential(m, 200_000) for m in (1, 1.03)],
        "2 points more zeros": lambda rng: [
            rng.gamma(2, 1, 200_000) * (rng.random(200_000) > p) for p in (0.25, 0.27)
        ],
        "shares 2 points apart": lambda rng: [rng.binomial(1, p, 200_000) for p in (0.5, 0.52)],
    }
    for name, draw in trivial.items():
        report(f"Split: 200,000 each, {name}", rate(draw, is_split, 20), "%", at_most=0)


def false_pools():
    different = {
        "medians 25% apart": lambda rng, n: [rng.lognormal(m, 0.35, n) for m in (0, 0.223)],
        "twice the spread": lambda rng, n: [rng.normal(10, sd, n) for sd in (1, 2)],
        "same mean and sd": lambda rng, n: [rng.exponential(1, n), rng.normal(1, 1, n)],
        "25% and 50% zeros": lambda rng, n: [
            rng.gamma(2, 1, n) * (rng.random(n) > p) for p in (0.25, 0.5)
        ],
        "shares 20 points apart": lambda rng, n: [rng.binomial(1, p, n) for p in (0.3, 0.5)],
    }
    for name, draw in different.items():
        for size, most in ((30, None), (100, None), (400, 1)):
            found = rate(lambda rng: draw(rng, size), lambda p: not is_split(p), 300)  # noqa: B023
            report(f"Pooled: {name}, {size} each", found, "%", at_most=most)


def two_kinds():
    def draw(rng):
        return [rng.lognormal(0.3 * (group >= 6), 0.35, 150) for group in range(12)]

    truth = [list(range(6)), list(range(6, 12))]
    report("Wrong pools: 12 groups of 2 kinds", rate(draw, truth.__ne__, 300), "%", at_most=5)


def main():
    false_splits()
    false_pools()
    two_kinds()


if __name__ == "__main__":
    main()
