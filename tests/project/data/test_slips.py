from dataclasses import replace

import numpy as np
import pytest
from emergency import TYPOS, emergency_log
from months import reading

from ogive.core.data.nature import Nature
from ogive.core.simulation.spec import ModelSpec
from ogive.core.uncertainty.records import Design
from ogive.formats.tables.exclusions import Rule
from ogive.formats.tables.recipe import NewColumn, Subset
from ogive.formats.tables.spellings import likely_respellings
from ogive.project.arrivals.settings import add_from_data
from ogive.project.arrivals.source import Source
from ogive.project.data import cleaning
from ogive.project.data import edits as data_edits
from ogive.project.data.observations import sample_of
from ogive.project.data.refitting import redo
from ogive.project.data.renewal import renew
from ogive.project.data.slips import without_slips
from ogive.project.fitting.judging import warning_on
from ogive.project.fitting.many import Wanted, add_fitted, fit_many
from ogive.project.simulation.binding import Machine
from ogive.project.state import DataLink, Project
from ogive.project.storage.archive import open_project, save_project
from ogive.project.uncertainty import studies


def with_inputs(project, *wanted):
    return add_fitted(project, fit_many(project, wanted))


def read(text):
    return data_edits.add_reading(Project(), *reading(text))


def times(values, groups):
    return read("t,kind\n" + "".join(f"{v:.3f},{g}\n" for v, g in zip(values, groups, strict=True)))


def test_a_bad_duration_keeps_its_arrival_and_class_and_a_mix_stays_a_table(tmp_path):
    step = NewColumn("care", "Treatment end", "Treatment start", unit="min")
    project = data_edits.add_column(read(emergency_log(3, count=200)), "1", step)
    project = add_from_data(project, "1", "Arrival", None, "")
    project = with_inputs(project, Wanted("mix", DataLink("1", "Acuity"), tabulated=True))
    project = cleaning.leave_out(project, "1", Rule("care", low=0, cells=True))
    save_project(project, tmp_path / "p.ogive")
    (tmp_path / "april.csv").write_text(emergency_log(4, count=220))
    renewed = renew(open_project(tmp_path / "p.ogive"), "1", tmp_path / "april.csv")
    for each, count in ((project, 200), (renewed, 220)):
        table, mix = each.datasets[0].table, each.inputs[0]
        assert np.isnan(table["care"]).sum() == np.isnan(table["Treatment end"]).sum() == TYPOS
        assert Source.of(each, each.arrivals[0]).split.log.total == count
        assert sample_of(each, mix).size == count
        assert [fit.request.family for fit in mix.comparison.candidates] == ["discrete"]


def test_a_study_says_that_its_data_hold_slips():
    values = np.append(np.random.default_rng(1).gamma(4, 3, 100), 43_200)
    project = with_inputs(times(values, "a" * 101), Wanted("t", DataLink("1", "t"), "min"))
    project = replace(project, model=ModelSpec("formula", text="y = t"))
    study = studies.run_study(project, Design(runs=20), None, Machine())
    assert "“t” seem to hold slips" in study.caution


@pytest.mark.parametrize(("name", "kind"), [("wait", ""), ("x", "duration")])
def test_far_durations_are_told_of_though_they_have_no_unit(name, kind):
    values = np.append(np.random.default_rng(3).lognormal(2, 1, 300), [40_000, 50_000, 60_000])
    project = read(f"{name}\n" + "".join(f"{value:.2f}\n" for value in values))
    project = with_inputs(project, Wanted(name, DataLink("1", name, nature=Nature(kind=kind))))
    assert warning_on(project, project.inputs[0]).startswith("3 far values")


def test_negative_times_are_told_of_first_and_the_fit_is_stale_until_it_is_redone():
    values = np.random.default_rng(1).gamma(4, 3, 100)
    values[:12] *= -1
    project = with_inputs(times(values, "a" * 100), Wanted("t", DataLink("1", "t"), "min"))
    assert "12 negative durations" in warning_on(project, project.inputs[0]).split(". ")[0]
    cleaned = without_slips(project, [project.inputs[0].id])
    assert warning_on(cleaned, cleaned.inputs[0]).endswith("have changed since it was fitted.")
    done = redo(project, cleaned).project
    assert warning_on(done, done.inputs[0]) == ""
    assert done.inputs[0].distribution.moments().mean == pytest.approx(values[12:].mean(), rel=0.02)


def test_a_far_time_is_left_out_of_its_own_group_alone():
    values = np.random.default_rng(2).gamma(9, 1, 120) * np.repeat([1, 100], 60)
    values[0] = 900
    link = DataLink("1", "t", where=(Subset("kind", ("quick",)),))
    project = with_inputs(times(values, np.repeat(["quick", "slow"], 60)), Wanted("t", link, "min"))
    assert warning_on(project, project.inputs[0]).startswith("1 far value (row 2), out to 900")
    table = without_slips(project, [project.inputs[0].id]).datasets[0].table
    assert np.flatnonzero(np.isnan(table["t"])).tolist() == [0]


def test_categories_that_differ_only_in_capitals_are_told_of():
    project = times(range(30), ["Brakes"] * 14 + ["brakes"] * 2 + ["Engine"] * 14)
    project = with_inputs(project, Wanted("kind", DataLink("1", "kind")))
    assert "“Brakes” and “brakes” are counted apart" in warning_on(project, project.inputs[0])


def test_merged_spellings_are_saved_and_made_again_in_a_new_file(tmp_path):
    kinds = ["Brakes"] * 60 + ["brakes"] * 5 + ["Brkaes", "", "Ward B"] + ["Ward A"] * 60
    project = times(range(len(kinds)), kinds)
    changes = likely_respellings(project.datasets[0].table.column("kind"))
    assert [(c.wrong, c.right) for c in changes] == [("brakes", "Brakes"), ("Brkaes", "Brakes")]
    project = with_inputs(
        cleaning.respell(project, "1", changes), Wanted("k", DataLink("1", "kind"))
    )
    sample = sample_of(project, project.inputs[0])
    assert dict(zip(sample.labels, sample.counts, strict=True)) == {
        "Brakes": 66,
        "Ward A": 60,
        "Ward B": 1,
    }
    save_project(project, tmp_path / "p.ogive")
    (tmp_path / "new.csv").write_text("t,kind\n" + "1,Brkaes\n2,Ward A\n" * 9)
    renewed = renew(open_project(tmp_path / "p.ogive"), "1", tmp_path / "new.csv")
    assert renewed.inputs[0].distribution.labels == ("Brakes", "Ward A")
