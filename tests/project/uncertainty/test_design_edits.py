import json
from dataclasses import replace

import numpy as np
import pytest

from ogive import OgiveError, open_project
from ogive.cli import main
from ogive.core.simulation.simulator import Simulator
from ogive.core.uncertainty.records import Design
from ogive.project.simulation.binding import Machine
from ogive.project.simulation.examples import example_project
from ogive.project.storage.archive import save_project
from ogive.project.uncertainty import edits, studies
from ogive.views.uncertainty import overview, states, tabs


def run(project):
    return edits.with_study(project, studies.run_study(project, project.design, None, Machine()))


def test_another_level_needs_no_runs_and_is_shown_everywhere(tmp_path, capsys, monkeypatch):
    done = run(replace(example_project("queue"), design=Design(runs=200, quasi_random=True)))
    monkeypatch.setattr(Simulator, "make", lambda *_: pytest.fail("a run was made"))
    project = edits.with_level(done, 0.8)
    study, found = project.study, project.study.findings[0]
    assert states.next_step(project) is states.Step.RUN_AGAIN
    view = tabs.intervals_view(study, found)
    shown = str([view.sentence, view.gist, view.figures[0].title, overview.outputs_table(study)[0]])
    assert "80%" in shown and "95% " not in shown and view.table[0][1].startswith("80%")
    save_project(done, tmp_path / "a.ogive")
    main.run(
        ["run", str(tmp_path / "a.ogive"), "--level", "0.8", "--json", "-o", f"{tmp_path}/b.ogive"]
    )
    printed = json.loads(capsys.readouterr().out)["outputs"][found.output]
    assert (printed["level"], printed["interval"]) == (0.8, list(found.interval))
    assert open_project(tmp_path / "b.ogive").design == project.design


def test_a_nested_study_has_a_level_for_each_pair():
    project = example_project("inventory")
    project = edits.with_level_counts(edits.with_design(project, "nested"), [5, 2])
    project = run(replace(project, design=replace(project.design, inner=2)))
    assert np.count_nonzero(project.study.runs.scenarios) == 5 * 2**5 * 2
    assert len(project.study.findings[0].components) == 7


def test_a_small_first_study_is_quasi_random_but_a_saved_one_is_left_alone():
    project = example_project("queue")
    assert not edits.with_runs(project, 1000).design.quasi_random
    assert edits.with_runs(project, 300).design.quasi_random
    done = run(replace(project, design=Design(runs=600)))
    assert edits.with_runs(done, 300).design == Design(runs=300)


@pytest.mark.parametrize("counts", [[], [1], [4, 2.5], [np.inf], [np.nan]])
def test_impossible_counts_are_refused(counts):
    with pytest.raises(OgiveError, match="whole number of 2 or more"):
        edits.with_level_counts(example_project("queue"), counts)
