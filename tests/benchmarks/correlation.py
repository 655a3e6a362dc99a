"""NORTA's matching and sampling, beside scipy's inversion, and the page at 100 inputs."""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
from benchmarks.timing import close_driven_window, median_seconds, open_driven_window, seconds
from long_runs import report
from PySide6.QtWidgets import QApplication
from scipy import special, stats
from scipy.stats.sampling import NumericalInversePolynomial

from ogive import distribution, norta
from ogive.core.dependence.expansions import expansion
from ogive.core.dependence.score_maps import score_map
from ogive.formats.samples import write_csv
from ogive.project import edits


def gammas(count):
    return [distribution("gamma", shape=2 + i / 10, scale=2) for i in range(count)]


def matching(count):
    expansion.cache_clear()
    return norta(gammas(count), 0.5)


def with_gammas(project):
    for index, curve in enumerate(gammas(100)):
        project = edits.add_input(project, f"x{index}", distribution=curve)
    return project


def slider_step(driver):
    slider = driver.tab.slider

    def step():
        slider.setSliderPosition(slider.value() - 1)
        for _ in range(2):  # a scene's changes reach its view one pass later
            QApplication.processEvents()

    slider.setSliderDown(True)
    taken = median_seconds(step, 21)
    slider.setSliderDown(False)
    driver.settle()
    return taken


def page():
    driver, values = open_driven_window(), iter(range(1, 10))
    driver.workspace.edit("add inputs", with_gammas)
    driver.show_in_sidebar("Correlation")
    driver.click("Correlate the inputs")
    edit = median_seconds(
        lambda: driver.type_in_cell(driver.tab.table, 97, 40, f"0.{next(values)}")
    )
    report("100 inputs: a cell typed, matched and tried", 1000 * edit, "ms", at_most=1000)
    for tab in ("Matrix", "Extremes"):
        driver.show_tab(tab)
        report(f"  a step of the {tab} tab's slider", 1000 * slider_step(driver), "ms")
    close_driven_window(driver)


def main():
    numbers()
    page()


def numbers():
    report(
        "match 10 different gammas", 1000 * median_seconds(lambda: matching(10)), "ms", at_most=20
    )
    report("match 100", median_seconds(lambda: matching(100)), "s", at_most=1)
    model, rng = matching(10), np.random.default_rng(1)
    shapes, factor = [d.shape for d in model.marginals], np.linalg.cholesky(model.base_correlation)
    ours = median_seconds(lambda: (score_map.cache_clear(), model.sample(10**6, rng)))

    def with_peer(inverses):
        uniforms = special.ndtr(factor @ rng.standard_normal((10, 10**6)))
        return [inverse.ppf(u) for inverse, u in zip(inverses, uniforms, strict=True)]

    exact = seconds(lambda: with_peer([stats.gamma(shape, scale=2) for shape in shapes]))
    inverses = [
        NumericalInversePolynomial(stats.gamma(shape, scale=2), center=2 * shape)
        for shape in shapes
    ]
    polynomial = median_seconds(lambda: with_peer(inverses), 3)
    report("a million vectors of 10, tables included", ours, "s")
    report("  times faster than ppf(ndtr(z))", exact / ours, at_least=20)
    report(
        "  times faster than polynomial inversion, its set-up left out",
        polynomial / ours,
        at_least=2,
    )
    z = rng.uniform(-7, 7, 10**6)
    error = max(
        np.abs(stats.gamma.cdf(score_map(d)(z), d.shape, scale=2) - special.ndtr(z)).max()
        for d in model.marginals[::4]
    )
    report("  largest error in probability", error, at_most=1e-9)
    with tempfile.TemporaryDirectory() as folder:
        for rows in (20_000, 200_000):
            tracemalloc.start()
            write_csv(
                Path(folder) / "v.csv",
                list("abcdefghij"),
                (model.sample(2000, rng) for _ in range(rows // 2000)),
            )
            report(
                f"peak memory in writing {rows:,} vectors",
                tracemalloc.get_traced_memory()[1] / 1e6,
                "MB",
            )
            tracemalloc.stop()


if __name__ == "__main__":
    main()
