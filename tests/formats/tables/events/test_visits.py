from collections import defaultdict, deque
from dataclasses import replace

import event_logs as logs
import numpy as np
import pytest
from event_logs import Visit, cells, table_of
from hypothesis import given, settings
from hypothesis import strategies as st

from ogive.core.errors import OgiveError
from ogive.formats.tables.events.guessing import guess_roles, is_event_log
from ogive.formats.tables.events.roles import Roles, Stage
from ogive.formats.tables.events.visits import LEAVES, Visits, notes_of
from ogive.formats.tables.pairing import matched
from ogive.formats.tables.table import Column

SOME = settings(max_examples=15)


def visits_of(text, unit="s", **roles):
    table = table_of(text)
    return Visits(replace(guess_roles(table), **roles), unit).apply(table)


def notes(visits):
    return " ".join(notes_of(visits))


@st.composite
def processes(draw, names=("Cut", "Drill", "Paint"), repeats=False):
    """In the order that a table of visits has. No two of a case's visits have the same times."""
    visits, arrival = [], 1
    for number in range(draw(st.integers(2, 5))):
        time = arrival = arrival + draw(st.integers(0, 50))
        kind = draw(st.sampled_from("AB"))
        route = st.lists(st.sampled_from(names), min_size=1, max_size=3, unique=not repeats)
        for activity in draw(route):
            end = time + draw(st.integers(0, 90))
            visits.append(Visit(f"job{number}", activity, time, end, kind))
            time = end + draw(st.integers(0 if end > time else 1, 30))
    return visits


def assert_records(found, visits):
    after = [*visits[1:], None]
    goes_on = [b is not None and a.case == b.case for a, b in zip(visits, after, strict=True)]
    waits = [
        b.start - a.end if on else None for a, b, on in zip(visits, after, goes_on, strict=True)
    ]
    assert cells(found, "Case") == [v.case for v in visits]
    assert cells(found, "Activity") == [v.activity for v in visits]
    assert cells(found, "Class") == [v.kind for v in visits]
    assert cells(found, "Duration") == [v.end - v.start for v in visits]
    assert cells(found, "Wait") == [None, *waits[:-1]]
    nexts = [b.activity if on else LEAVES for b, on in zip(after, goes_on, strict=True)]
    assert all(a in (b, None) for a, b in zip(cells(found, "Next"), nexts, strict=True))
    assert (None in cells(found, "Next")) == ("stop with cases under way" in notes(found))


@SOME
@given(processes(), st.randoms(use_true_random=False))
def test_every_layout_and_order_of_rows_gives_the_same_visits(visits, random):
    mixed = random.sample(visits, len(visits))
    events = random.sample(logs.events_of(visits), 2 * len(visits))
    texts = logs.by_activity(mixed), logs.by_case(mixed), logs.by_event(events)
    first, *others = (visits_of(text, classes="Type") for text in texts)
    others.append(visits_of(logs.as_xes(events), classes="case:Type"))
    assert_records(first, visits)
    for other in others:
        assert other.names == first.names
        assert all(cells(other, name) == cells(first, name) for name in first.names)


@SOME
@given(processes(("a & b", "<Prüfen>", "“x” 'y' \"z\"", "=検査"), repeats=True))
def test_xes_keeps_loops_and_any_name(visits):
    assert_records(visits_of(logs.as_xes(logs.events_of(visits)), classes="case:Type"), visits)


@SOME
@given(processes(), st.floats(0.2, 0.99))
def test_xes_that_is_cut_short_is_refused(visits, share):
    text = logs.as_xes(logs.events_of(visits))
    with pytest.raises(OgiveError, match="cut short"):
        table_of(text[: int(share * len(text))])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("entity", ['"Cut"', 'SYSTEM "other.txt"'])
def test_xes_expands_no_entity(read, encoding, entity):
    log = logs.as_xes([("a", "NAME", "start", logs.stamp(0), "A")]).partition("\n")[2]
    text = f"<!DOCTYPE log [<!ENTITY e {entity}>]>{log.replace('NAME', '&e;')}"
    with pytest.raises(OgiveError, match="DOCTYPE"):
        read(text.encode(encoding))


@given(st.lists(st.tuples(st.integers(0, 2), st.booleans()), max_size=30))
def test_pairing_agrees_with_a_queue_for_each_key(events):
    waiting, pairs = defaultdict(deque), []
    for row, (key, is_start) in enumerate(events):
        if is_start:
            waiting[key].append(row)
        elif waiting[key]:
            pairs.append((waiting[key].popleft(), row))
    keys = Column("key", "number", np.array([key for key, _ in events], float))
    time = Column("time", "number", np.arange(len(events), dtype=float))
    starts = np.array([is_start for _, is_start in events], bool)
    assert list(zip(*matched([keys], time, starts, ~starts), strict=True)) == sorted(pairs)


def test_faults_are_counted_and_keep_their_place_in_the_route():
    spans = [("A", 10, 5), ("B", 20, 20), ("C", 30, 50), ("D", 40, 45)]
    text = logs.by_activity([Visit("x", *span) for span in spans]) + ",A,,,A\n"
    found = visits_of(text)
    assert cells(found, "Duration") == [None, 0, 20, 5]
    assert cells(found, "Wait") == [None, None, 10, None]
    assert cells(found, "Next") == ["B", "C", "D", LEAVES]
    assert cells(found, "Time in system") == [None] * 4
    for words in ("before the start (row 2)", "no length (row 3)", "work (row 5)", "time: row 6"):
        assert words in notes(found)


