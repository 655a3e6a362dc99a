"""``ogive fit`` with --by, --columns and --all-columns."""

import numpy as np
import pytest
from clinic_log import as_text, clinic_columns

import ogive

QUICK = "--family", "lognormal", "--resamples", 0


@pytest.fixture
def clinic(tmp_path):
    (path := tmp_path / "clinic.csv").write_text(as_text(clinic_columns()))
    return path


def test_each_group_gets_the_answer_that_where_gives(ogive_command, clinic):
    words = "fit", clinic, "--column", "Check", *QUICK
    found = ogive_command.json(*words, "--by", "Shift")
    assert found["pools"] == [["Day", "Evening"], ["Night"]]
    assert found["test"]["differ"]
    for group in found["groups"]:
        alone = ogive_command.json(*words, "--where", f"Shift={group['group']}")
        assert group == {"group": group["group"], "members": [group["group"]], **alone}
    assert "Pool Day and Evening." in ogive_command(*words, "--by", "Shift")


def test_a_groups_gaps_are_between_its_own_events(ogive_command, tmp_path):
    rng = np.random.default_rng(1)
    days = np.repeat(np.arange(5), 80) * 86_400 + rng.integers(9 * 3600, 17 * 3600, 400)
    moments = np.datetime64("2024-03-04T00:00:00") + np.sort(days)
    (path := tmp_path / "log.csv").write_text(
        as_text({"At": moments, "Class": rng.choice(["a", "b"], 400)})
    )
    words = "fit", path, "--column", "At", "--gaps", "--family", "exponential", "--resamples", 0
    for group in ogive_command.json(*words, "--by", "Class")["groups"]:
        alone = ogive_command.json(*words, "--where", f"Class={group['group']}")
        assert (group["n"], group["fits"]) == (alone["n"], alone["fits"])


def test_the_proposed_pools_of_several_columns_are_saved(ogive_command, clinic, tmp_path):
    saved = tmp_path / "p.ogive"
    columns = "--columns", "Care (min)", "Check"
    ogive_command(
        "fit", clinic, *columns, "--by", "Shift", "--as-proposed", *QUICK, "--save", saved
    )
    names = ["Care (min)", "Check (Shift Day, Evening)", "Check (Shift Night)"]
    assert ogive.open_project(saved).names == names


def test_all_columns_leaves_out_ids_and_goes_on_past_a_failure(ogive_command, clinic):
    found = ogive_command.json("fit", clinic, "--all-columns", *QUICK)["columns"]
    by_name = {each["column"]: each for each in found}
    assert list(by_name) == ["Class", "Shift", "Staff", "Route", "Care (min)", "Check"]
    assert "error" in by_name["Shift"]
    assert by_name["Check"] == ogive_command.json("fit", clinic, "--column", "Check", *QUICK)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--column", "Check", "--by", "Visit"], "cannot make groups"),
        (["--column", "Check", "--by", "Check"], "by itself"),
        (["--column", "Check", "--by", "Ward"], "no column “Ward”"),
        (["--columns", "Check", "Ward"], "no column “Ward”"),
        (["--column", "Check", "--as-proposed"], "needs --by"),
        (["--all-columns", "--gaps"], "need --column"),
    ],
)
def test_refusals_name_the_cause(ogive_command, clinic, words, cause):
    assert cause in ogive_command.refusal("fit", clinic, *words)
