"""Chick's Figure 5: ten systems with means 0.5 apart and variance 1, stopped at 0.95."""

import numpy as np
from long_runs import report

from ogive.core.decision.records import PROCEDURES, Rules
from ogive.core.decision.selection import select


def main(races=1000):
    rng = np.random.default_rng(1)
    for procedure in PROCEDURES:
        found = [
            select(lambda systems, _: rng.normal(-0.5 * systems), 10, Rules(procedure, delta=0.5))
            for _ in range(races)
        ]
        report(
            f"{procedure}: correct selections",
            np.mean([each.best == 0 for each in found]),
            at_least=None if "two_stage" in procedure else 0.95,
        )
        report("  mean runs", np.mean([each.runs.sum() for each in found]))


if __name__ == "__main__":
    main()
