import csv

import numpy as np
import pytest

from ogive.core.errors import Cancelled
from ogive.formats.samples import write_csv


def test_every_digit_survives_and_names_stay_text(tmp_path):
    values = np.random.default_rng(1).normal(size=(7, 3))
    write_csv(tmp_path / "v.csv", ["=cmd()", 'a,"b"', "é"], [values[:4], values[4:]])
    header, *rows = csv.reader((tmp_path / "v.csv").read_text("utf-8").splitlines())
    assert header == ["'=cmd()", 'a,"b"', "é"]
    assert (np.array(rows, dtype=float) == values).all()


def test_a_cancelled_write_leaves_the_old_file(tmp_path):
    def blocks():
        yield np.ones(3)
        raise Cancelled

    (tmp_path / "v.csv").write_text("old")
    with pytest.raises(Cancelled):
        write_csv(tmp_path / "v.csv", ["x"], blocks())
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
