import numpy as np
import pytest

from ogive import OgiveError
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.recipe import NewColumn, Subset
from ogive.project import edits
from ogive.project.data import edits as data_edits
from ogive.project.deletion import remove_input
from ogive.project.state import DataLink, Project
from ogive.project.storage.archive import open_project, save_project

SOURCE = Source.from_text("a,b,kind\n1,5,x\n2,9,y\n3,99,x\n4,6,x\n")


@pytest.fixture
def project():
    """The data with b − a, the rows of kind x, and an input from those."""
    made = data_edits.add_reading(Project(), *read_origin(Origin.of(SOURCE), SOURCE, ReadOptions()))
    made = data_edits.add_column(made, "1", NewColumn("d", "b", "a"))
    made = data_edits.add_subset(made, "1", Subset("kind", ("x",)))
    return edits.add_input(made, "stay", data=DataLink("2", "d"), origin="Fitted")


def reread(project, **options):
    origin = project.datasets[0].origin
    read = read_origin(origin, origin.source(), ReadOptions(**options))
    return data_edits.reread(project, "1", *read)


def test_a_correction_reaches_new_columns_and_subsets_after_saving(project, tmp_path):
    save_project(project, tmp_path / "p.ogive")
    after = reread(open_project(tmp_path / "p.ogive"), missing=("99",))
    np.testing.assert_array_equal(after.datasets[1].table["d"], [4, np.nan, 2])
    assert after.inputs[0].origin == "Fitted, before the data were read again"


def test_an_input_whose_values_stay_is_left_alone(project):
    assert reread(project, missing=("9",)).inputs[0] is project.inputs[0]


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"missing": ("5", "6")}, "input “stay” is unusable"), ({"header_row": 2}, "no column “b”")],
)
def test_a_reading_that_breaks_something_is_refused(project, options, cause):
    with pytest.raises(OgiveError, match=cause):
        reread(project, **options)


def test_only_unused_new_columns_are_removed(project):
    whole, subset = data_edits.remove_column(remove_input(project, "3"), "1", "d").datasets
    assert whole.steps == ()
    assert subset.table.names == ["a", "b", "kind"]
    used = "used by “stay”"
    for key, name, cause in (("2", "d", used), ("1", "d", used), ("1", "a", "column of the file")):
        with pytest.raises(OgiveError, match=cause):
            data_edits.remove_column(project, key, name)


def opened(text):
    source = Source.from_text(text)
    return data_edits.add_reading(Project(), *read_origin(Origin.of(source), source, ReadOptions()))


def test_joined_dates_are_saved_and_follow_a_correction(tmp_path):
    log = opened("day,time\n2025-03-04,8:30\n2025-03-05,oops\n2025-03-05,25:00\n")
    step = NewColumn("at", "day", plus="time")
    save_project(data_edits.add_column(log, "1", step), tmp_path / "p.ogive")
    saved = open_project(tmp_path / "p.ogive")
    assert saved.datasets[0].table.column("at").unreadable_rows == (3,)
    at = reread(saved, missing=("oops",)).datasets[0].table.column("at")
    assert (at.kind, at.unreadable_rows) == ("timestamp", ())
    moments = np.array(["2025-03-04T08:30", "2025-03-06T01:00"], "datetime64[s]")
    assert at.values[::2].tolist() == moments.astype(float).tolist()


@pytest.mark.parametrize(
    ("row", "cause"),
    [("2025-03-04 09:00,8:30", "times of day already: row 2"), ("2025-03-04,7", "holds numbers")],
)
def test_only_bare_dates_and_times_are_joined(row, cause):
    with pytest.raises(OgiveError, match=cause):
        data_edits.add_column(
            opened(f"day,time\n{row}\n"), "1", NewColumn("at", "day", plus="time")
        )
