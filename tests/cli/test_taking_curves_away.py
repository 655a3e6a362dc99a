import csv
import json
from dataclasses import replace

import ogive
from ogive.cli.main import run
from ogive.project.state import Input, Project
from ogive.project.storage.archive import save_project


def test_categories_are_sampled_as_their_labels(ogive_command, tmp_path):
    labels = ['a,"b"', "=cmd()", "two\rlines", "é"]
    kind = ogive.distribution("categories", labels=labels, probabilities=[0.25] * 4)
    wait = ogive.distribution("exponential", mean=2)
    inputs = (Input("1", "wait", distribution=wait), Input("2", "kind", distribution=kind))
    save_project(Project(inputs=inputs, ids_used=2), tmp_path / "p.ogive")
    values = ogive_command.json("sample", tmp_path / "p.ogive", "-n", 200)["values"]
    assert set(values["kind"]) == set(labels)
    ogive_command("sample", tmp_path / "p.ogive", "-n", 200, "-o", tmp_path / "v.csv")
    with (tmp_path / "v.csv").open(newline="", encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["kind"] for row in rows] == [x.replace("=", "'=") for x in values["kind"]]
    assert [float(row["wait"]) for row in rows] == values["wait"]


def test_a_warning_follows_its_curve(ogive_command, examples, tmp_path, capsys):
    path = tmp_path / "p.ogive"
    ogive_command("fit", examples / "aircondit.csv", "--family", "exponential", "--save", path)
    assert ogive_command.json("export", path, "--to", "arena")["inputs"]["hours"]["warning"] == ""
    project = ogive.open_project(path)
    normal = ogive.distribution("normal", mean=108, sd=130)
    save_project(replace(project, inputs=(replace(project.inputs[0], distribution=normal),)), path)
    run(["export", str(path), "--to", "arena"])
    printed = capsys.readouterr()
    assert printed.out == "NORM(108.0, 130.0)\n"
    assert "hours: Warning: The normal gives a negative value 20" in printed.err
    run(["export", str(path), "--to", "arena", "--json"])
    assert "negative" in json.loads(capsys.readouterr().out)["inputs"]["hours"]["warning"]
