import event_logs as logs
import numpy as np
import pytest

import ogive


@pytest.fixture
def log(tmp_path):
    path = tmp_path / "log.xes"
    visits = [visit for visit in logs.workshop(25) if visit.activity == "Cut"]
    path.write_text(logs.as_xes(logs.events_of(visits)), encoding="utf-8")
    return path


def test_a_log_becomes_a_project(ogive_command, log, tmp_path):
    saved = tmp_path / "p.ogive"
    found = ogive_command.json("discover", log, "-o", saved, "--time-unit", "s", "--class", "")
    project = ogive.open_project(saved)
    assert project.names == ["Cut", "arrivals"] and found["cases"] == found["inputs"][0]["n"] == 25
    assert found["activities"][0]["duration"]["overall"]["input"] == project.input("Cut").id
    assert project.input("Cut").distribution.moments().mean == pytest.approx(600, rel=0.2)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--case", "nobody"], "no column “nobody”"),
        (["--layout", "events", "--start", "time"], "--start does not go with"),
        (["--stage", "Cut", "activity", "time"], "holds text"),
        (["-o", "LOG"], "place of the log"),
    ],
)
def test_refusals(ogive_command, log, flags, cause):
    flags = [log if flag == "LOG" else flag for flag in flags]
    assert cause in ogive_command.refusal("discover", log, *flags)


def test_a_log_whose_waits_were_not_queued_for_gets_no_sure_interval(ogive_command, tmp_path):
    rng, lines = np.random.default_rng(0), ["Case,Arrival,Activity,Start,End"]
    for case, arrival in enumerate(np.cumsum(rng.exponential(20, 300))):
        start = arrival + rng.exponential(15)
        lines.append(f"{case},{arrival:.2f},Desk,{start:.2f},{start + rng.exponential(5):.2f}")
    (tmp_path / "log.csv").write_text("\n".join(lines), encoding="utf-8")
    ogive_command("discover", tmp_path / "log.csv", "-o", tmp_path / "p.ogive")
    warning, claim, *_ = ogive_command("run", tmp_path / "p.ogive", "--runs", 100).split("\n\n")
    assert warning.startswith("Warning: The model misses") and "server was free" in warning
    assert claim.startswith("The model’s “mean time in system” is put at")
