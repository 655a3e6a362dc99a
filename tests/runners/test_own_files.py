"""A model's files: which are watched, where they are found, and who may run them."""

import json
import pickle
import shutil
import sys
import time
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
from numpy.testing import assert_array_equal

from ogive import OgiveError, open_project
from ogive.cli.main import run as command_line
from ogive.core.decision.records import Questions, Rules
from ogive.core.errors import Cancelled
from ogive.core.simulation.spec import ModelSpec
from ogive.core.uncertainty.records import Design
from ogive.project import edits
from ogive.project.decision import selection
from ogive.project.simulation import templates
from ogive.project.simulation.binding import Bound, Machine, NeedsConsent, code_files
from ogive.project.simulation.examples import example_project
from ogive.project.storage.archive import save_project
from ogive.project.uncertainty import studies
from ogive.runners import consent, locations
from ogive.runners.home import home
from ogive.runners.parcel import Parcel
from ogive.runners.script import Script

QUEUE = replace(example_project("queue"), design=Design("direct", 20, 2))
FILES = {
    "model.py": "import helper\n"
    "def model(inputs, rng):\n"
    "    open('progress.txt', 'a').write('x')\n"
    "    return helper.RATE * float(open('staff.csv').read())\n",
    "sim.py": "import os, sys\n"
    "sys.path.insert(0, os.path.dirname(os.path.abspath(__file__)))\n"  # for an embedded Python
    "import helper\n"
    "open('progress.txt', 'a').write('x')\n"
    "print(helper.RATE * float(open('staff.csv').read()))\n",
    "helper.py": "RATE = 2\n",
    "staff.csv": "5",
    "progress.txt": "",
    "unrelated.txt": "",
}


def saved(folder, kind="script", files=FILES, **options):
    """As the window would save it: the file was chosen by its whole path."""
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    text = str(folder / "model.py")
    if kind == "command":
        text = f'"{sys.executable}" -S "{folder / "sim.py"}"'
    save_project(replace(QUEUE, model=ModelSpec(kind, text=text, **options)), folder / "p.ogive")
    return trusted(folder / "p.ogive")


def trusted(path):
    project = open_project(path)
    consent.allow(project.model, project.folder)
    return project


def run(project, progress=lambda _: None, **machine):
    study = studies.run_study(project, project.design, project.study, Machine(**machine), progress)
    assert not study.runs.failures
    return replace(project, study=study)


def answers(project):
    return set(project.study.runs.outputs["output"].tolist())


def tried(project):
    return studies.try_once(Bound.of(project)).outputs


@pytest.mark.parametrize("kind", ["script", "command"])
def test_an_edit_of_what_runs_load_makes_them_stale_and_no_other_does(tmp_path, kind):
    project = run(saved(tmp_path, kind))
    assert answers(project) == {10}
    protected = {Path(name).name for name in code_files(project)}
    assert protected == {"helper.py", "staff.csv", "model.py" if kind == "script" else "sim.py"}
    for name, text in FILES.items():
        (tmp_path / name).write_text(text + " ", "utf-8")
        assert studies.is_current(project.study, project) is (name not in protected), name
        (tmp_path / name).write_text(text, "utf-8")
    (tmp_path / "helper.py").write_text("RATE = 3\n")
    assert answers(run(project)) == {15}


def test_a_journal_of_an_edited_model_is_not_pooled(tmp_path):
    project = saved(tmp_path)
    studies.run_study(project, project.design, None, Machine(), keeps_journal=True)
    made = (tmp_path / "progress.txt").read_text()
    resumed = studies.run_study(project, project.design, None, Machine(), keeps_journal=True)
    assert (tmp_path / "progress.txt").read_text() == made
    (tmp_path / "helper.py").write_text("RATE = 3\n")
    assert not studies.is_current(resumed, project)
    assert answers(run(project)) == {15}


def test_a_selection_goes_stale_too(tmp_path):
    questions = Questions(alternatives=({"k": 1}, {"k": 2}), rules=Rules(budget=40), win_draws=0)
    project = replace(saved(tmp_path, decisions={"k": 1}), questions=questions)
    found = selection.run_selection(project, Machine())
    assert selection.is_current(found, project)
    (tmp_path / "staff.csv").write_text("6")
    assert not selection.is_current(found, project)


