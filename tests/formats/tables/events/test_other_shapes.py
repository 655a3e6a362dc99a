"""Logs that give lengths in place of ends, or put rows of markers around each case."""

import numpy as np
import pytest
from event_logs import cells, table_of

from ogive.formats.tables.events.guessing import guess_roles, is_event_log
from ogive.formats.tables.pairing import lifecycle_column
from ogive.formats.tables.spellings import likely_respellings
from ogive.project.discovery.guessing import guessed_step
from ogive.project.discovery.plan import plan_inputs

MINUTES = [4, 7, 5, 9, 6, 8]


def planned(text):
    table = table_of(text)
    return plan_inputs(table, guessed_step(table, guess_roles(table)))


def with_lengths(headings, written, moment=lambda hour: f"2025-03-03 {hour:02}:00:00"):
    rows = [
        f"job{place // 2},{('Cut', 'Pack')[place % 2]},{moment(8 + place)},{written(minutes)}"
        for place, minutes in enumerate(MINUTES)
    ]
    return "\n".join([f"Case,Activity,{headings}", *rows])


def in_minutes(plan, name):
    return (plan.visits[name] * {"s": 1 / 60, "min": 1}[plan.step.unit]).tolist()


@pytest.mark.parametrize(
    ("headings", "written", "is_doubted"),
    [
        ("Start,Duration (min)", str, False),
        ("Start,duration_sec", lambda minutes: 60 * minutes, False),
        ("Timestamp,Duration", lambda minutes: f"00:{minutes:02}:00", False),
        ("Start,Service time", str, True),
        ("Start,Duration", lambda minutes: 60 * minutes, True),
    ],
)
def test_a_start_and_a_length_give_durations_and_waits(headings, written, is_doubted):
    plan = planned(with_lengths(headings, written))
    assert in_minutes(plan, "Duration") == pytest.approx(MINUTES)
    assert in_minutes(plan, "Wait")[1::2] == pytest.approx([56, 55, 54])
    assert bool(plan.unit_doubt) == is_doubted


def test_a_length_counts_back_from_a_completion():
    plan = planned(with_lengths("Completed,Duration (min)", str))
    assert in_minutes(plan, "Duration") == pytest.approx(MINUTES)
    assert in_minutes(plan, "Wait")[1::2] == pytest.approx([53, 51, 52])


@pytest.mark.parametrize("moment", [lambda hour: f"{hour}:00", lambda hour: 60 * hour])
def test_lengths_go_with_times_of_day_and_plain_numbers(moment):
    plan = planned(with_lengths("Start (min),Duration (s)", lambda minutes: 60 * minutes, moment))
    assert in_minutes(plan, "Duration") == pytest.approx(MINUTES)
    assert in_minutes(plan, "Wait")[1::2] == pytest.approx([56, 55, 54])


def test_each_stage_of_a_case_takes_its_own_length():
    rows = [f"2025-03-03 0{h}:00,{h},2025-03-03 0{h}:30,{2 * h}" for h in (1, 2, 3)]
    header = "Cut start,Cut duration (min),Pack start,Pack duration (min)"
    assert in_minutes(planned("\n".join([header, *rows])), "Duration") == [1, 2, 2, 4, 3, 6]


@pytest.mark.parametrize("heading", ["Wait duration", "Case duration", "hour"])
def test_other_lengths_are_not_taken_for_work(heading):
    assert np.isnan(planned(with_lengths(f"Start,{heading}", str)).visits["Duration"]).all()


def test_markers_around_a_case_are_no_activities_and_show_who_has_not_finished():
    rows = ["Case ID,Activity,Start Timestamp,Complete Timestamp"]
    for job in range(1, 6):
        visits = [("Log", 0, 0), ("Start", 0, 0), ("Fix", 5, 9 + job)]
        if job != 3:
            visits += [("End", 30, 30), ("Tell", 30, 30)]
        at = f"2025-03-03 0{job}:"
        rows += [f"{job},{name},{at}{start:02},{at}{end:02}" for name, start, end in visits]
    table = table_of("\n".join(rows))
    assert is_event_log(table) and lifecycle_column(table) is None
    plan = planned("\n".join(rows))
    assert plan.activities == {"Log": 5, "Fix": 5, "Tell": 4}
    whole = ["Fix", "Tell", "(leaves)"]
    assert cells(plan.visits, "Next") == [*whole, *whole, "Fix", None, *whole, *whole]
    assert "Left out 9 rows of “End” and “Start”" in " ".join(plan.notes)


def test_a_start_with_a_time_of_its_own_is_kept():
    rows = [
        f"{job},{name},2025-03-03 0{job}:{minute}"
        for job in range(1, 5)
        for name, minute in (("Start", 10), ("Fix", 20), ("End", 30))
    ]
    assert list(planned("\n".join(["Case,Activity,Time", *rows])).activities) == [
        "Start",
        "Fix",
        "End",
    ]


def test_dates_that_lost_their_format_are_days():
    def serial(hour):
        return 45_000 + hour / 24

    plan = planned(with_lengths("Start,Duration", lambda minutes: minutes / 1440, serial))
    assert plan.step.unit == "d" and plan.unit_doubt
    assert plan.visits["Duration"] * 1440 == pytest.approx(MINUTES)


def test_an_activity_with_another_dash_is_offered_for_merging():
    log = table_of("Activity,Case\n" + "Bay 1 - load,1\n" * 3 + "Bay 1 – load,2\n")
    assert [each.right for each in likely_respellings(log.column("Activity"))] == ["Bay 1 - load"]
