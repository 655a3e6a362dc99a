from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ogive.formats.tables.options import Ambiguous


def seconds(*parts):
    return datetime(*parts, tzinfo=UTC).timestamp()


@pytest.mark.parametrize(
    "cell",
    [
        "2025-03-14 15:09",
        "2025-03-14T15:09:00Z",
        "2025-03-14T15:09:00.000+05:30",
        "2025-03-14 15:09:00 CET",
        "2025/3/14 15:09",
        "20250314T150900",
        "14.03.2025 15:09",
        "14.3.25 15.09.00",
        "14/03/2025 15:09",
        "3/14/25 3:09 PM",
        "14-Mar-25 15:09",
        "14. März 2025, 15:09 Uhr",
        "March 14th, 2025 at 3:09 p.m.",
        "Fri, 14 Mar 2025 15:09:00 GMT",
    ],
)
def test_spellings_of_a_timestamp(read, cell):
    column = read(f"when\n{cell}\n{cell}\n").table.column("when")
    assert column.kind == "timestamp"
    assert column.values.tolist() == [seconds(2025, 3, 14, 15, 9)] * 2


@given(st.lists(st.datetimes(datetime(1800, 1, 1), datetime(2200, 1, 1)), min_size=1, max_size=5))
def test_iso_timestamps_agree_with_python(cells, moments):
    expected = [moment.replace(tzinfo=UTC).timestamp() for moment in moments]
    found = cells("t\n" + "\n".join(map(str, moments)))["t"]
    assert found == pytest.approx(expected, abs=1e-5, rel=0)


@pytest.mark.parametrize(
    ("lines", "kind", "values"),
    [
        ("8:30\n17:05:09", "clock", [30600, 61509]),
        ("12:00 AM\n12:30 pm\n9 PM", "clock", [0, 45000, 75600]),
        ("18.00.00\n19.30.00", "clock", [64800, 70200]),
        ("0:02:10\n0:00:07.5", "duration", [130, 7.5]),
        ("1:00:00\n125:30:00\n-0:01:00", "duration", [3600, 451800, -60]),
        ("2 days, 1:00:00\n02:03.5", "duration", [176400, 123.5]),
    ],
)
def test_clock_times_and_durations(read, lines, kind, values):
    column = read(f"t\n{lines}\n").table.column("t")
    assert (column.kind, column.values.tolist()) == (kind, values)


def test_impossible_dates_are_unreadable_and_empty_ones_are_not(read):
    text = "t,n\n2024-02-29,1\n2025-02-29,2\nNA,3\n2025-01-01 25:00,4\nsoon,5\n2025-01-01,6\n"
    assert read(text).table.column("t").unreadable_rows == (3, 5, 6)


def test_a_time_can_be_a_code_for_missing(cells):
    assert cells("t\n8:00\n00:00\n", missing=("00:00",)) == {"t": [28800, None]}


@pytest.mark.parametrize(
    ("text", "month", "order"),
    [
        ("t\n03/04/2025\n13/04/2025\n", 4, "dmy"),
        ("t\n03/04/2025\n03/14/2025\n", 3, "mdy"),
        ("t\n03.04.2025\n", 4, "dmy"),
        ("t,u\n03/04/2025,03/14/2025\n", 3, "mdy"),
    ],
)
def test_the_rest_of_the_file_settles_the_order(read, text, month, order):
    reading = read(text, columns=("t",))
    assert reading.table["t"][0] == seconds(2025, month, 7 - month)
    assert reading.options.dates == order


def test_an_open_order_is_asked(cells):
    text = "t\n01/01/2025\n03/04/2025\n"
    with pytest.raises(Ambiguous, match="Row 3 has the date “03/04/2025”") as caught:
        cells(text)
    assert caught.value.option == "dates"
    assert caught.value.choices == (
        ("dmy", "Day first: 3 April 2025"),
        ("mdy", "Month first: 4 March 2025"),
    )
    assert cells(text, dates="mdy")["t"][1] == seconds(2025, 3, 4)


@pytest.mark.parametrize("lines", ["13/04/2025\n04/14/2025", "25-03-04\n25-03-05"])
def test_contradictions_and_short_years_are_asked(cells, lines):
    with pytest.raises(Ambiguous):
        cells(f"t\n{lines}\n")


def test_differences_hold_across_a_change_of_offset(read):
    reading = read("t\n2025-03-30T01:59+01:00\n2025-03-30T03:01+02:00\n")
    assert reading.table["t"].tolist() == [seconds(2025, 3, 30, 1, 59), seconds(2025, 3, 30, 2, 1)]
    assert "time zone" in reading.notes[0]
