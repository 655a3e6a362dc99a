import pytest

from ogive import OgiveError
from ogive.formats.matrices import parse_matrix


@pytest.mark.parametrize("text", ["\ufeff1,0.5\n0.5,1", "1,0.5\n,\n0.5,1\n,"])
def test_marks_and_empty_rows_are_passed_over(text):
    assert parse_matrix(text, ["a", "b"]).tolist() == [[1, 0.5], [0.5, 1]]


def test_headings_that_cannot_be_counted_must_still_be_in_order():
    names, rows = ["a wait", "b", "c"], "1 .1 .2\n.1 1 .3\n.2 .3 1"
    assert parse_matrix(f"a wait b c\n{rows}", names)[0, 2] == 0.2
    for headings in ("c b a wait", "c b"):
        with pytest.raises(OgiveError, match="“c” is in another place"):
            parse_matrix(f"{headings}\n{rows}", names)
