"""Shares against known ones, and the default interval's coverage and probability content."""

import warnings

import numpy as np
from long_runs import report
from simulations import ASSEMBLY, assembly_inputs, linear, normal_posterior, true_shares
from studies.posteriors import demands, inventory

from ogive import posterior, propagate
from ogive.core.simulation.builtin.registry import BUILT_IN
from ogive.core.simulation.inputs import Inputs, World
from ogive.core.simulation.simulator import Simulator
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.anova import Cells
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.records import Design


def shares(sets=20):
    weights, errors = 0.85 ** np.arange(20), []
    for seed in range(sets):
        known = normal_posterior(20, seed=seed, coupling="independent")
        found = propagate(known, linear(weights), 5000, seed)
        errors.append(
            np.abs(np.array(list(found.shares.values())) - true_shares(known, weights)).max()
        )
    report(
        "20 inputs, 5,000 runs: worst share's error, mean of 20 studies",
        100 * np.mean(errors),
        "points",
        at_most=5,
    )
    report("  worst of all", 100 * np.max(errors), "points", at_most=5)


def coverage(sets=600):
    for products in (1, 2, 5, 10):
        (means, base, stocks), rng, hits = inventory(products), np.random.default_rng(products), 0
        for seed in range(sets):
            data = demands(means, base, rng)
            model = BUILT_IN["inventory"]({"Demands": tuple(data)})
            decisions = {
                f"stock of {name}": stock for name, stock in zip(data, stocks, strict=True)
            } | {"periods": 100}
            low, high = propagate(
                posterior(data, dict.fromkeys(data, "exponential"), 500, seed),
                model,
                1000,
                seed,
                decisions=decisions,
            ).interval
            hits += low <= 0.9 <= high
        report(
            f"inventory, k = {products}: coverage of the default interval",
            100 * hits / sets,
            "%",
            at_least=93,
            at_most=97,
        )


def content(sets=4, repeats=25):
    decisions, ours, printed = ASSEMBLY.defaults({}), [], []
    for seed in range(sets):
        data = Inputs(World(assembly_inputs(0.6), []), {}, np.random.default_rng(seed)).sample(100)
        known = posterior(data, dict.fromkeys(data, "nonparametric"), 1000, seed)
        design = Design("direct", 100_000, 100)
        runs = conduct(
            designs.begun(design, known, decisions, 0, False),
            design,
            known,
            Simulator(known, ASSEMBLY, tuple(decisions)),
            0,
        )
        cells = Cells.of(runs.scenarios, runs.outputs["profit"])
        centre = cells.means.mean()
        truths = centre + (cells.means - centre) * np.sqrt(1 - cells.noise / cells.between)
        outputs, rng = cells.values.reshape(1000, 100), np.random.default_rng(seed)
        for repeat in range(1, repeats + 1):
            low, high = propagate(known, ASSEMBLY, 1000, repeat, decisions=decisions).interval
            ours.append(np.mean((low < truths) & (truths < high)))
            low, high = as_printed(outputs[rng.permutation(1000)][:, 2 * repeat : 2 * repeat + 2])
            printed.append(np.mean((low < truths) & (truths < high)))
    report(
        "assemble-to-order: mean probability content", np.mean(ours), at_least=0.93, at_most=0.96
    )
    report("  its sd", np.std(ours), at_most=np.std(printed))
    report("  Algorithm 4 as printed: mean", np.mean(printed))


def as_printed(outputs):
    pairs, singles = outputs[:250], outputs[250:750, 0]
    ratio = 2 * pairs.mean(axis=1).var(ddof=1) / pairs.var(axis=1, ddof=1).mean()
    tau = max((248 / 250 * ratio - 1) / 2, 0)
    return pairs.mean() + 1.96 * singles.std(ddof=1) * np.sqrt(tau / (tau + 1)) * np.array([-1, 1])


def main():
    warnings.simplefilter("ignore")
    shares()
    content()
    coverage()


if __name__ == "__main__":
    main()
