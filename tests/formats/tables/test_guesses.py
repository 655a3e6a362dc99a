"""Each guess at how a table was kept, and the tables that only resemble its cases."""

from dataclasses import replace

import numpy as np
import pytest

from ogive.core.errors import OgiveError
from ogive.formats.tables.options import GUESSES, ReadOptions
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.read import Source

SUMMED = "x\n3\n1\n4\n1\n5\n9\n3.83\n2.99\n"
LOG = '<log><trace><event><string key="concept:name" value="{}"/>{}</event></trace></log>'


@pytest.mark.parametrize(
    "text",
    [
        "1,2,3\n4,5,6\n7,8,9\n2,3,4\n",
        "1,2,3\n5,1,2\n2,2,9\n4,3,1\n",
        "x\n1\n2\n\nabsent\n3\n4\n",
        "x\n2\n4\n3\n1\n5\n3\n",
        "site,5,10\nA,5,6\nB,7,8\nC,1,2\n",
        "shift,n\n06:00-14:00,1\n14:00-22:00,2\n22:00-06:00,3\n06:00-14:00,9\n",
        "day,n\n45001,1\n45002,2\n45003,4\n",
        "date,n\n201101,1\n201102,2\n201203,4\n",
        "order,n\n250317,1\n250318,2\n250319,4\n",
        "start\n" + "".join(f"{8 + n / 4}\n" for n in range(30)),
        "wait (mm:ss)\n0:02:00\n0:05:00\n0:01:00\n",
    ],
)
def test_plain_tables_are_left_alone(cells, text):
    assert cells(text) == cells(text, plain=GUESSES)


def test_random_samples_keep_their_last_values(read):
    generator = np.random.default_rng(5)
    for places in (0, 1, 2) * 40:
        values = generator.gamma(3, 2, generator.integers(8, 30)).round(places)
        assert len(read("x\n" + "\n".join(map(str, values))).table) == len(values)


def test_rounded_statistics_are_left_out(cells):
    assert cells(SUMMED) == {"x": [3, 1, 4, 1, 5, 9]}


def test_a_project_saved_before_the_guesses_reads_as_it_did():
    source = Source.from_text(SUMMED)
    older = replace(Origin.of(source), guesses=False)
    assert len(read_origin(older, source, ReadOptions())[1]) == 8


def test_stacked_tables_with_the_same_names_are_pooled_under_their_titles(cells):
    text = "Mon\nno,s\n1,5\n2,6\n\nTue\nno,s\n1,7\n2,9\n"
    assert cells(text) == {
        "no": [1, 2, 1, 2],
        "s": [5, 6, 7, 9],
        "Table": ["Mon"] * 2 + ["Tue"] * 2,
    }
    assert cells(text, table=2)["s"] == [7, 9]


def test_subheadings_below_a_fuller_row(cells):
    text = "no,who,desk,time,\n,,,from,to\n1,A,2,5,8\n2,B,1,6,9\n3,A,1,7,12\n"
    assert list(cells(text)) == ["no", "who", "desk", "time from", "time to"]


def test_a_list_of_categories_keeps_its_first(cells):
    assert cells("red\nblue\nred\ngreen\n") == {"Column 1": ["red", "blue", "red", "green"]}


def test_a_slip_among_dotted_times_is_unreadable(read):
    times = [f"{9 + n // 6}.{n * 7 % 60:02}" for n in range(24)]
    column = read("\n".join(["arrived", *times, "12.75"])).table.column("arrived")
    assert (column.kind, column.unreadable_rows) == ("clock", (26,))


def test_a_few_dotted_times_are_offered_but_not_assumed(read, cells):
    text = "in\n9.15\n9.40\n10.05\n10.55\n"
    reading = read(text)
    assert reading.table.column("in").kind == "number"
    kinds = reading.alternatives[0].applied(ReadOptions()).kinds
    assert cells(text, kinds=kinds)["in"] == [33_300, 34_800, 36_300, 39_300]


@pytest.mark.parametrize(
    ("cell", "kind", "seconds"),
    [("930", "clock", 34_200), ("2.35", "minutes", 155), ("19700102013000", "timestamp", 91_800)],
)
def test_numbers_that_are_said_to_be_times(cells, cell, kind, seconds):
    assert cells(f"x\n{cell}\n", kinds=(("x", kind),)) == {"x": [seconds]}


def test_slots_take_the_half_of_the_day_from_their_end(cells):
    text = "slot,n\n11:00-12:00 pm,4\n12:00-1:00 pm,6\n1:00-2:00 pm,3\n"
    assert cells(text)["slot"] == [39_600, 43_200, 46_800]


@pytest.mark.parametrize(
    ("word", "encoding"),
    [("江北仓库", "gbk"), ("电话", "gbk"), ("서울창고", "cp949"), ("전화 주문", "cp949")],
)
def test_chinese_is_told_from_korean(cells, word, encoding):
    assert cells(f"n,where\n1,{word}\n2,Phone\n".encode(encoding))["where"][0] == word


def test_rework_and_rows_without_a_partner(read):
    rows = ["1,complete,1", "1,start,2", "2,start,3", "1,complete,6", "1,start,6", "1,complete,13"]
    reading = read("\n".join(["case,stage,time", *rows]), pair=())
    assert reading.table["duration"].tolist() == [4, 7]
    assert "rows 2 and 4" in reading.notes[-1]


def test_xes_gives_events_their_traces_attributes_and_no_nested_ones(cells):
    nested = '<float key="kg" value="1.250"><int key="deep" value="3"/></float>'
    text = LOG.format("a &amp; b", nested).replace("</trace>", '<int key="n" value="4"/></trace>')
    assert cells(text) == {"case": [1], "activity": ["a & b"], "kg": [1.25], "case:n": [4]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('<!DOCTYPE log [<!ENTITY a "b">]>' + LOG.format("&a;", ""), "DOCTYPE"),
        (LOG.format("&a;", ""), "undefined entity"),
        (LOG.format("a", "")[:-9], "cut short"),
        (LOG.format("a", "<list>" * 60), "50 levels"),
        ("<log></log>", "no events"),
    ],
)
def test_xes_that_is_refused(read, text, cause):
    with pytest.raises(OgiveError, match=cause):
        read(text)