@pytest.mark.parametrize("kind", ["script", "command"])
def test_a_copied_folder_runs_its_own_files(tmp_path, kind):
    save_project(run(saved(tmp_path / "first", kind)), tmp_path / "first" / "p.ogive")
    shutil.copytree(tmp_path / "first", tmp_path / "copy", copy_function=shutil.copyfile)
    (tmp_path / "first" / "staff.csv").write_text("100")
    copy = trusted(tmp_path / "copy" / "p.ogive")
    assert studies.is_current(copy.study, copy)
    (tmp_path / "copy" / "staff.csv").write_text("7")
    assert not studies.is_current(copy.study, copy)
    assert tried(copy) == {"output": 14}


@pytest.mark.parametrize("kind", ["script", "command"])
def test_saving_elsewhere_keeps_the_model_and_its_study(tmp_path, kind):
    (tmp_path / "other").mkdir()
    save_project(run(saved(tmp_path / "first", kind)), tmp_path / "other" / "q.ogive")
    project = trusted(tmp_path / "other" / "q.ogive")
    assert studies.is_current(project.study, project)
    assert tried(project) == {"output": 10}


def test_paths_from_where_ogive_was_started_still_work(tmp_path, monkeypatch):
    saved(tmp_path / "work")
    monkeypatch.chdir(tmp_path / "work")
    save_project(QUEUE, path := tmp_path / "p.ogive")
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members["project.json"])
    manifest["project"]["model"] = {"kind": "script", "text": "model.py"}
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in (members | {"project.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)
    assert tried(trusted(path)) == {"output": 10}


def test_consent_covers_edits_but_not_another_project_at_the_same_path(tmp_path):
    save_project(replace(saved(tmp_path), seed=5), tmp_path / "p.ogive")
    (tmp_path / "model.py").write_text("def model(inputs, rng): return 1")
    Bound.of(project := open_project(tmp_path / "p.ogive")).model()
    with pytest.raises(NeedsConsent):
        Bound.of(replace(project, model=replace(project.model, python=sys.executable))).model()
    theirs = replace(QUEUE, seed=9, model=ModelSpec("script", text=str(tmp_path / "model.py")))
    save_project(theirs, tmp_path / "p.ogive")
    with pytest.raises(NeedsConsent):
        Bound.of(open_project(tmp_path / "p.ogive")).model()


def test_saving_a_command_keeps_the_agreement(tmp_path):
    project = saved(tmp_path, "command")
    typed = replace(project.model, text=f'"{sys.executable}" "{tmp_path / "helper.py"}"')
    consent.allow(typed, project.folder)
    save_project(replace(project, model=typed), tmp_path / "p.ogive")
    project = open_project(tmp_path / "p.ogive")
    assert project.model.text.endswith(" helper.py")
    assert consent.is_allowed(project.model, project.folder)


DRAWING = """
def model(inputs, rng):
    print("noise")
    curve = inputs.distributions["service time"]
    drawn = inputs.sample(5)["service time"].sum() + rng.random()
    drawn += next(inputs.rows())["service time"]
    drawn += curve.sample(3, rng).sum()
    return drawn + len(curve.family) + float(open("staff.csv").read())
"""


def test_another_python_makes_the_same_runs(tmp_path):
    project = run(saved(tmp_path, files=FILES | {"model.py": DRAWING}))
    other = run(saved(tmp_path, files=FILES | {"model.py": DRAWING}, python=sys.executable))
    assert_array_equal(other.study.runs.outputs["output"], project.study.runs.outputs["output"])
    assert list(other.study.loaded) == [str(tmp_path / "staff.csv")]


def test_another_python_brings_its_own_packages(tmp_path):
    pytest.importorskip("venv").create(tmp_path / "env")
    (packages,) = (tmp_path / "env").glob("[Ll]ib/**/site-packages")
    python = "env/Scripts/python.exe" if sys.platform == "win32" else "env/bin/python"
    (packages / "only_there.py").write_text("VALUE = 8")
    files = {"model.py": "import only_there\ndef model(inputs, rng):\n    return only_there.VALUE"}
    with pytest.raises(OgiveError, match="No module named 'only_there'"):
        tried(saved(tmp_path, files=files))
    assert tried(saved(tmp_path, files=files, python=python)) == {"output": 8}
    with pytest.raises(OgiveError, match=r"KeyError: 'x', at line 1 of model\.py"):
        tried(saved(tmp_path, files={"model.py": "{}['x']"}, python=python))
    with pytest.raises(OgiveError, match="no Python at"):
        tried(saved(tmp_path, python="env/bin/typo"))


@pytest.mark.parametrize("count", [1, 2])
def test_the_simpy_example_takes_the_projects_names(tmp_path, count):
    project = QUEUE
    for item, name in zip(QUEUE.inputs, ('gap "in"', "café's \\"), strict=True):
        project = edits.rename_input(project, item.id, name)
    project = replace(project, inputs=project.inputs[:count], model=None)
    model = saved(tmp_path, files={"model.py": templates.simpy_example(project)}).model
    assert tried(replace(project, model=model, folder=str(tmp_path)))["mean wait"] > 0


def test_dask_workers_are_sent_the_files_that_they_lack(tmp_path):
    distributed = pytest.importorskip("distributed")
    source = f"""
import os, helper
def model(inputs, rng):
    here = os.path.dirname(__file__) == {str(tmp_path / "work")!r}
    name = "late" + ".csv" if inputs.run > 25 else "staff.csv"
    return {{"output": helper.RATE * float(open(name).read()), "here": here}}
"""
    project = saved(tmp_path / "work", files=FILES | {"model.py": source, "late.csv": "6"})
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster,
        pytest.MonkeyPatch.context() as patch,
    ):
        patch.setattr(Parcel, "of", _unlike_the_disk(Parcel.of))
        project = run(project, scheduler=cluster.scheduler_address)
    assert answers(project) == {10, 12} and not project.study.runs.outputs["here"].any()
    assert {Path(name).name for name in project.study.loaded} == {
        "helper.py",
        "staff.csv",
        "late.csv",
    }


def _unlike_the_disk(pack):
    """So that a worker on this machine finds the user's files missing, as one elsewhere would."""

    def packed(files, folders):
        parcel = pack(files, folders)
        return replace(parcel, digests=dict.fromkeys(parcel.digests, "elsewhere"))

    return packed


def test_a_script_for_a_cluster_holds_no_path_of_this_system(tmp_path):
    script = Bound.of(saved(tmp_path)).model()
    assert isinstance(script, Script)
    sent = replace(script, parcel=Parcel.of([script.path], script.folders))
    assert b"pathlib" not in pickle.dumps(sent)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (r"C:\Users\O'Brien\sim.exe {inputs}", [r"C:\Users\O'Brien\sim.exe", "{inputs}"]),
        (r"C:\O'Brien\a.exe C:\O'Brien\b", [r"C:\O'Brien\a.exe", r"C:\O'Brien\b"]),
        (r'"C:\O' + r"'B b\a.exe" + r'" \\host\x', [r"C:\O'B b\a.exe", r"\\host\x"]),
        (r"'C:\a b\c.exe' --name='d e' " + '""', [r"C:\a b\c.exe", "--name=d e", ""]),
    ],
)
def test_windows_commands_are_split_at_spaces_outside_quotes(command, words):
    assert locations.words_of(command, windows=True) == words


