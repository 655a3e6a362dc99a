"""The runs that quasi-random draws save on the built-in models, and whether errors stay honest.

Each model is run once into a bank, which is then the truth. A study takes 1,000 of the bank's draws
as its posterior, and resamples their outputs.
"""

from dataclasses import dataclass, replace

import numpy as np
from long_runs import report

from ogive.core.simulation.simulator import Done
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.analysis import analysed
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.evenness import evenly_ordered
from ogive.core.uncertainty.records import Design
from ogive.project.posterior.basis import posterior_of
from ogive.project.simulation.binding import Bound, Machine
from ogive.project.simulation.examples import example_project
from ogive.project.uncertainty import studies

DRAWS, REPLICATIONS, REPEATS = 3000, 10, 150


@dataclass
class Bank:
    outputs: np.ndarray
    rng: np.random.Generator

    def run(self, batch, progress):
        replications = self.rng.integers(REPLICATIONS, size=len(batch))
        yield Done(batch.runs, {"y": self.outputs[batch.picks[batch.scenarios, 0], replications]})


def banked(model):
    project = example_project(model)
    project = replace(project, drawing=replace(project.drawing, draws=DRAWS))
    design = Design("direct", DRAWS * REPLICATIONS, REPLICATIONS)
    runs = studies.run_study(project, design, None, Machine()).runs
    draws = runs.picks[runs.scenarios, 0]
    first = next(iter(runs.outputs.values()))[draws >= 0]
    outputs = first[np.argsort(draws[draws >= 0], kind="stable")].reshape(DRAWS, REPLICATIONS)
    return posterior_of(Bound.of(project).basis), outputs


def errors(posterior, bank, orders, budget):
    """The squared errors of the mean and of the ends, the mean's coverage, and the content."""
    design, truths, rows = Design(runs=budget), bank.outputs.mean(axis=1), []
    begun = designs.begun(design, posterior, {}, 0, plug_in=False)
    for order in orders:
        picks = np.repeat(np.append(-1, order)[:, None], len(posterior.factors), axis=1)
        runs = replace(begun, picks=picks, decisions=np.zeros((len(picks), 0)))
        runs = conduct(runs, design, posterior, bank, 0)
        (found,) = analysed(runs, design, posterior, unread=posterior.factors)
        (low, high), (least, _, most) = found.interval, found.intervals["posterior_mean"]
        ends = np.quantile(truths, [0.025, 0.975])
        rows.append(
            [
                (found.mean - truths.mean()) ** 2,
                np.mean((ends - found.interval) ** 2),
                least <= truths.mean() <= most,
                np.mean((low <= truths) & (truths <= high)),
            ]
        )
    return np.mean(rows, axis=0)


def main():
    for model in ("queue", "inventory", "assembly", "network"):
        rng = np.random.default_rng(1)
        posterior, outputs = banked(model)
        bank, pools = Bank(outputs, rng), rng.integers(DRAWS, size=(REPEATS, 1000))
        even = [evenly_ordered(posterior, pool, rng) for pool in pools]
        for budget in (200, 500, 2000):
            plain, quasi = (errors(posterior, bank, each, budget) for each in (pools, even))
            saved, name = 100 * (1 - quasi / plain), f"{model}, {budget} runs:"
            report(f"{name} runs saved for the mean", saved[0], "%")
            report("  for the interval's ends", saved[1], "%")
            covered = f"  coverage of the posterior mean (random draws: {plain[2]:.0%})"
            report(covered, 100 * quasi[2], "%")
            report(f"  probability content (random draws: {plain[3]:.3f})", quasi[3], at_least=0.9)


if __name__ == "__main__":
    main()
