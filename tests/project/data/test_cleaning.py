from dataclasses import replace

import numpy as np
import pytest
from months import clinic, month, reading

from ogive import OgiveError
from ogive.formats.tables.exclusions import Picked, Rule
from ogive.formats.tables.recipe import NewColumn, Subset
from ogive.project import edits
from ogive.project.data import cleaning, lineage
from ogive.project.data import edits as data_edits
from ogive.project.data.observations import sample_of
from ogive.project.deletion import remove_dataset
from ogive.project.state import Comparison, DataLink, Project
from ogive.project.storage.archive import open_project, save_project
from ogive.views.data.left_out import left_out_rows

TEXT = "a,b,kind\n1,5,x\n2,9,y\n3,1,x\n4,6,x\n7,9,y\n9,12,x\n"
MINUS = NewColumn("d", "b", "a")


@pytest.fixture
def project():
    made = data_edits.add_reading(Project(), *reading(TEXT))
    return data_edits.add_subset(made, "1", Subset("kind", ("x",)))


@pytest.mark.parametrize("is_old", [False, True])
def test_a_subset_follows_new_columns_and_exclusions(project, is_old, tmp_path):
    if is_old:
        project = replace(project, datasets=tuple(replace(d, parent="") for d in project.datasets))
    project = data_edits.add_column(project, "1", MINUS)
    project = cleaning.leave_out(project, "1", Rule("d", low=0))
    project = cleaning.leave_out(project, "1", Picked((2,)))
    save_project(project, tmp_path / "p.ogive")
    project = open_project(tmp_path / "p.ogive")
    whole, subset = project.datasets
    assert subset.table["d"].tolist() == [2, 3]
    assert left_out_rows(project, whole) == [
        ("“d” is negative", (4,), "row"),
        ("Picked by hand", (2,), "row"),
    ]
    back = cleaning.put_back(project, "1", whole.exclusions)
    assert back.datasets[1].table["d"].tolist() == [4, -2, 2, 3]


def test_a_subset_keeps_its_own_column_of_the_same_name(project):
    project = data_edits.add_column(project, "2", NewColumn("g", "a", gaps=True))
    project = data_edits.add_column(project, "1", NewColumn("g", "a", gaps=True))
    assert project.datasets[1].table["g"][1:].tolist() == [2, 1, 5]


def test_gaps_beside_a_row_that_is_left_out_stay_true(project):
    project = cleaning.leave_out(project, "1", Picked((5,)))
    project = data_edits.add_column(project, "1", NewColumn("g", "a", gaps=True))
    assert project.datasets[0].table["g"][1:].tolist() == [1, 1, 3, 2]


def test_only_the_fits_of_inputs_that_lose_rows_go_stale(project):
    for kind in "xy":
        link = DataLink("1", "a", where=(Subset("kind", (kind,)),))
        project = edits.add_input(project, kind, data=link, comparison=Comparison(link, ()))
    after = cleaning.leave_out(project, "1", Picked((2,)))
    assert [item.fits_are_stale for item in after.inputs] == [True, False]
    with pytest.raises(OgiveError, match="“y” without enough data"):
        cleaning.leave_out(project, "1", Picked((3,)))


def test_rows_of_pooled_files_are_told_apart_though_their_numbers_repeat():
    project = data_edits.add_reading(Project(), *reading("a\n1\n2\n3\n"))
    project = data_edits.add_reading(project, *reading("a\n4\n5\n6\n", "b.csv"))
    project = data_edits.add_pooled(project, "1")
    pick = cleaning.picked(project, project.datasets[2], np.array([3, 4]))
    project = cleaning.leave_out(project, "3", pick)
    assert project.datasets[2].table["a"].tolist() == [1, 2, 3, 6]
    project = cleaning.put_back_rows(project, "3", np.array([4]))
    assert project.datasets[2].table["a"].tolist() == [1, 2, 3, 5, 6]


def test_what_would_lose_rows_or_rules_is_refused(project):
    project = cleaning.leave_out(data_edits.add_column(project, "1", MINUS), "1", Rule("d", low=0))
    refused = {
        "every row": lambda: cleaning.leave_out(project, "1", Rule("a", low=99)),
        "Row 4 is left out by a rule": lambda: cleaning.put_back_rows(project, "1", np.array([2])),
        "used by a rule": lambda: data_edits.remove_column(project, "1", "d"),
        "Delete it first": lambda: remove_dataset(project, "1"),
    }
    for cause, attempt in refused.items():
        with pytest.raises(OgiveError, match=cause):
            attempt()


def test_the_children_of_deleted_data_go_to_its_parent(project):
    project = remove_dataset(data_edits.add_subset(project, "2", Subset("a", ("1", "4"))), "2")
    project = data_edits.add_column(project, "1", MINUS)
    assert lineage.parent_of(project, project.datasets[1]).id == "1"
    assert project.datasets[1].table["d"].tolist() == [4, 2]


def test_slips_that_gather_in_a_small_group_do_not_make_its_durations_signed():
    project = clinic(month(3, kinds="A" + "B" * 9, slips=0))
    dataset = project.datasets[0]
    stays, kinds = dataset.table["stay"].copy(), dataset.table.column("kind")
    stays[np.flatnonzero(kinds.values == kinds.labels.index("A"))[:4]] *= -1
    columns = (*dataset.table.columns[:-1], replace(dataset.table.columns[-1], values=stays))
    project = lineage.put(project, dataset, replace(dataset.table, columns=columns))
    assert sample_of(project, project.input("stay A")).span[0] > 0
