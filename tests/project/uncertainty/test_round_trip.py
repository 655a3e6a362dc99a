import csv
from dataclasses import replace

import pytest

from ogive import OgiveError, distribution, read_table
from ogive.cli.main import run as command_line
from ogive.core.posterior.belief import Belief
from ogive.core.simulation.spec import ModelSpec
from ogive.core.uncertainty.records import Design
from ogive.project import edits
from ogive.project.state import Project
from ogive.project.storage.archive import save_project
from ogive.project.uncertainty import round_trip

GAMMA = distribution("gamma", shape=2, scale=1.5)


def exported(path, curve=GAMMA, servers=5, name="service time"):
    project = edits.add_input(
        Project(), name, distribution=curve, belief=Belief("parametric", None, 30)
    )
    model = ModelSpec("table", decisions={"servers": float(servers)})
    project = replace(project, model=model, design=Design("direct", 20, 2))
    return replace(project, study=round_trip.export_runs(project, path))


def answered(path, columns, without=(), encoding="utf-8-sig", digits=17):
    rows = list(csv.DictReader(path.read_text(encoding).splitlines()))
    for row in rows:
        row |= {name: value and value * int(row["run"]) for name, value in columns.items()}
        row |= {key: f"{float(row[key]):.{digits}f}" for key in row if key.endswith(".scale")}
    with path.open("w", encoding="utf-8", newline="") as stream:
        kept = [name for name in rows[0] if name not in without]
        writer = csv.DictWriter(stream, kept, extrasaction="ignore")
        writer.writeheader()
        writer.writerows(rows)
    return read_table(path)


@pytest.mark.parametrize(
    ("other", "named"),
    [
        ({"servers": 2}, "servers"),
        ({"curve": distribution("lognormal", mu=1, sigma=0.5)}, "service time.family"),
        ({"curve": distribution("gamma", shape=3, scale=1.5)}, "service time.shape"),
    ],
)
def test_another_exports_outputs_are_refused(tmp_path, other, named):
    project = exported(tmp_path / "right.csv")
    exported(path := tmp_path / "wrong.csv", **other)
    table = answered(path, {"wait": 1.5})
    with pytest.raises(OgiveError, match="another export"):
        round_trip.import_outputs(project, table)
    with pytest.raises(OgiveError, match=named):
        round_trip.import_outputs(project, answered(path, {}, ["ogive experiment"]))
    exported(path, **other)
    settings = [name for name in table.names if "." in name or name == "servers"]
    with pytest.raises(OgiveError, match="ogive experiment"):
        round_trip.import_outputs(project, answered(path, {"wait": 1.5}, settings))


def test_outputs_are_the_added_columns_that_hold_numbers(tmp_path):
    project = exported(path := tmp_path / "runs.csv")
    table = answered(path, {"notes": "", "service time.avg": 2.5}, digits=2)
    runs = round_trip.import_outputs(project, table).runs
    assert list(runs.outputs) == ["service time.avg"] and runs.made.all() and not runs.failures


@pytest.mark.parametrize("heading", ["", "Unnamed: 0"])
def test_the_row_numbers_of_pandas_and_r_are_no_output(tmp_path, heading):
    project = exported(path := tmp_path / "runs.csv")
    rows = [f"{run - 1},{run},{1.5 * run}" for run in range(1, 31)]
    path.write_text("\n".join([f"{heading},run,wait", *rows]))
    assert list(round_trip.import_outputs(project, read_table(path)).runs.outputs) == ["wait"]


def test_accented_names_get_a_byte_order_mark(tmp_path):
    project = exported(path := tmp_path / "runs.csv", name="durée")
    assert path.read_bytes().startswith(b"\xef\xbb\xbfrun,")
    path.write_bytes(path.read_bytes()[3:])  # as earlier tables were, which Excel then garbled
    table = answered(path, {"wait": 1.5}, encoding="cp1252")
    assert list(round_trip.import_outputs(project, table).runs.outputs) == ["wait"]


def test_the_command_line_says_that_outputs_are_awaited(tmp_path, capsys):
    save_project(exported(tmp_path / "runs.csv"), path := tmp_path / "p.ogive")
    assert command_line(["run", str(path)]) == 0
    assert "awaits the outputs of 30 of its 30" in capsys.readouterr().out
