"""What a release saved must open whole, and whatever is saved must come back."""

import json
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from everything import HOSTILE, SAVED
from hypothesis import given
from hypothesis import strategies as st
from members import DISTRIBUTIONS

from ogive import OgiveError, open_project, read_table
from ogive.core.posterior.belief import KINDS, Belief
from ogive.core.simulation.spec import ModelSpec
from ogive.formats.tables.table import Column, Table
from ogive.project import edits
from ogive.project.data.edits import add_dataset
from ogive.project.resources import EXAMPLES, RESOURCES
from ogive.project.state import Project
from ogive.project.storage import codec
from ogive.project.storage.archive import FORMAT_VERSION, save_project
from ogive.project.uncertainty import studies


def assert_holds(now, saved, arrays, archive):
    """Later fields may be added, but nothing saved may be lost or changed."""
    if isinstance(saved, dict) and set(saved) == {"array"}:
        np.testing.assert_array_equal(arrays[now["array"]], np.load(archive.open(saved["array"])))
    elif isinstance(saved, dict):
        for key, value in saved.items():
            assert_holds(now[key], value, arrays, archive)
    elif isinstance(saved, list):
        for pair in zip(now, saved, strict=True):
            assert_holds(*pair, arrays, archive)
    else:
        assert now == saved


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_every_format_opens_whole(version):
    project = open_project(path := SAVED / f"format-{version}.ogive")
    record, arrays = codec.encode(project)
    with zipfile.ZipFile(path) as archive:
        assert_holds(record, json.loads(archive.read("project.json"))["project"], arrays, archive)
    assert project.input(HOSTILE).comparison and project.contest and project.exploration
    assert studies.is_current(project.study, project)


def test_the_labs_projects_open():
    assert len([open_project(path) for path in (RESOURCES / "labs").glob("*.ogive")]) == 5


names, reals = st.text(min_size=1, max_size=12).filter(str.strip), st.floats(-1e9, 1e9)


@st.composite
def projects(draw):
    project = Project(seed=draw(st.integers(0, 2**63)))
    for values in draw(st.lists(st.lists(st.floats(), max_size=5), max_size=2)):
        table = Table(
            (Column(draw(names), "number", np.array(values, float)),), np.arange(len(values))
        )
        project = add_dataset(project, draw(names), table)
    curves = st.none() | st.sampled_from(DISTRIBUTIONS)
    for _ in range(draw(st.integers(0, 4))):
        belief = Belief(draw(st.sampled_from(list(KINDS))), draw(curves), draw(st.floats(0, 99)))
        project = edits.add_input(
            project, draw(names), unit=draw(st.text()), distribution=draw(curves), belief=belief
        )
    model = ModelSpec(
        "formula", decisions=draw(st.dictionaries(names, reals, max_size=3)), text=draw(st.text())
    )
    questions = replace(
        project.questions,
        threshold=draw(st.none() | reals),
        observed=tuple(draw(st.lists(reals, max_size=3))),
    )
    return replace(project, model=model, questions=questions)


@given(project=projects())
def test_random_projects_come_back(tmp_path_factory, project):
    save_project(project, path := tmp_path_factory.getbasetemp() / "random.ogive")
    np.testing.assert_equal(codec.encode(open_project(path)), codec.encode(project))


damage = st.lists(
    st.tuples(st.floats(0, 1), st.integers(0, 40), st.binary(max_size=8)), min_size=1, max_size=4
)


def damaged(content, wounds):
    for share, length, filler in wounds:
        start = int(share * len(content))
        content = content[:start] + filler + content[start + length :]
    return content


@given(wounds=damage)
def test_a_damaged_table_is_read_or_refused(tmp_path_factory, wounds):
    (path := tmp_path_factory.getbasetemp() / "damaged.csv").write_bytes(
        damaged(EXAMPLES[2].path.read_bytes(), wounds)
    )
    try:
        table = read_table(path)
    except OgiveError as error:
        assert str(error)
    else:
        assert all(len(column.values) == len(table) for column in table.columns)


@given(wounds=damage)
def test_a_damaged_manifest_is_read_or_refused(tmp_path_factory, wounds):
    path = tmp_path_factory.getbasetemp() / "damaged.ogive"
    with zipfile.ZipFile(SAVED / "format-1.ogive") as whole, zipfile.ZipFile(path, "w") as copy:
        for name in whole.namelist():
            copy.writestr(name, damaged(whole.read(name), wounds * name.endswith("json")))
    try:
        assert open_project(path).inputs
    except OgiveError as error:
        assert "damaged.ogive" in str(error)
