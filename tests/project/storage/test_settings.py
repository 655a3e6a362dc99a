import json
import re
import zipfile
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

import ogive


@pytest.mark.parametrize(
    ("place", "value"),
    [
        (("design", "inner"), 0),
        (("design", "branches"), -1),
        (("design", "kind"), "other"),
        (("study", "design", "inner"), 0),
        (("drawing", "draws"), 0),
        (("model", "time_limit"), "nan"),
        (("questions", "win_draws"), -1),
        (("questions", "rules", "procedure"), "other"),
        (("contest", "selection", "best"), 99),
        (("inputs", 0, "bins"), -3),
        (("arrivals", 0, "volume_cv"), -1),
    ],
)
def test_an_impossible_setting_is_named(tmp_path, place, value):
    sound, changed = Path(__file__).parents[1] / "saved/format-1.ogive", tmp_path / "p.ogive"
    with zipfile.ZipFile(sound) as old, zipfile.ZipFile(changed, "w") as new:
        manifest = json.loads(old.read("project.json"))
        reduce(getitem, place[:-1], manifest["project"])[place[-1]] = value
        for name in old.namelist():
            new.writestr(name, json.dumps(manifest) if name == "project.json" else old.read(name))
    with pytest.raises(ogive.OgiveError, match=re.escape(place[-1])):
        ogive.open_project(changed)
