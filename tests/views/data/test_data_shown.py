"""What the data page says of a data set and its chosen column."""

from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.read import read_table
from ogive.project.state import DataLink, Dataset
from ogive.views.data import new_column, reading
from ogive.views.data.advice import advice
from ogive.views.data.column_preview import fit_button, prepare
from ogive.views.data.descriptions import notes_text, size_and_source


def dataset_of(folder, text, credit=""):
    (folder / "data.csv").write_text(text)
    return Dataset("1", "data", read_table(folder / "data.csv"), credit)


def test_a_data_set_is_described_by_its_size_and_source(tmp_path):
    text = "a,b\n1,2\n3,4\n5,6\n"
    assert size_and_source(dataset_of(tmp_path, text)) == "3 rows, 2 columns"
    assert size_and_source(dataset_of(tmp_path, text, "Us")) == "3 rows, 2 columns. Source: Us"


def test_notes_beyond_four_are_counted():
    assert notes_text(list("abcd")) == "a b c d"
    assert notes_text(list("abcdef")) == "a b c d And 2 more like these."


def test_the_button_suits_the_column(tmp_path):
    text = "x,who,at\n1.5,Al,2024-01-01 08:00\n2.5,Bo,2024-01-01 09:00\n"
    table = dataset_of(tmp_path, text).table
    found = [
        fit_button(c.kind == "timestamp", prepare(table, DataLink("1", c.name)))
        for c in table.columns
    ]
    assert found == [
        ("Fit this column", True),
        ("Fit this column", False),
        ("Model the arrivals", True),
    ]


def test_intervals_are_offered_with_their_counts(tmp_path):
    dataset = dataset_of(tmp_path, "minutes,count\n0-5,12\n5-10,30\n10-30,9\n")
    link, pressed = DataLink("1", "minutes"), []
    message = advice(dataset, link, prepare(dataset.table, link), None, pressed.append, *[None] * 4)
    assert message.text == "It looks as if “minutes” holds intervals, and “count” their counts."
    ((text, press),) = message.offers
    press()
    assert text == "Use as intervals" and len(pressed) == 1


def test_the_likeliest_new_column_subtracts_the_one_to_the_left(tmp_path):
    table = dataset_of(tmp_path, "start,end\n1,2\n3,5\n").table
    steps = {}
    for name in table.names:
        _, likeliest = new_column.operations(table, name)
        steps[name] = new_column.described(table, name, likeliest, "min")
    assert steps["start"].gaps
    assert (steps["end"].minus, steps["end"].gaps, steps["end"].unit) == ("start", False, "")


def test_only_what_was_detected_is_called_automatic():
    source = Source.from_text("a;b\n1,5;2\n3,5;4\n")
    origin, _ = read_origin(Origin.of(source), source, ReadOptions(decimal=","))
    assert reading.option_choices(origin, "delimiter")[0] == (reading.DETECT, "auto: semicolons")
    assert reading.option_choices(origin, "decimal")[0] == (reading.DETECT, "auto")
    assert reading.header_placeholder(origin) == "auto: 1"
    assert reading.reading_summary(origin).startswith("names in row 1 · decimal comma · semicolons")
