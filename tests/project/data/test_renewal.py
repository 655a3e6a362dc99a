import json
from dataclasses import replace

import numpy as np
import pytest
from months import clinic, month, reading
from scipy import stats

import ogive
from ogive.cli.main import run
from ogive.core.data import change
from ogive.core.data.sample import make_sample
from ogive.core.fitting.ranking.comparison import compare
from ogive.core.fitting.request import FitRequest
from ogive.formats.tables.appending import repeated_rows
from ogive.formats.tables.exclusions import Picked, Rule
from ogive.formats.tables.recipe import Subset
from ogive.project import edits
from ogive.project.data import cleaning, refitting
from ogive.project.data.edits import add_reading, add_subset
from ogive.project.data.renewal import renew
from ogive.project.dependence.correlations import estimated
from ogive.project.dependence.edits import replace_group, set_members, with_entry
from ogive.project.dependence.recipe import Recipe
from ogive.project.fitting.edits import adopt
from ogive.project.state import DataLink, Project
from ogive.project.storage.archive import open_project, save_project


@pytest.fixture(autouse=True)
def two_families(monkeypatch):
    """The search among all families is tested elsewhere, and is slow."""

    def compare_two(sample, shift, progress):
        families = ["categories"] if sample.labels else ["lognormal", "exponential"]
        return compare(sample, list(map(FitRequest, families)))

    monkeypatch.setattr(refitting, "compare_all", compare_two)


@pytest.fixture
def march():
    project = clinic(month(3))
    cleaned = cleaning.leave_out(project, "1", Rule("stay", low=0))
    return refitting.redo(project, cleaning.leave_out(cleaned, "1", Picked((9,)))).project