def test_events_without_a_partner_are_visits_of_unknown_length():
    rows = [("A", "complete"), ("B", "schedule"), ("B", "start"), ("B", "complete"), ("B", "start")]
    events = [("x", *row, logs.stamp(60 * time + 1), "A") for time, row in enumerate(rows)]
    found = visits_of(logs.by_event(events), "min")
    assert cells(found, "Duration") == [None, 1, None]
    assert cells(found, "Next") == ["B", "B", None]
    for words in ("no start (row 2)", "complete: row 3", "no end (row 6)"):
        assert words in notes(found)


def test_two_people_at_one_activity_are_paired_by_name():
    rows = ["start,1,Ann", "start,2,Bo", "complete,3,Bo", "complete,9,Ann"]
    text = "\n".join(["case,activity,lifecycle,time,resource", *(f"1,Lift,{r}" for r in rows)])
    assert cells(visits_of(text), "Duration") == [8, 1]


def test_a_case_without_any_activity_still_arrives():
    found = visits_of("Arrival,Talk start,Talk end\n1,2,5\n3,,\n4,6,7\n", "min")
    assert cells(found, "Arrival") == [1, 3, 4]
    assert cells(found, "First activity") == ["Talk", LEAVES, "Talk"]
    assert cells(found, "Wait") == [1, None, 2]
    assert cells(found, "Time in system") == [4, None, 3]


def test_times_of_day_take_their_dates_and_pass_midnight():
    rows = ["2025-01-06,23:40,23:50,00:10", "2025-01-07,23:55,00:05,00:35"]
    found = visits_of("\n".join(["Date,Arrival,Service start,Departure", *rows]), "min")
    assert (cells(found, "Wait"), cells(found, "Duration")) == ([10, 10], [20, 30])
    assert np.diff(found["Arrival"]) == 86_400 + 900


def test_a_log_cut_at_both_ends_gives_the_true_routing_and_arrivals():
    whole = logs.workshop(1500, gap=100, wait=4000)
    found = visits_of(logs.by_activity([v for v in whole if v.start > 30_000 and v.end < 130_000]))
    seen = list(zip(cells(found, "Activity"), cells(found, "Next"), strict=True))
    early_leavers = sum(step in {("Cut", LEAVES), ("Polish", LEAVES)} for step in seen)
    assert ("Check", LEAVES) in seen and early_leavers <= 5
    firsts = [name for name in cells(found, "First activity") if name]
    assert firsts.count("Cut") > 0.99 * len(firsts)
    assert "begin with cases under way" in notes(found)


def test_a_whole_log_loses_nothing():
    found = visits_of(logs.by_activity(logs.workshop(300)))
    assert None not in cells(found, "Next") and np.isfinite(found["Arrival"]).sum() == 300


@pytest.mark.parametrize(
    ("names", "stages"),
    [
        ("scanStart,scanEnd,start_of_pack,end_of_pack", ["Scan", "Pack"]),
        ("Check in start,Check in end,Exam time in,Exam time out", ["Check in", "Exam"]),
    ],
)
def test_activities_are_named_from_their_columns(names, stages):
    table = table_of(logs.as_csv(names.split(","), [map(logs.stamp, range(1, 5))] * 2))
    assert [stage.name for stage in guess_roles(table).stages] == stages
    assert is_event_log(table)


@pytest.mark.parametrize("words", [("start", "complete"), ("complete", "complete")])
def test_a_time_of_the_whole_case_is_not_taken_for_an_activitys(words):
    rows = [
        (n, n // 2, logs.stamp(n // 2 + 1), "Cut", words[n % 2], logs.stamp(n + 9))
        for n in range(8)
    ]
    names = "Event ID,case:concept:name,case:due,concept:name,lifecycle:transition,time:timestamp"
    roles = guess_roles(table_of(logs.as_csv(names.split(","), rows)))
    assert (roles.case, roles.activity) == ("case:concept:name", "concept:name")
    assert roles.times == ["time:timestamp"]


def test_one_start_and_end_is_not_plainly_a_log():
    rows = [[number, *map(logs.stamp, (1, 2, 3))] for number in range(9)]
    assert not is_event_log(table_of(logs.as_csv(["id", "arrival", "start", "end"], rows)))


@pytest.mark.parametrize(
    ("roles", "cause"),
    [
        (Roles("activities", "Case", end="End"), "holds the activity"),
        (Roles("activities", "Case", "Case", end="End"), "both the case and"),
        (Roles("activities", "Case", "Activity", end="Type"), "holds text"),
        (Roles("cases", stages=(Stage("Cut", "Begin"),)), "no column “Begin”"),
        (Roles("events", "Case", "Activity", time="End", lifecycle="Type"), "says “start”"),
    ],
)
def test_roles_that_cannot_be_followed_are_named(roles, cause):
    with pytest.raises(OgiveError, match=cause):
        Visits(roles).apply(table_of(logs.by_activity(logs.workshop(2))))
