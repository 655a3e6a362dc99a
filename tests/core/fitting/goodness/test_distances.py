import numpy as np
import pytest
from scipy import stats

from ogive import distribution
from ogive.core.data.histogram import histogram
from ogive.core.data.rounding import recording_step
from ogive.core.data.sample import make_sample
from ogive.core.fitting.goodness.distances import distances, largest_gap

NORMAL = distribution("normal", mean=0, sd=1)


@pytest.mark.parametrize("decimals", [12, 1])
def test_distances_are_the_textbook_statistics_with_or_without_ties(decimals):
    values = np.sort(np.random.default_rng(1).normal(0.1, 1.1, 200).round(decimals))
    found = distances(NORMAL, make_sample(values).steps)
    terms = (2 * np.arange(1, 201) - 1) * (
        stats.norm.logcdf(values) + stats.norm.logsf(values[::-1])
    )
    assert found.ks == pytest.approx(stats.kstest(values, "norm").statistic)
    assert found.cvm == pytest.approx(stats.cramervonmises(values, "norm").statistic)
    assert found.ad == pytest.approx(-200 - terms.mean())


@pytest.mark.parametrize("size", [5, 401, 3333, 100_000])
def test_the_fast_gap_is_exact(size):
    values = np.random.default_rng(size).normal(size=size)
    assert largest_gap(NORMAL, make_sample(values).steps) == pytest.approx(
        stats.kstest(values, "norm").statistic
    )


def test_quantiles_count_ties():
    values, levels = np.random.default_rng(1).poisson(4, 57), [0.001, 0.1, 0.5, 0.83, 0.999]
    assert make_sample(values).quantiles(levels) == pytest.approx(
        np.quantile(values, levels, method="hazen")
    )


@pytest.mark.parametrize("step", [1, 5, 0.01, 1 / 60])
def test_the_recording_step_is_found(step):
    values = np.random.default_rng(1).gamma(3, 40 * step, 60)
    assert recording_step(np.round(values / step) * step) == pytest.approx(step)
    assert recording_step(values) == 0


def test_histogram_bins_hold_equally_many_possible_values():
    values = np.tile(np.arange(30.0), 4)
    edges, densities = histogram(make_sample(values), bins=10)
    assert densities == pytest.approx(np.histogram(values, edges, density=True)[0])
    assert densities == pytest.approx(np.full(10, 1 / 30))
