from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from ogive import OgiveError, read_table
from ogive.core.arrivals.calendar import Calendar
from ogive.core.arrivals.dispersion import dispersion
from ogive.core.arrivals.leemis import leemis, rate_table
from ogive.core.arrivals.splitting import Entries, split_log, suggest_calendar

MONDAY = np.datetime64("2025-03-03").astype("datetime64[h]").astype(float)


def entries(hours, counts=None):
    return Entries.of(np.round((MONDAY + hours) * 60) * 60, counts, np.arange(len(hours)) + 2, True)


def shop(days, opens=9, closes=17, each=80):
    rng = np.random.default_rng(1)
    return rng.permutation(
        np.concatenate(
            [24 * day + rng.uniform(opens, closes - 0.01, rng.poisson(each)) for day in days]
        )
    )


def from_file(folder, case, counts=None):
    table = read_table(folder / case["file"])
    return Entries.of(
        table[case["column"]], counts and table[counts], table.rows, case["kind"] != "times"
    )


def test_hours_and_weekdays_are_suggested_and_a_holiday_is_unobserved():
    log = entries(shop([0, 1, 2, 3, 4, 7, 8, 10, 11, 14]))
    calendar = suggest_calendar(log, True)
    assert calendar == Calendar("day", True, 9, 17, (0, 1, 2, 3, 4))
    split = split_log(log, calendar)
    assert split.notes == ("1 day without arrivals is taken as unobserved, not as quiet.",)
    assert leemis(split.log).mean_value(8) == pytest.approx(len(log.times) / 10)


def test_a_quiet_day_in_a_sparse_log_counts_as_zero():
    split = split_log(entries(np.array([10, 11, 58, 80.0])), Calendar())
    assert leemis(split.log).mean_value(24) == 1


def test_a_night_shift_runs_past_midnight():
    log = entries(shop(range(7), 20, 28))
    calendar = suggest_calendar(log, True)
    assert (calendar.opens, calendar.closes) == (20, 28)
    assert len(split_log(log, calendar).log.realisations) == 7


def test_a_log_that_starts_at_noon_does_not_dilute_the_mornings():
    hours = shop(range(3), each=800)
    split = split_log(entries(hours[hours > 13]), Calendar(opens=9, closes=17))
    assert "partway through its first day" in split.notes[0]
    assert_allclose(rate_table(split.log, np.array([0, 4, 8.0])).rate([1, 5]), 100, rtol=0.08)


def test_a_week_has_no_arrivals_while_closed_and_loses_none():
    log = entries(shop([2, 4, 7, 9, 11, 14]))
    split = split_log(log, Calendar("week", True, 9, 17, (0, 2, 4)))
    process = leemis(split.log.untied())
    assert process.mean_value(24) == pytest.approx(len(log.times) / 2)
    times = split.clock.shown(process.sample(1))
    assert set(times // 24) == {0, 2, 4} and ((times % 24 >= 9) & (times % 24 <= 17)).all()


def test_clock_changes_repeat_or_skip_an_interval_harmlessly():
    hours = np.concatenate(
        [np.delete(np.arange(24), 2), 24 + np.insert(np.arange(24), 2, 2)]
    ).astype(float)
    split = split_log(entries(hours, np.full(48, 6.0)), Calendar())
    assert_allclose(leemis(split.log).rate([1.5, 2.5, 3.5]), 6)


def test_stray_times_and_negative_counts_are_named_by_row():
    assert (
        "rows 3 and 5"
        in split_log(entries(np.array([10, 3, 11, 23.0])), Calendar(opens=9, closes=17)).notes[0]
    )
    with pytest.raises(OgiveError, match="negative: see row 3"):
        entries(np.array([1, 2.0]), np.array([4, -1.0]))


@pytest.mark.parametrize("name", ["coal_disasters", "grill_arrivals"])
def test_reference_bin_counts(expected, reference_data, name):
    case = expected["arrivals"][name]
    split = split_log(from_file(reference_data, case), Calendar("none", False, *case["window"]))
    assert (
        split.log.counts(np.array(case["bin_edges"], float) - case["window"][0]).tolist()
        == case["bin_counts"]
    )


@pytest.mark.parametrize(
    ("name", "counts"), [("bike_station_trips", None), ("call_volume_5min", "count")]
)
def test_reference_rates_and_dispersion(expected, reference_data, name, counts):
    case = expected["arrivals"][name]
    log = from_file(reference_data, case, counts)
    calendar = suggest_calendar(log, True)
    assert calendar.cycle == "week"
    for cycle, wanted in (
        ("day", case["mean_count_by_hour"]),
        ("week", np.ravel(list(case["mean_count_by_weekday_hour"].values()))),
    ):
        split = split_log(log, replace(calendar, cycle=cycle))
        edges = split.clock.edges(1)
        hours = np.round(split.clock.shown(edges[:-1])).astype(int)
        assert_allclose(
            np.diff(rate_table(split.log.untied(), edges).means), np.array(wanted)[hours], atol=1e-6
        )
        assert dispersion(split.log, split.clock.day).excessive or (name, cycle) == (
            "bike_station_trips",
            "week",
        )
        if cycle == "day":
            assert dispersion(split.log).ratio == pytest.approx(case["daily_variance_to_mean"])
