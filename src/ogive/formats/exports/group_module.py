"""A NORTA model as a Python module that needs only NumPy."""

from collections.abc import Sequence
from pprint import pformat
from typing import Any

import numpy as np
from scipy import special

from ogive.core.arrays import FloatArray
from ogive.core.dependence import matrices
from ogive.core.dependence.norta import Norta
from ogive.core.dependence.score_maps import atoms
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.core.distributions.families.pool import Pool
from ogive.formats.exports.numbers import plain

_Table = tuple[list[float] | list[str], list[float] | None]
_SCORES = np.linspace(-5, 5, 501)
_MODULE = '''"""Correlated inputs, written by Ogive. Call sample(n)."""

import numpy as np

NAMES = {names}
FACTOR = {factor}
# A continuous input has its values at even normal scores. A discrete one also has the scores
# between its values.
SCORES = np.linspace(-5, 5, 501)
TABLES = {tables}
{own_scores}

def sample(n, rng=None):
    """n values of every input, by name."""
    scores = np.array(FACTOR) @ np.random.default_rng(rng).standard_normal((len(NAMES), n))
    return {{
        name: np.interp(z, {scores}, x) if cuts is None else np.take(x, np.searchsorted(cuts, z))
        for name, z, (x, cuts) in zip(NAMES, scores, TABLES)
    }}
'''
_OWN_SCORES = """# These inputs have masses or gaps, so their values are at uneven scores.
OWN_SCORES = {}
"""


def module_text(names: Sequence[str], model: Norta) -> str:
    """Names and labels go in only as string literals."""
    tables: list[_Table] = []
    own_scores = {}
    for name, marginal in zip(names, model.marginals, strict=True):
        if isinstance(marginal, Pool) and _needs_own_scores(marginal):
            values, scores = _at_own_scores(marginal)
            tables.append((_rounded(values), None))
            own_scores[name] = _rounded(scores)
        else:
            tables.append(_table(marginal))
    return _MODULE.format(
        names=_literal(list(names)),
        factor=_literal([_rounded(row) for row in matrices.factor(model.base_correlation)]),
        tables=_literal(tables),
        own_scores=_OWN_SCORES.format(_literal(own_scores)) if own_scores else "",
        scores="OWN_SCORES.get(name, SCORES)" if own_scores else "SCORES",
    )


def score_table(
    marginal: Distribution,
) -> tuple[list[float] | list[str], list[float] | None, bool]:
    """Its values, their normal scores unless those are even, and whether the scores lie between."""
    if isinstance(marginal, Pool) and _needs_own_scores(marginal):
        values, scores = _at_own_scores(marginal)
        return _rounded(values), _rounded(scores), False
    listed, cuts = _table(marginal)
    return listed, cuts, cuts is not None


def _table(marginal: Distribution) -> _Table:
    if not marginal.discrete or not (table := atoms(marginal, 20_000)):
        return _rounded(marginal.from_scores(_SCORES)), None
    values, cuts = table
    if isinstance(marginal, Categories):
        return [marginal.labels[round(value) - 1] for value in values], _rounded(cuts)
    return _rounded(values), _rounded(cuts)


def _needs_own_scores(pool: Pool) -> bool:
    """Even scores would blur a mass, or fill the gap before a rare hump and so move the mean."""
    if pool.has_masses:
        return not pool.discrete
    weights = np.exp(-(_SCORES**2) / 2)
    mean = pool.moments().mean
    low, high = pool.ppf([0.2, 0.8]).tolist()
    error = abs(weights @ pool.from_scores(_SCORES) / weights.sum() - mean)
    return bool(error > 0.001 * max(abs(mean), high - low))


def _at_own_scores(pool: Pool) -> tuple[FloatArray, FloatArray]:
    """Every hump's quantiles, and each mass twice: where its scores start and where they end."""
    masses = list(pool.masses)
    x = np.unique(np.concatenate([masses, *(hump.from_scores(_SCORES) for hump, _ in pool.humps)]))
    levels = np.concatenate([pool.cdf(masses) - pool.mass(masses), pool.cdf(x)])
    x = np.concatenate([masses, x])
    order = np.argsort(x, kind="stable")
    scores = special.ndtri(np.clip(levels[order], 1e-16, 1 - 1e-16))
    return x[order], np.maximum.accumulate(scores)


def _literal(value: object) -> str:
    return pformat(value, width=100, compact=True)


def _rounded(values: Any) -> list[float]:
    return [float(plain(value)) for value in values]
