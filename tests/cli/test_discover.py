import event_logs as logs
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
