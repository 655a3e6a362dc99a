"""An allocation step, a data plan and a Gaussian metamodel, each beside a baseline."""

import numpy as np
from benchmarks.timing import median_seconds
from long_runs import report
from scipy import optimize, stats

from ogive.core.decision.data_plan import Sources, best_plan
from ogive.core.decision.evidence import Evidence
from ogive.core.decision.metamodel import Metamodel


def main():
    rng = np.random.default_rng(1)
    parts = rng.integers(5, 50, 100) * 1.0, rng.normal(size=100), rng.exponential(size=100)
    steps = {
        "OCBA": lambda e: e.ocba_gains(np.ones(100, dtype=int)),
        "opportunity cost": lambda e: e.value_shares(1, False, np.ones(100)),
    }
    for name, step in steps.items():
        report(
            f"{name}: a step with its stopping rule, 100 alternatives",
            1000 * median_seconds(lambda step=step: (step(e := Evidence(*parts)), e.pcs), 51),
            "ms",
            at_most=1,
        )
    report(
        "  one call of scipy.stats.t.cdf on as many",
        1000 * median_seconds(lambda: stats.t.cdf(parts[1], parts[0]), 51),
        "ms",
    )
    for count in (5, 20, 100):
        sources = Sources(
            ("",) * count,
            rng.exponential(size=count),
            np.full(count, 50.0),
            rng.uniform(0.5, 5, count),
        )
        report(
            f"a data plan for {count} sources",
            1000 * median_seconds(lambda s=sources: best_plan(s, 5000)),
            "ms",
            at_most=50,
        )
    limit = optimize.LinearConstraint(sources.costs, ub=5000)
    report(
        "  scipy's SLSQP on the last, in fractions",
        1000
        * median_seconds(
            lambda: optimize.minimize(
                lambda m: sources.left(m).sum(),
                np.ones(100),
                method="SLSQP",
                bounds=[(0, None)] * 100,
                constraints=limit,
            ),
            1,
        ),
        "ms",
    )
    x = rng.normal(size=(10, 500))
    y = np.sin(x[0]) + x[1] * x[2] + rng.normal(0, 0.1, 500)
    report(
        "both metamodels, 500 points and 10 factors",
        median_seconds(lambda: Metamodel.fit(dict(enumerate(x)), y), 1),
        "s",
        at_most=5,
    )


if __name__ == "__main__":
    main()
