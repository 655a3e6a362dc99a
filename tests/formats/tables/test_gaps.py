"""Breaks, disorder and batches among moments."""

from dataclasses import replace

import numpy as np
import pytest

from ogive.formats.tables.recipe import NewColumn, batch_step, difference_step, gaps_step
from ogive.formats.tables.table import DAY, Column, Table


def table_of(kind, **columns):
    made = tuple(Column(name, kind, np.array(v, float)) for name, v in columns.items())
    return Table(made, np.arange(len(made[0].values)) + 2)


def worked_out(table, step):
    values = step.named_for(table).apply(table).columns[-1].values
    return values[~np.isnan(values)]


def gaps(kind, moments, **changes):
    table = table_of(kind, at=moments)
    return worked_out(table, replace(gaps_step(table, "at"), **changes))


@pytest.mark.parametrize("mean", [20, 600, 3 * 3600, 5 * DAY])
def test_a_process_that_never_stops_loses_no_gap(mean):
    generator = np.random.default_rng(1)
    for size in (12, 40, 400) * 10:
        assert len(gaps("timestamp", generator.exponential(mean, size).cumsum())) == size - 1


@pytest.mark.parametrize("kind", ["timestamp", "clock"])
def test_the_nights_of_a_quiet_shop_are_left_out(kind):
    days = np.sort(np.random.default_rng(2).integers(9 * 3600, 17 * 3600, (10, 9)))
    moments = days + DAY * np.arange(10)[:, None] * (kind == "timestamp")
    assert gaps(kind, moments.ravel()).tolist() == np.diff(days).ravel().tolist()


def test_a_lunch_break_is_left_out():
    morning = 36_000 + 20 * np.arange(30)
    assert set(gaps("clock", [*morning, *(morning + 7200)])) == {20}


def test_shuffled_clock_times_are_sorted():
    times = np.random.default_rng(3).integers(0, DAY, 200)
    assert sorted(gaps("clock", times)) == sorted(np.diff(np.sort(times)))


def test_a_slip_at_midnight_is_no_day():
    times = np.array([-300, -200, -100, 20, -10, 100, 200, 300]) % DAY
    assert sorted(gaps("clock", times)) == [30, 80, 90, 100, 100, 100, 100]


def test_sessions_named_only_in_their_first_row(read):
    table = read("day,at\nMon,9:00\n,9:02\n,9:05\n,9:06\nTue,9:30\n,9:34\n,9:39\n").table
    assert worked_out(table, gaps_step(table, "at", "min")).tolist() == [2, 3, 1, 4, 5]


def test_long_stays_pass_midnight_but_slips_do_not():
    table = table_of("clock", start=np.array([8, 9, 20, 10]) * 3600, end=[72e3, 72e3, 36e3, 35_990])
    found = worked_out(table, difference_step("end", "start"))
    assert found.tolist() == [12 * 3600, 11 * 3600, 14 * 3600, -10]


def test_steps_saved_without_the_newer_fields_keep_their_days():
    table = table_of("clock", at=[100, 200, 190, 300, 400], to=[90, 210, 200, 310, 410])
    assert worked_out(table, NewColumn("", "at", gaps=True)).tolist() == [100, DAY - 10, 110, 100]
    assert worked_out(table, NewColumn("", "to", "at"))[0] == DAY - 10


def test_batches_have_sizes_and_gaps_between_them():
    moments = [10, 10, 10, 25, 70, 70]
    table = table_of("timestamp", at=moments)
    assert worked_out(table, batch_step(table, "at")).tolist() == [3, 1, 2]
    assert gaps("timestamp", moments, batches=True).tolist() == [15, 45]


@pytest.mark.parametrize("moments", [[np.nan], [5]])
def test_too_few_moments_give_no_gaps(moments):
    assert not len(gaps("clock", moments))
