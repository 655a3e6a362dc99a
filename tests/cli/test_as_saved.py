"""Files as people keep them, each with its right reading in `as_saved/expected.json`."""

import argparse
import json
import shlex
from pathlib import Path

import numpy as np
import pytest

from ogive import OgiveError
from ogive.cli.reading import add_data_options, read_data

FOLDER = Path(__file__).with_name("as_saved")
RIGHT = {
    entry["file"]: entry["right"]
    for entry in json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
}


def read(file, words):
    parser = argparse.ArgumentParser()
    add_data_options(parser)
    return read_data(parser.parse_args([str(FOLDER / file), *shlex.split(words)]))[0]


def values(file, words):
    table, link, _ = read(file, words)
    return table[link.column][~np.isnan(table[link.column])]


@pytest.mark.parametrize(
    ("file", "words", "said"),
    [
        ("gaps_across_sessions.csv", "--column Arrived --gaps", "Left out 2 breaks"),
        ("gaps_across_nights.csv", "--column ordered_at --gaps", "--keep-breaks"),
        ("unsorted_clock_times.txt", "--column call_start --gaps", "--backward day"),
        ("negative_wait.csv", "--column Served --minus Joined", "rows 9 and 23"),
        ("outcome_words.csv", "--column queue_s --event 'outcome=hung up'", ""),
        ("unnamed_column_beside_table.xlsx", "--column 'Column 1'", "--no-guess names"),
        ("numeric_headers.xlsx", "--column 2", "taken as names"),
        ("stacked_tables.xlsx", "--column 'Weighing (s)'", "--table 2"),
        ("two_row_header.xlsx", "--column 'Tuesday service'", "Rows 1 and 2 were joined"),
        ("two_row_header.xlsx", "--column 'service (2)'", "--pool blocks"),
        ("two_row_header.xlsx", "--column service --pool blocks --where Block=Tuesday", ""),
        ("sheet_per_day.xlsx", "--column Service --pool sheets", "Pooled 3 sheets"),
        ("side_by_side.xlsx", "--column Seconds --pool blocks", "2 blocks"),
        ("start_complete_rows.csv", "--pair --where step=Drill", "by “job” and “step”"),
        ("event_log.xes", "--pair --where activity=Drill", "24 durations"),
        ("counts_per_time_slot.xlsx", "--column Slot", "start of each time slot"),
        ("accounting_zero.xlsx", "--column 'Parts cost'", ""),
        ("dotted_clock.csv", "--column Out --minus In --time-unit min", "--no-guess times"),
        ("mmss_stored_as_hmm.xlsx", "--column 'Service (mm:ss)'", "as minutes:seconds"),
        (
            "mmss_stored_as_hmm.xlsx",
            "--column 'Service (mm:ss)' --holds 'Service (mm:ss)=minutes'",
            "",
        ),
        ("unlabelled_average.xlsx", "--column Seconds", "rows 18 and 19"),
        ("gbk_labels.csv", "", "gb18030"),
        ("quoted_line_breaks.csv", "--column id", ""),
    ],
)
def test_the_right_reading_and_what_is_said_of_it(file, words, said):
    np.testing.assert_allclose(sorted(values(file, words)), sorted(RIGHT[file]["values"]))
    assert said in read(file, words)[2]


@pytest.mark.parametrize(
    ("file", "words", "count", "least_maximum"),
    [
        ("gaps_across_sessions.csv", "--column Arrived --gaps --keep-breaks", 44, 85_000),
        ("gaps_across_nights.csv", "--column ordered_at --gaps --keep-breaks", 44, 80_000),
        ("unsorted_clock_times.txt", "--column call_start --gaps --within line", 33, 500),
        ("negative_wait.csv", "--column Served --minus Joined --backward day", 30, 86_396),
        ("stacked_tables.xlsx", "--column 'Packing (s)'", 14, 496),
        ("stacked_tables.xlsx", "--column 'Weighing (s)' --no-guess tables", 24, 496),
        ("unlabelled_average.xlsx", "--column Seconds --no-guess summaries", 17, 63),
        ("numeric_headers.xlsx", "--column 'Column 3' --no-guess names", 8, 48),
    ],
)
def test_the_other_reading(file, words, count, least_maximum):
    found = values(file, words)
    assert len(found) == count
    assert found.max() >= least_maximum


def test_outcomes_in_words_are_asked_about():
    with pytest.raises(OgiveError, match='--event "outcome=HUNG UP"'):
        read("outcome_words.csv", "--event outcome")
    table, link, _ = read("outcome_words.csv", "--event 'outcome=HUNG UP'")
    assert (table[link.flag].sum(), link.flag_means) == (7, "observed")


def test_compact_dates_join_their_times():
    table, _, notes = read("compact_dates.txt", "--column date --plus entry")
    assert table["date + entry"].tolist() == RIGHT["compact_dates.txt"]["values"]
    assert "year, month, day" in notes


def test_files_are_pooled_with_their_names(tmp_path):
    (tmp_path / "more.csv").write_text("Queue_s,outcome\n5,LOST\n6,HUNG UP\n")
    more = shlex.quote(str(tmp_path / "more.csv"))
    assert values("outcome_words.csv", f"--also {more} --where File=more.csv").tolist() == [5, 6]
    assert len(values("outcome_words.csv", f"--also {more} --where 'outcome=HUNG UP'")) == 8
    with pytest.raises(OgiveError, match="other columns"):
        read("negative_wait.csv", f"--also {more}")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("--pool sheets", "no sheets"),
        ("--pool blocks", "no blocks"),
        ("--pair", "Pairing takes"),
        ("--table 2", "no table 2"),
        ("--holds queue_s=apples", "COLUMN=KIND"),
        ("--holds queue=number", "no column “queue”"),
        ("--keep-breaks", "need --gaps"),
    ],
)
def test_options_that_do_not_apply_are_refused(words, cause):
    with pytest.raises(OgiveError, match=cause):
        read("outcome_words.csv", words)
