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
    return read_data(parser.parse_args([str(FOLDER / file), *shlex.split(words)]))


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