@pytest.fixture
def file(tmp_path):
    def write(text, name="april.csv"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write


def told(project):
    renewal = project.datasets[0].renewal
    return " ".join([*renewal.warnings, *renewal.notes])


def moved(project):
    return {move.name for move in project.datasets[0].renewal.moves if move.moved}


def test_a_new_file_under_a_subset_redoes_everything(march, file):
    march = add_subset(march, "1", Subset("kind", ("A",)))
    text = month(4, rate=30, longer=1.3, slips=5)
    april = renew(march, march.datasets[1].id, file(text))
    table = reading(text)[1]
    stays, kinds = (table["out"] - table["in"]) / 60, table.column("kind")
    wanted = stays[(stays > 0) & (kinds.values == kinds.labels.index("A"))]
    np.testing.assert_allclose(april.datasets[1].table["stay"], wanted)
    mu = april.input("stay A").distribution.parameters["mu"]
    assert mu == pytest.approx(np.log(wanted).mean(), abs=1e-3)
    assert moved(april) == {"arrivals", "stay A", "stay B"}
    assert [d.name for d in april.datasets] == ["april.csv", "kind = A in april.csv"]
    assert "left out 1 row of the earlier file by hand" in told(april)
    assert "Left out 5 new rows" in told(april)
    assert not any(item.fits_are_stale for item in april.inputs)


def test_what_the_user_made_or_chose_is_kept(march, file):
    first, second = march.input("stay A"), march.input("stay B")
    march = edits.change_input(march, first.id, edited=True)
    march = adopt(march, second.id, second.comparison.candidates[1])
    april = renew(march, "1", file(month(4, longer=2)))
    assert april.input("stay A").distribution == first.distribution
    chosen = april.input("stay B").distribution
    assert (chosen.family, chosen.moments().mean) == ("exponential", pytest.approx(42, rel=0.1))


def test_correlations_follow_only_if_they_came_from_the_data(march, file):
    for name, mu in (("stay", 3), ("cost", 4)):
        curve = ogive.distribution("lognormal", mu=mu, sigma=0.3)
        march = edits.add_input(march, name, data=DataLink("1", name), distribution=curve)
    march = set_members(march, edits.next_id(march), [item.id for item in march.inputs[-2:]])
    group = estimated(Recipe.of(march, march.vectors[0]), march.seed)
    head, *lines = month(4).splitlines()
    rows = [line.rpartition(",") for line in lines]
    shuffled = [f"{a[0]},{b[2]}" for a, b in zip(rows, rows[7:], strict=False)]
    path = file("\n".join([head, *shuffled]))
    april = renew(replace_group(march, group), "1", path)
    assert group.target[0][1] > 0.6 > 0.2 > abs(april.vectors[0].target[0][1])
    assert moved(april) == {"stay with cost"}
    typed = renew(replace_group(march, with_entry(group, 0, 1, 0.3)), "1", path)
    assert typed.vectors[0].target[0][1] == 0.3
    assert "are kept" in told(typed)


def test_a_group_that_vanishes_keeps_its_curve_and_can_return(march, file, tmp_path):
    april = renew(march, "1", file(month(4, kinds="AC")))
    assert "New in “kind”: “C”" in told(april)
    assert "Not in the new rows’ “kind”: “B”" in told(april)
    assert april.input("stay B").distribution == march.input("stay B").distribution
    save_project(april, tmp_path / "p.ogive")
    may = renew(open_project(tmp_path / "p.ogive"), "1", file(month(5, longer=2), "may.csv"))
    assert may.input("stay B").distribution.moments().mean == pytest.approx(42, rel=0.1)


def test_appending_twice_skips_repeats_and_is_saved(march, file, tmp_path):
    texts = month(3), month(4), month(5)
    again = "".join(texts[1].splitlines(keepends=True)[-10:])
    april = renew(march, "1", file(texts[1]), append=True)
    save_project(april, tmp_path / "p.ogive")
    may = renew(open_project(tmp_path / "p.ogive"), "1", file(texts[2] + again), append=True)
    total = sum(len(text.splitlines()) - 1 for text in texts)
    assert may.datasets[0].all_rows.rows.tolist() == list(range(2, total + 2))
    assert len(may.datasets[0].table) == total - 3 * 3 - 1
    assert "Skipped 10 rows" in told(may)
    assert not moved(may)
    with pytest.raises(ogive.OgiveError, match="already in these data"):
        renew(may, "1", file(texts[1]), append=True)
    assert "count twice" in told(renew(march, "1", file(month(3, seed=1)), append=True))


def test_equal_values_are_repeats_only_in_a_long_run():
    values = np.random.default_rng(1).integers(1, 9, 90).tolist()
    old, other, longer = (
        reading("\n".join(map(str, ["x", *part])))[1] for part in (values[:50], values[50:], values)
    )
    assert not repeated_rows(old, other).any()
    assert repeated_rows(old, longer).tolist() == [True] * 50 + [False] * 40


def test_opening_hours_follow_the_log_unless_they_were_set(march, file):
    path = file(month(4).replace(" 08:", " 06:"))
    assert renew(march, "1", path).arrivals[0].calendar.opens == 6
    process = march.arrivals[0]
    process = replace(process, calendar=replace(process.calendar, opens=7.25))
    april = renew(replace(march, arrivals=(process,)), "1", path)
    assert april.arrivals[0].calendar.opens == 7.25
    assert "outside the hours" in told(april)


def test_dates_that_could_be_either_way_round_are_read_as_before(file):
    project = add_reading(Project(), *reading("at,x\n13/03/2025,1\n14/03/2025,2\n"))
    april = renew(project, "1", file("at,x\n01/04/2025,1\n02/05/2025,2\n"))
    assert np.diff(april.datasets[0].table["at"]) == 31 * 86_400


def test_a_file_that_does_not_suit_is_refused(march, file):
    with pytest.raises(ogive.OgiveError, match="no column “kind”"):
        renew(march, "1", file(month(4).replace("kind", "type")))
    latest = float(march.datasets[0].table["in"].max())
    with pytest.raises(ogive.OgiveError, match="Every row would be left out, since “in” is after"):
        renew(cleaning.leave_out(march, "1", Rule("in", high=latest)), "1", file(month(4)))


def test_the_command_keeps_a_backup_and_finds_the_data_meant(march, file, tmp_path, capsys):
    saved, path = tmp_path / "p.ogive", str(file(month(4, longer=1.3)))
    save_project(add_reading(march, *reading("x\n1\n2\n", "other.csv")), saved)
    before = saved.read_bytes()
    assert run(["refresh", str(saved), path, "--json"]) == 0
    changes = json.loads(capsys.readouterr().out)["changes"]
    assert {each["name"] for each in changes if each["moved"]} == {"stay A", "stay B"}
    assert (tmp_path / "p.backup-1.ogive").read_bytes() == before
    save_project(add_reading(march, *reading(month(2), "twin.csv")), saved)
    assert run(["refresh", str(saved), path]) == 2
    assert "--data" in capsys.readouterr().err
    assert run(["refresh", str(saved), path, "--data", "twin.csv", "-o", path]) == 2
    output = str(tmp_path / "q.ogive")
    assert run(["refresh", str(saved), path, "--data", "twin.csv", "--append", "-o", output]) == 0
    assert open_project(output).datasets[1].appended[0].name == "april.csv"


def test_the_tests_agree_with_scipy():
    rng = np.random.default_rng(2)
    old, new = rng.poisson(6, 300).astype(float), rng.poisson(6.6, 200).astype(float)
    found = change.change_of_values(make_sample(old), make_sample(new))
    ranks = stats.mannwhitneyu(old, new, use_continuity=False).pvalue
    assert found.p_value == pytest.approx(2 * ranks, rel=0.03)
    counts = np.array([[30.0, 50, 20], [45, 40, 35]])
    pearson = stats.chi2_contingency(counts).pvalue
    assert change.change_of_shares(*counts)[1].p_value == pytest.approx(pearson)
    assert change.holm([0.01, 0.04, 0.03], [1, 1, 1]) == pytest.approx([0.03, 0.06, 0.06])


def test_too_many_negative_durations_to_skip_bring_a_warning(file, monkeypatch):
    monkeypatch.setattr(refitting, "compare_all", lambda s, *_: compare(s, [FitRequest("normal")]))
    project = edits.add_input(
        replace(clinic(month(3)), inputs=()), "stay", data=DataLink("1", "stay")
    )
    assert "data have 30 negative durations" in told(renew(project, "1", file(month(4, slips=30))))
    assert "negative" not in told(renew(project, "1", file(month(4, slips=3))))


def test_censored_and_constant_values_are_compared():
    rng = np.random.default_rng(3)
    lives = rng.exponential([[10], [10], [20]], (3, 200))
    old, same, longer = (make_sample(np.minimum(row, 15), row > 15) for row in lives)
    assert change.change_of_values(old, same).p_value > 0.05
    assert change.change_of_values(old, longer).p_value < 0.001
    zeros = make_sample(np.zeros(30))
    assert change.change_of_values(zeros, zeros).p_value == 1
