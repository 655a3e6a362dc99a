import errno
import io
import json
import os
import zipfile

import numpy as np
import pytest
from members import DISTRIBUTIONS

from ogive import OgiveError, open_project, read_table
from ogive.core.fitting.ranking.comparison import compare
from ogive.core.fitting.request import FitRequest
from ogive.project import edits
from ogive.project.data.edits import add_dataset
from ogive.project.data.observations import linked_sample
from ogive.project.fitting import edits as fitting
from ogive.project.fitting.assessing import assessed, checks_of
from ogive.project.state import DataLink, Project
from ogive.project.storage import codec
from ogive.project.storage.archive import save_project


@pytest.fixture(scope="module")
def project(examples):
    table, link = read_table(examples / "faithful.csv"), DataLink("1", "eruptions")
    made = edits.add_input(
        add_dataset(Project(seed=7), "geyser", table), "é <b>", unit="min", data=link
    )
    requests = [
        FitRequest("johnson", "moments"),
        FitRequest("bezier", points=500),
    ]  # −∞, and a failure
    found = list(compare(linked_sample(table, link), requests))
    made = fitting.record_fits(made, "2", link, found, checks_of(table, link))
    made = fitting.record_test(
        made, "2", found[0], assessed(found[0], linked_sample(table, link), 19, 1)
    )
    for member in DISTRIBUTIONS:
        made = edits.add_input(made, member.family, distribution=member)
    return made


@pytest.fixture
def saved(project, tmp_path):
    save_project(project, tmp_path / "p.ogive")
    return tmp_path / "p.ogive"


def rewrite(path, name, change):
    with zipfile.ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    members[name] = change(members[name])
    with zipfile.ZipFile(path, "w") as archive:
        for member, content in members.items():
            archive.writestr(member, content)


def test_a_project_comes_back_whole(project, saved):
    opened = open_project(saved)
    np.testing.assert_equal(codec.encode(opened), codec.encode(project))
    assert [item.distribution for item in opened.inputs[1:]] == DISTRIBUTIONS
    assert opened.input("é <b>").comparison.candidates[0].loglik == -np.inf


def test_the_manifest_is_strict_json(saved):
    manifest = json.loads(zipfile.ZipFile(saved).read("project.json"), parse_constant=pytest.fail)
    assert manifest["version"] == 2


def test_a_newer_file_says_so(saved):
    rewrite(saved, "project.json", lambda text: text.replace(b'"version": 2', b'"version": 99'))
    with pytest.raises(OgiveError, match=r"newer Ogive.*format 99"):
        open_project(saved)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        (b'"column": "eruptions"', b'"column": "gone"', "no column “gone”"),
        (b'"family": "normal"', b'"family": "os.system"', "no family"),
        (b'"id": "3"', b'"id": "2"', "ids are repeated"),
        (b"arrays/0.npy", b"arrays/9.npy", "arrays/9.npy"),
        (b"{", b"[", "Expecting"),
    ],
)
def test_an_inconsistent_file_names_the_cause(saved, old, new, cause):
    rewrite(saved, "project.json", lambda text: text.replace(old, new))
    with pytest.raises(OgiveError, match=f"damaged.*{cause}"):
        open_project(saved)


def test_pickled_arrays_are_refused(saved):
    pickled = io.BytesIO()
    np.save(pickled, np.array([print], dtype=object))
    rewrite(saved, "arrays/0.npy", lambda _: pickled.getvalue())
    with pytest.raises(OgiveError, match="pickle"):
        open_project(saved)


def test_damage_anywhere_is_refused_or_harmless(project, saved):
    whole, rng, refused = saved.read_bytes(), np.random.default_rng(1), 0
    for place in rng.integers(len(whole), size=120):
        flipped = whole[:place] + bytes([whole[place] ^ 0x55]) + whole[place + 1 :]
        for content in (flipped, whole[:place]):
            saved.write_bytes(content)
            try:
                np.testing.assert_equal(codec.encode(open_project(saved)), codec.encode(project))
            except OgiveError:
                refused += 1
    assert refused > 200


def test_a_missing_file_is_not_called_damaged(tmp_path):
    with pytest.raises(OgiveError, match="Cannot open “no"):
        open_project(tmp_path / "no.ogive")


def test_a_failed_save_leaves_the_old_file_whole(saved, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OgiveError, match="No space left"):
        save_project(Project(), saved)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]
