import json
import os
import sys
from pathlib import Path

import numpy as np
import pytest
from hypothesis import settings

from ogive.core.dependence.copula_library import obstacle

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# As the application does. It reaches the processes that the tests are shared out among.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]


@pytest.fixture(autouse=True)
def own_home(tmp_path, monkeypatch):
    """Consent, journals and autosaves never touch the user's own."""
    monkeypatch.setenv("OGIVE_HOME", str(tmp_path / "home"))


@pytest.fixture(scope="session")
def reference_data():
    """The folder of reference data sets, which is kept beside the checkout."""
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the reference data sets are not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def expected(reference_data):
    """Answers for the reference data from R and other programs."""
    return json.loads((reference_data / "expected.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="session")
def examples():
    return ROOT / "resources" / "examples"


@pytest.fixture(scope="session")
def eruptions(examples):
    return np.loadtxt(examples / "faithful.csv", delimiter=",", skiprows=1)[:, 0]


@pytest.fixture
def without_copulas(monkeypatch):
    """As on a computer where pyvinecopulib is not installed."""
    monkeypatch.setitem(sys.modules, "pyvinecopulib", None)
    obstacle.cache_clear()
    yield
    obstacle.cache_clear()