BEATING = """
import subprocess, sys, time
if len(sys.argv) < 3:
    subprocess.Popen([sys.executable, "-S", __file__, "a", "child"]).wait()
for _ in range(1200):
    with open("beats", "a") as stream:
        stream.write("x")
    time.sleep(0.05)
"""


@pytest.mark.parametrize("cancels", [True, False])
def test_cancel_and_the_time_limit_end_a_commands_children(tmp_path, cancels):
    project = saved(tmp_path, "command", {"sim.py": BEATING}, time_limit=600 if cancels else 5)
    beats = tmp_path / "beats"

    def progress(_):
        if cancels and beats.exists():
            raise Cancelled

    with pytest.raises(Cancelled if cancels else OgiveError):
        studies.try_once(Bound.of(project), progress)
    time.sleep(0.5)
    size = beats.stat().st_size
    time.sleep(1)
    assert beats.stat().st_size == size


def test_a_mistyped_output_is_refused_before_any_run(tmp_path, capsys):
    saved(tmp_path)
    for output in (tmp_path / "missing" / "p.ogive", tmp_path / "model.py"):
        assert command_line(["run", str(tmp_path / "p.ogive"), "-o", str(output)]) == 2
        assert output.name in capsys.readouterr().err
    assert not (tmp_path / "progress.txt").read_text()


def test_the_journal_outlives_a_failed_save_and_afresh_ignores_it(tmp_path, monkeypatch):
    def refuse(*_):
        raise OgiveError("The disk is full.")

    saved(tmp_path)
    path, progress = str(tmp_path / "p.ogive"), tmp_path / "progress.txt"
    with monkeypatch.context() as patch:
        patch.setattr("ogive.cli.run.save_with_backup", refuse)
        assert command_line(["run", path, "-o", path]) == 2
        once = progress.read_text()
        assert command_line(["run", path, "-o", path, "--afresh"]) == 2
    assert command_line(["run", path, "-o", path]) == 0
    assert progress.read_text() == 2 * once and not list((home() / "runs").iterdir())
    assert command_line(["run", path, "--afresh"]) == 0
    assert progress.read_text() == 3 * once
