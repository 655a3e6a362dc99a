"""What Ogive relies on in its libraries, beyond what their documentation promises."""

import os
import subprocess
import sys

import numpy as np
import pytest
from scipy import optimize

from ogive.core.dependence import vines
from ogive.core.dependence.pair_copulas import FAMILIES, PairShape
from ogive.core.simulation.builtin import assembly

PROGRAM = """
from ogive.core.kernels import kernel

@kernel
def twice(x):
    return 2 * x

print(twice(21), sum(twice.stats.cache_hits.values()))
"""


def answer_and_cache_hits(folder, **environment):
    program = folder / "program.py"
    if not program.exists():
        program.write_text(PROGRAM)
    ended = subprocess.run(
        [sys.executable, program], env=os.environ | environment, capture_output=True, text=True
    )
    assert not ended.stderr
    return tuple(map(int, ended.stdout.split()))


@pytest.mark.parametrize(("pattern", "left"), [("*.nbi", b""), ("*.nbc", bytes(100))])
def test_a_damaged_cache_is_made_again(tmp_path, pattern, left):
    cache = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    assert answer_and_cache_hits(tmp_path, **cache) == (42, 0)
    next(tmp_path.rglob(pattern)).write_bytes(left)
    assert answer_and_cache_hits(tmp_path, **cache) == (42, 0)
    assert answer_and_cache_hits(tmp_path, **cache) == (42, 1)


@pytest.mark.skipif(sys.platform != "linux", reason="only there does XDG_CACHE_HOME move the cache")
@pytest.mark.parametrize(("user_cache", "hits"), [("free", 1), ("__pycache__", 0)])
def test_kernels_run_where_the_package_cannot_be_written(tmp_path, user_cache, hits):
    (tmp_path / "__pycache__").touch()  # a file in the folder's place stops root too
    places = {"NUMBA_CACHE_DIR": "", "XDG_CACHE_HOME": str(tmp_path / user_cache)}
    assert answer_and_cache_hits(tmp_path, **places) == (42, 0)
    assert answer_and_cache_hits(tmp_path, **places) == (42, hits)


def test_the_assembly_models_generator_wraps_by_defined_arithmetic():
    state = 2**64 - 6
    wanted = (state * 6364136223846793005 + 1442695040888963407) % 2**64
    reached, time = assembly._production(0, np.uint64(state))
    assert (reached, time) == (wanted, 0.15 * assembly._FACTORS[wanted >> 52])


def test_nnls_reaches_the_optimum_with_more_columns_than_rows():
    """A Bézier's steps are such problems, and SciPy 1.15 gets some of them wrong."""
    rng = np.random.default_rng(0)
    for _ in range(1000):
        system, goal = rng.normal(size=(3, 8)), rng.normal(size=3)
        assert (system.T @ (goal - system @ optimize.nnls(system, goal)[0])).max() < 1e-6


@pytest.mark.parametrize("family", FAMILIES)
def test_the_most_extreme_pairs_are_within_pyvinecopulibs_bounds(family):
    uniforms = np.random.default_rng(1).random((200, 2))
    for partial in (-1, 0, 1):
        for freedom, balance in ((0, 0), (1e9, 1)):
            shapes = {(0, 1): PairShape(family, False, freedom, balance)}
            copula = vines.VineModel((), "C", np.full((2, 2), partial), shapes).copula
            back = copula.rosenblatt(copula.inverse_rosenblatt(uniforms))
            assert np.abs(back - uniforms).max() < 1e-5
