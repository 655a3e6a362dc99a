import numpy as np
import pytest
from numpy.testing import assert_allclose

from ogive import OgiveError, fit_arrivals
from ogive.core.arrivals.calendar import Calendar
from ogive.core.arrivals.clock import Clock
from ogive.core.arrivals.process import Piecewise
from ogive.core.arrivals.splitting import Entries, split_log

TIMES = np.sort(np.random.default_rng(1).random(200))


@pytest.mark.parametrize("horizon", [1e308, 1e200, 1e-300])
def test_an_extreme_horizon_is_refused(horizon):
    with pytest.raises(OgiveError, match="length must be from 1e-100 to 1e100"):
        fit_arrivals([TIMES * horizon], horizon)


@pytest.mark.parametrize("horizon", [1e100, 1e-100])
def test_up_to_the_limits_the_unit_changes_nothing(horizon):
    assert_allclose(
        fit_arrivals([TIMES * horizon], horizon).band(0.4 * horizon),
        fit_arrivals([TIMES], 1).band(0.4),
    )


def test_an_extreme_count_is_refused():
    with pytest.raises(OgiveError, match="arrivals is too large"):
        fit_arrivals([[1e308, 1e308]], edges=[0, 1, 2])


@pytest.mark.parametrize(
    ("calendar", "cause"),
    [
        (Calendar("none", False, 0, 1e308), "within 1e100 of 0"),
        (Calendar("none", False, -1e308, 100), "within 1e100 of 0"),
        (Calendar("none", False, 0, 1e-300), "at least 1e-6 apart"),
        (Calendar("custom", False, 0, 100, length=1e308), "cycle’s length must lie"),
        (Calendar("custom", False, 0, 100, length=1e-300), "cycle’s length must lie"),
        (Calendar("custom", False, 0, 1e99, length=10), "cycle’s length must lie"),
        (Calendar("custom", length=1e308), "cycle’s length must lie"),
    ],
)
def test_an_extreme_calendar_is_refused(calendar, cause):
    with pytest.raises(OgiveError, match=cause):
        split_log(Entries.of(100 * TIMES, None, np.arange(200), calendar.dated), calendar)


def test_an_interval_longer_than_the_cycle_makes_one_step():
    assert fit_arrivals([TIMES], 1, "table", interval=1e308).rate(0.5) == 200
    assert Clock(np.array([0, 24.0]), 0.5).edges(1e308).tolist() == [0, 1]


def test_an_extreme_rate_is_refused():
    with pytest.raises(OgiveError, match="gives too many arrivals"):
        Piecewise.from_rates(np.array([0, 8, 24.0]), np.array([1, 1e308]))
