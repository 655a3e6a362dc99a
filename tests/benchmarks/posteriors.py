"""The two samplers of correlations, cancelling them, and dragging while one runs."""

import time
import tracemalloc
from itertools import pairwise

import numpy as np
from benchmarks.dragging import drag_steps
from benchmarks.timing import close_driven_window, median_seconds, open_driven_window, seconds
from long_runs import report
from scipy import stats

from ogive import distribution, posterior
from ogive.core.data.sample import make_sample
from ogive.core.dependence.rank_likelihood import RankChain
from ogive.core.posterior.joint import Paired, joint_posterior
from ogive.core.posterior.model import GroupPosterior
from ogive.core.posterior.subject import Subject

RNG = np.random.default_rng(1)


def columns(count, rows):
    values = np.exp(RNG.normal(size=(count, rows)) + RNG.normal(size=rows))
    return {str(index): column for index, column in enumerate(values)}


def chains(progress):
    data = columns(4, 250)
    curve = distribution("johnson_sl", gamma=0, delta=1, location=0, scale=1)
    subjects = [Subject(name, curve, make_sample(column)) for name, column in data.items()]
    paired = Paired(GroupPosterior(tuple(data), np.eye(4)), np.column_stack(list(data.values())))
    joint_posterior(subjects, [paired], 1000, 1, sampler="ranks", progress=progress)


def main():
    data = np.column_stack([RNG.exponential(size=250), *RNG.integers(1, 6, (3, 250))])
    chain = RankChain(data, RNG)
    report(
        "Gibbs scans a second, 250 rows by 4",
        25_000 / median_seconds(lambda: chain.run(2500, 10), 3),
        at_least=15_000,
    )
    small, large = columns(10, 100), columns(100, 500)
    report(
        "1,000 vine draws, 10 inputs, 100 rows",
        median_seconds(lambda: posterior(small, dict.fromkeys(small, "exponential")), 5),
        "s",
        at_most=0.5,
    )
    report(
        "  scipy's inverse Wishart for its 45 pairs, without marginals",
        seconds(lambda: stats.invwishart(100, np.eye(2)).rvs(45_000)),
        "s",
    )
    report(
        "1,000 vine draws, 100 inputs, 500 rows",
        seconds(lambda: posterior(large, dict.fromkeys(large, "exponential"))),
        "s",
        at_most=60,
    )
    tracemalloc.start()
    posterior(large, dict.fromkeys(large, "exponential"))
    report("  peak memory", tracemalloc.get_traced_memory()[1] / 1e6, "MB", at_most=1000)
    tracemalloc.stop()
    calls = []
    chains(lambda _: calls.append(time.perf_counter()))
    report(
        "longest wait for a chance to cancel",
        1000 * max(b - a for a, b in pairwise(calls)),
        "ms",
        at_most=200,
    )
    driver = open_driven_window()
    driver.click("Old Faithful")
    driver.show_tab("Shape")
    driver.workspace.run("chains", "Chains", lambda job: [chains(job) for _ in range(99)], print)
    times, _, _ = drag_steps(driver, driver.tab.cdf, driver.grab(driver.tab.cdf, "3"), driver.tab)
    report(
        "a step of a drag while chains run, 95th percentile",
        np.percentile(times, 95),
        "ms",
        at_most=33,
    )
    close_driven_window(driver)


if __name__ == "__main__":
    main()
