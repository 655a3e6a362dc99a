"""How often a selection is right, beside the probability that it states and the runs that it takes.

`python -m studies.selection PART RACES` runs one part: published, default, procedures, savings
or costs.
"""

import sys
from dataclasses import replace

import numpy as np
import races
from long_runs import report

from ogive.core.decision.records import PROCEDURES, Rules
from ogive.core.decision.selection import select
from ogive.project.decision.edits import with_questions, with_rules
from ogive.project.decision.selection import run_selection
from ogive.project.simulation.binding import Machine
from ogive.project.simulation.examples import example_project

HARD = (races.close, races.queue_costs, races.rare_costs, races.successes)
COMMON = Rules(common=True, common_anywhere=True)


def published(count=1000):
    """Chick's Figure 5: ten systems with means 0.5 apart and variance 1, stopped at 0.95."""
    rng = np.random.default_rng(1)
    for procedure in PROCEDURES:
        rules = Rules(procedure, first_stage=5, delta=0.5)
        found = [
            select(lambda systems, _: rng.normal(-0.5 * systems), 10, rules) for _ in range(count)
        ]
        report(
            f"{procedure}: correct selections",
            np.mean([each.best == 0 for each in found]),
            at_least=None if "two_stage" in procedure else 0.95,
        )
        report("  mean runs", np.mean([each.runs.sum() for each in found]))


def default(count=200):
    for set_up in (*HARD, races.spaced, races.easy):
        _report("default", set_up, Rules(), count, 0.93)
        _report("common random numbers", set_up, COMMON, count, 0.93)
        _report("first stage of 5", set_up, Rules(first_stage=5), count // 2, None)
    _report("default", races.rare_close_costs, Rules(), count, None)
    _report("common random numbers", races.rare_close_costs, COMMON, count, None)


def procedures(count=50):
    for procedure in ("opportunity_cost", "zero_one"):
        for set_up in HARD:
            rules = replace(COMMON, procedure=procedure)
            _report(f"{procedure}, common", set_up, rules, count, 0.93)


def savings(count=5):
    """The inventory example, with three stocks of its first product."""
    project = example_project("inventory")
    stocks = tuple({"stock of bolts": stock} for stock in (24, 25, 26))
    project = with_questions(project, alternatives=stocks, win_draws=0)
    for procedure in ("ocba", "opportunity_cost"):
        for common in (False, True):
            ruled = with_rules(project, procedure=procedure, common=common)
            found = [
                run_selection(replace(ruled, seed=seed), Machine()).selection
                for seed in range(count)
            ]
            name = f"inventory, {procedure}, {'common' if common else 'independent'}"
            report(f"{name}: mean runs", np.mean([each.runs.sum() for each in found]))
            report("  chose the largest stock", np.mean([each.best == 2 for each in found]))


def costs(count=100):
    """Ten spaced systems, where a run of the second and of the fourth costs twenty of another."""
    prices = np.array([1.0, 20, 1, 20, 1, 1, 1, 1, 1, 1])
    for procedure in ("ocba", "opportunity_cost"):
        for rules in (Rules(procedure), replace(COMMON, procedure=procedure)):
            for told in ((), tuple(prices)):
                found = [_spaced_selection(replace(rules, costs=told), s) for s in range(count)]
                name = f"{procedure}, {'common' if rules.common else 'independent'}"
                right = np.mean([each.best == 0 for each in found])
                report(f"{name}, {'with' if told else 'without'} costs: correct", right)
                report("  mean cost", np.mean([each.runs @ prices for each in found]))


def _spaced_selection(rules, seed):
    means, run = races.spaced(np.random.default_rng(seed))
    return select(lambda systems, streams: run(systems, streams % races.STREAMS), len(means), rules)


def _report(name, set_up, rules, count, target):
    right, stated, runs = races.tally(set_up, rules, count)
    report(f"{set_up.__name__}, {name}: correct selections", right, at_least=target)
    report("  mean probability stated", stated)
    report("  mean runs", runs)


PARTS = {part.__name__: part for part in (published, default, procedures, savings, costs)}


def main():
    for part in PARTS.values():
        part()


if __name__ == "__main__":
    if sys.argv[1:]:
        PARTS[sys.argv[1]](*map(int, sys.argv[2:]))
    else:
        main()
