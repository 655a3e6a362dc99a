import openpyxl
import pytest

import ogive
from ogive.project import edits
from ogive.project.arrivals.edits import add_drawn
from ogive.project.state import Project
from ogive.project.storage.archive import save_project


@pytest.fixture
def saved(tmp_path):
    curve = ogive.distribution("exponential", mean=4)
    project = edits.add_input(Project(), "Service time", distribution=curve)
    save_project(add_drawn(edits.add_input(project, "Repair")), tmp_path / "p.ogive")
    return tmp_path / "p.ogive"


def test_lines_are_labelled_only_on_request(ogive_command, saved):
    words = "export", saved, "--to", "arena"
    assert ogive_command(*words) == "EXPO(4.0)\n"
    text = ogive_command(*words, "--labels")
    assert text.startswith("arrivals\t") and "\nService_time\tEXPO(4.0)\t" in text
    found = ogive_command.json(*words, "--labels")
    assert (found["text"], list(found["left_out"])) == (text, ["Repair"])
    assert ogive_command(*words, "--labels", "--input", "Service time").count("\n") == 1


def test_a_workbook_and_a_module_are_written(ogive_command, saved, tmp_path):
    assert not ogive_command("export", saved, "--to", "simio", "-o", tmp_path / "a.xlsx")
    assert openpyxl.load_workbook(tmp_path / "a.xlsx")["Inputs"]["G3"].value.startswith("Random.")
    ogive_command("export", saved, "--to", "simpy", "-o", tmp_path / "a.py")
    names = {}
    exec((tmp_path / "a.py").read_text("utf-8"), names)
    assert 8 < next(names["Inputs"]().arrivals()) < 18


def test_requests_that_cannot_be_met_are_refused(ogive_command, saved, tmp_path):
    before = saved.read_bytes()
    for words, cause in {
        ("arena", "-o", saved): "would destroy",
        ("simpy", "-o", tmp_path / "a.xlsx"): "not a workbook",
        ("simpy", "--input", "arrivals"): "every input",
        ("module", "--labels"): "--to simpy",
        ("arena", "--labels", "--input", "Repair"): "no curve",
    }.items():
        assert cause in ogive_command.refusal("export", saved, "--to", *words)
    assert saved.read_bytes() == before
