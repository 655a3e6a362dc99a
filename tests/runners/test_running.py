import json
import os
import shlex
import signal
import subprocess
import sys
import time
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from ogive import OgiveError, open_project
from ogive.core.errors import Cancelled
from ogive.core.simulation.spec import ModelSpec
from ogive.core.uncertainty.records import Design
from ogive.project.resources import RESOURCES
from ogive.project.simulation.binding import Machine, NeedsConsent
from ogive.project.simulation.examples import example_project
from ogive.project.storage.archive import save_project
from ogive.project.uncertainty import studies
from ogive.runners import consent
from ogive.runners.home import home

QUEUE = replace(example_project("queue"), design=Design(runs=60))
SLOW = (
    "import time\ndef model(inputs, rng):\n    time.sleep(0.03)\n    return "
    "inputs.sample(9)['service time'].mean()\n"
)


def scripted(tmp_path, source, allowed=True, **options):
    (path := tmp_path / "model.py").write_text(source, "utf-8")
    spec = ModelSpec("script", text=str(path), owner="mine", **options)
    if allowed:
        consent.allow(spec)
    return replace(QUEUE, model=spec)


def run(project, earlier=None, progress=lambda _: None, **machine):
    return studies.run_study(project, project.design, earlier, Machine(**machine), progress)


def test_workers_change_nothing():
    assert_array_equal(
        run(QUEUE).runs.outputs["mean wait"], run(QUEUE, workers=2).runs.outputs["mean wait"]
    )


def test_the_simpy_example_equals_the_built_in_queue(tmp_path):
    project = scripted(tmp_path, (RESOURCES / "models" / "simpy_queue.py").read_text("utf-8"))
    assert_allclose(run(project).runs.outputs["mean wait"], run(QUEUE).runs.outputs["mean wait"])


def test_a_script_waits_for_consent(tmp_path):
    project = scripted(tmp_path, f"open({str(tmp_path / 'ran')!r}, 'w')", allowed=False)
    save_project(project, tmp_path / "a.ogive")
    with pytest.raises(NeedsConsent):
        run(open_project(tmp_path / "a.ogive"))
    assert not (tmp_path / "ran").exists()


def test_each_kind_of_failure_costs_only_its_run(tmp_path):
    source = """
import os, time
def model(inputs, rng):
    print("noise")
    if inputs.run == 12: os._exit(7)
    if inputs.run == 20: time.sleep(600)
    if inputs.run == 30: raise KeyError("oops")
    return float("nan") if inputs.run == 40 else inputs.seed
"""
    study = run(scripted(tmp_path, source, time_limit=2))
    reasons = {failure.run + 1: failure.reason for failure in study.runs.failures}
    assert reasons == {
        12: "its process died with code 7",
        20: "it took over 2 s, the time limit",
        30: "KeyError: 'oops', at line 7 of model.py",
        40: "“output” came out as nan",
    }
    assert study.runs.made.sum() == 66


def test_a_broken_script_stops_at_once(tmp_path):
    with pytest.raises(OgiveError, match=r"Stopped after .*SyntaxError"):
        run(scripted(tmp_path, "def model(:"))


def test_a_command_gets_its_run_in_a_file_and_no_shell(tmp_path):
    (program := tmp_path / "my model.py").write_text("""
import json, sys
run = json.load(open(sys.argv[2]))
print("hello")
n = len(run["variates"]["service time"])
print(json.dumps({"n": n, "k": run["decisions"]["k"], "length": len(sys.argv[1])}))
""")
    spec = ModelSpec(
        "command",
        decisions={"k": 3},
        text=shlex.join([sys.executable, str(program)]) + " $HOME;* {inputs}",
        variates=7,
    )
    consent.allow(spec)
    assert studies.try_once(studies.Bound.of(replace(QUEUE, model=spec))).outputs == {
        "n": 7,
        "k": 3,
        "length": 7,
    }


def test_extending_keeps_the_runs_that_were_made():
    first = run(QUEUE)
    longer = run(replace(QUEUE, design=Design(runs=200)), first)
    assert_array_equal(longer.runs.outputs["mean wait"][:70], first.runs.outputs["mean wait"])
    assert longer.findings[0].runs == 200


def test_a_killed_study_resumes_from_its_journal(tmp_path):
    counter = tmp_path / "count"
    project = scripted(
        tmp_path,
        SLOW.replace("    return", f"    open({str(counter)!r}, 'a').write('x')\n    return"),
    )
    save_project(project, tmp_path / "a.ogive")
    command = [sys.executable, "-m", "ogive", "run", str(tmp_path / "a.ogive"), "--json"]
    with subprocess.Popen(command) as process:
        while process.poll() is None and not (counter.exists() and counter.stat().st_size > 30):
            time.sleep(0.01)
        process.kill()
    resumed = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert counter.stat().st_size < 80
    assert resumed["outputs"]["output"]["mean"] == run(project).findings[0].mean
    assert not list((home() / "runs").iterdir())


def local_cluster(tmp_path, workers):
    distributed = pytest.importorskip("distributed")
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        local_directory=str(tmp_path),
    )


def test_dask_gives_the_same_runs_though_a_worker_is_killed(tmp_path):
    project, killed = scripted(tmp_path, SLOW), []
    with local_cluster(tmp_path, 2) as cluster:

        def progress(fraction):
            if fraction > 0.3 and not killed:
                killed.append(cluster.workers[0].pid)
                os.kill(killed[0], getattr(signal, "SIGKILL", signal.SIGTERM))

        found = run(project, progress=progress, scheduler=cluster.scheduler_address)
    assert killed and not np.isnan(found.runs.outputs["output"]).any()
    assert_array_equal(found.runs.outputs["output"], run(project).runs.outputs["output"])


@pytest.fixture
def scheduler(tmp_path):
    with local_cluster(tmp_path, 1) as cluster:
        yield cluster.scheduler_address


def signing_in(tmp_path, seconds):
    """A project whose runs each leave a file named after their process."""
    (folder := tmp_path / "processes").mkdir()
    source = f"""
import os, pathlib, time
def model(inputs, rng):
    pathlib.Path({str(folder)!r}, str(os.getpid())).touch()
    time.sleep({seconds})
    return 1
"""
    return scripted(tmp_path, source, time_limit=600), folder


def all_end(folder):
    psutil, patience = pytest.importorskip("psutil"), time.monotonic() + 60
    while alive := [path for path in folder.iterdir() if psutil.pid_exists(int(path.name))]:
        if time.monotonic() > patience:
            break
        time.sleep(0.05)
    return not alive


def test_cancelling_ends_the_runs_on_a_cluster_and_frees_it(tmp_path, scheduler):
    project, folder = signing_in(tmp_path, 600)

    def progress(_):
        if any(folder.iterdir()):
            raise Cancelled

    with pytest.raises(Cancelled):
        run(project, progress=progress, scheduler=scheduler)
    assert run(QUEUE, scheduler=scheduler).runs.made.all()
    assert all_end(folder) and len(list(folder.iterdir())) == 1


def test_a_killed_client_leaves_no_process_on_a_cluster(tmp_path, scheduler):
    project, folder = signing_in(tmp_path, 0.3)
    save_project(project, path := tmp_path / "a.ogive")
    command = [sys.executable, "-m", "ogive", "run", str(path), "--scheduler", scheduler]
    with subprocess.Popen(command) as process:
        while process.poll() is None and not any(folder.iterdir()):
            time.sleep(0.01)
        process.kill()
    assert any(folder.iterdir()) and all_end(folder)
