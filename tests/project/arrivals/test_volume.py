from dataclasses import replace

import numpy as np
import pytest
from busy_days import arrivals_project
from scipy import stats

from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.state import Drawing

RNG = np.random.default_rng


def test_only_days_that_vary_get_a_random_volume():
    assert arrivals_project(RNG(1), 60, 0.2).arrivals[0].volume_cv == pytest.approx(0.2, abs=0.04)
    assert arrivals_project(RNG(1), 60, 0).arrivals[0].volume_cv == 0


def test_few_days_give_the_t_interval():
    project = replace(arrivals_project(RNG(2), 6, 0.2), drawing=Drawing(20_000))
    totals = np.unique(project.datasets[0].table["arrived"] // 86_400, return_counts=True)[1]
    found = posterior_of(Basis.of(project))
    drawn = found.factors["arrivals"].parameters["arrivals a cycle"]
    width = np.ptp(stats.t.interval(0.95, 5, totals.mean(), stats.sem(totals)))
    assert np.ptp(np.quantile(drawn, [0.025, 0.975])) == pytest.approx(width, rel=0.05)
    assert not found.cautions


@pytest.mark.parametrize(("typed", "warns"), [(0, True), (0.05, True), (0.2, False)])
def test_a_volume_that_is_too_small_is_a_caution(typed, warns):
    project = arrivals_project(RNG(1), 20, 0.2)
    item = replace(project.arrivals[0], volume_cv=typed, volume_from_log=False)
    found = posterior_of(Basis.of(replace(project, arrivals=(item,))))
    assert [caution.breaks_promise for caution in found.cautions] == [True] * warns
