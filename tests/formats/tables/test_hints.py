import pytest

from ogive.formats.tables.files.source import Source
from ogive.formats.tables.hints import (
    date_and_time,
    is_bookkeeping,
    likeliest_column,
    missing_code,
    role_hints,
)
from ogive.formats.tables.read import read_source


def table(text):
    return read_source(Source.from_text(text)).table


@pytest.mark.parametrize(
    ("text", "roles"),
    [
        ("x,Is_Censored\n5,yes\n7,no\n", ["censored"]),
        ("x,status\n5,1\n7,2\n", []),
        ("x,count\n5,1.5\n7,2\n", []),
        ("x,high\n5,6\n7,9\n", []),
        ("low,high\n5,6\n7,9\n", ["upper"]),
    ],
)
def test_a_role_needs_both_the_name_and_the_values(text, roles):
    read = table(text)
    assert [hint.role for hint in role_hints(read, read.names[0])] == roles


@pytest.mark.parametrize(
    ("values", "code"), [("-999 3 -999", "-999"), ("-1 3 -1", ""), ("-200 -3 -200", "")]
)
def test_only_an_isolated_code_is_suspected(values, code):
    assert missing_code(table("x\n" + values.replace(" ", "\n")).columns[0]) == code


def test_measurements_come_before_serial_numbers():
    assert likeliest_column(table("who,Order ID,wait\nann,17,2.5\nbob,12,4\n")) == "wait"


def test_each_time_of_day_is_paired_with_the_date_before_it():
    log = table("d1,t1,d2,t2,at\n2025-01-01,8:00,2025-01-02,9:00,2025-01-02 09:00\n")
    pairs = [date_and_time(log, name) for name in log.names]
    assert pairs == [("d1", "t1"), ("d1", "t1"), ("d2", "t2"), ("d2", "t2"), None]


def test_a_length_of_time_comes_before_row_names_dates_clock_readings_and_other_measures():
    rows = [
        f"{3 * n},2013,{1 + n % 28},{100 * (6 + n % 17) + n % 60},{300 + 7 * n},{40 + n % 90}"
        for n in range(200)
    ]
    flights = table("\n".join(["rownames,year,day,dep_time,distance,air_time", *rows]))
    assert likeliest_column(flights) == "air_time"
    assert [c.name for c in flights.columns if not is_bookkeeping(c)] == ["distance", "air_time"]
