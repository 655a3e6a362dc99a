"""A NORTA model as a Python module that needs only NumPy."""

from collections.abc import Sequence
from pprint import pformat
from typing import Any

import numpy as np

from ogive.core.dependence import matrices
from ogive.core.dependence.norta import Norta
from ogive.core.dependence.score_maps import atoms
from ogive.core.distributions.base import Distribution
from ogive.formats.exports.numbers import plain

_SCORES = np.linspace(-5, 5, 501)
_MODULE = '''"""Correlated inputs, written by Ogive. Call sample(n)."""

import numpy as np

NAMES = {names}
FACTOR = {factor}
# A continuous input has its values at even normal scores. A discrete one also has the scores
# between its values.
SCORES = np.linspace(-5, 5, 501)
TABLES = {tables}


def sample(n, rng=None):
    """n values of every input, by name."""
    scores = np.array(FACTOR) @ np.random.default_rng(rng).standard_normal((len(NAMES), n))
    return {{
        name: np.interp(z, SCORES, x) if cuts is None else np.take(x, np.searchsorted(cuts, z))
        for name, z, (x, cuts) in zip(NAMES, scores, TABLES)
    }}
'''


def module_text(names: Sequence[str], model: Norta) -> str:
    """Names go in only as string literals."""
    parts = {
        "names": list(names),
        "factor": [_rounded(row) for row in matrices.factor(model.base_correlation)],
        "tables": [_table(marginal) for marginal in model.marginals],
    }
    return _MODULE.format_map(
        {key: pformat(value, width=100, compact=True) for key, value in parts.items()}
    )


def _table(marginal: Distribution) -> tuple[list[float], list[float] | None]:
    if marginal.discrete and (table := atoms(marginal, 20_000)):
        return _rounded(table[0]), _rounded(table[1])
    return _rounded(marginal.from_scores(_SCORES)), None


def _rounded(values: Any) -> list[float]:
    return [float(plain(value)) for value in values]
