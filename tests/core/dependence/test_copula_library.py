import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

import ogive
from ogive.core.dependence import copula_library
from ogive.core.dependence.pair_copulas import PairShape
from ogive.core.dependence.vines import VineModel, fit_vine

CURVES = (ogive.distribution("exponential", mean=2),) * 3
PARTIALS = np.array([[1, 0.7, -0.4], [0.7, 1, 0.5], [-0.4, 0.5, 1]])


def test_tails_are_refused_with_the_reason(without_copulas):
    with pytest.raises(ogive.OgiveError, match="pyvinecopulib, which is not installed"):
        VineModel(CURVES, "C", PARTIALS, {(0, 1): PairShape("clayton")}).sample(5, 1)
    rng = np.random.default_rng(1)
    with pytest.raises(ogive.OgiveError, match="pyvinecopulib, which is not installed"):
        fit_vine(rng.random((30, 2)), "C", rng)


@pytest.mark.parametrize("vine", ["C", "D"])
def test_normal_pairs_give_the_librarys_vectors_without_it(request, vine):
    pytest.importorskip("pyvinecopulib", exc_type=ImportError)
    with_library = VineModel(CURVES, vine, PARTIALS, {}).sample(200, 1)
    request.getfixturevalue("without_copulas")
    assert_allclose(VineModel(CURVES, vine, PARTIALS, {}).sample(200, 1), with_library, rtol=1e-8)


@pytest.fixture
def broken_library(without_copulas, monkeypatch, tmp_path):
    (tmp_path / "pyvinecopulib.py").write_text("raise ImportError('DLL load failed')")
    monkeypatch.syspath_prepend(tmp_path)
    del sys.modules["pyvinecopulib"]


@pytest.mark.parametrize(
    ("features", "reason"),
    [
        ({"SSE2": True, "AVX2": False, "FMA3": False}, "it has no AVX2"),
        ({"SSE2": True, "AVX2": True, "FMA3": True}, "DLL load failed"),
        ({"SSE2": False, "AVX2": False, "FMA3": False, "NEON": True}, "DLL load failed"),
    ],
)
def test_loading_is_tried_only_where_it_is_safe(broken_library, monkeypatch, features, reason):
    monkeypatch.setattr(copula_library, "_processor_features", lambda: features)
    assert reason in copula_library.obstacle()


def test_numpy_still_tells_the_processors_features():
    assert {"SSE2", "AVX2", "FMA3"} <= set(copula_library._processor_features())
