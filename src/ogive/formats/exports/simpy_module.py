"""All of a model's inputs as one Python module for SimPy. It needs only NumPy.

Users' words enter it only as string literals, and their names also as plain identifiers.
"""

import keyword
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pprint import pformat

import numpy as np

from ogive.core.arrays import FloatArray, IntArray
from ogive.core.dependence import matrices
from ogive.core.dependence.arta import Arta
from ogive.core.dependence.norta import Norta
from ogive.core.distributions.base import Distribution
from ogive.core.distributions.families.categories import Categories
from ogive.formats.exports.group_module import score_table
from ogive.formats.exports.names import identifiers
from ogive.formats.exports.numbers import plain
from ogive.formats.exports.target import HOURS, Rates, time_unit

_HEAD = '''"""A simulation's inputs, written by Ogive. This needs only NumPy.

    inputs = Inputs(seed=1)    # give each replication another seed
{usage}
Each input has a random stream of its own, so drawing one never changes another.
"""

import numpy as np

SEED = {seed}
# Every input whose unit is s, min, h or d comes in this one. To change it: Inputs(time_unit="h").
# An input without a unit is not converted: it comes as its data were recorded.
TIME_UNIT = {unit!r}
_SECONDS = {{"s": 1, "min": 60, "h": 3600, "d": 86400}}
_SCORES = np.linspace(-5, 5, 501)


class Inputs:
    def __init__(self, seed=SEED, time_unit=TIME_UNIT):
        self._seed, self._streams, self._series = seed, {{}}, {{}}
        self._per = {{unit: length / _SECONDS[time_unit] for unit, length in _SECONDS.items()}}

    def __getitem__(self, name):
        """The sampler of the input that has this name in Ogive."""
        return getattr(self, NAMES[name])

    def _stream(self, key):
        if key not in self._streams:
            self._streams[key] = np.random.default_rng([key, self._seed])
        return self._streams[key]
'''
_USAGE = {
    "value": "    value = inputs.{}()\n",
    "group": "    values = inputs.{}()    # correlated inputs, by name\n",
    "arrivals": """
    def source(env):
        for gap in inputs.{}():
            yield env.timeout(gap)
            env.process(customer(env))
""",
}
_AT_SCORE = '''def _at(score, values, scores, is_discrete):
    """A curve's value at a normal score."""
    if is_discrete:
        return values[np.searchsorted(scores, score)]
    return float(np.interp(score, _SCORES if scores is None else scores, values))
'''
_SERIES = '''def _series(rng, correlations, table):
    """An autoregression of normal scores, stationary from its first value."""
    lags, known = np.arange(len(correlations)), np.append(1, correlations)
    matrix = known[abs(lags[:, None] - lags)]
    weights = np.linalg.solve(matrix, correlations)
    noise = np.sqrt(1 - weights @ correlations)
    past = np.linalg.cholesky(matrix) @ rng.standard_normal(len(lags))
    while True:
        past = np.append(weights @ past + noise * rng.standard_normal(), past[:-1])
        yield _at(past[0], *table)
'''
_GAPS = '''def _gaps(rng, scale, edges, rates, days, volume_cv):
    """Gaps between Poisson arrivals, cycle after cycle. Each day's volume may be random."""
    start = latest = 0.0
    while any(rates):
        expected = np.diff(edges) * rates
        if volume_cv:
            expected *= rng.gamma(volume_cv**-2, volume_cv**2, max(days) + 1)[days]
        totals = np.append(0, np.cumsum(expected))
        levels = np.sort(rng.uniform(0, totals[-1], rng.poisson(totals[-1])))
        for time in (start + np.interp(levels, totals, edges)).tolist():
            yield max(time - latest, 0.0) * scale
            latest = time
        start += edges[-1]
'''


@dataclass(frozen=True)
class Sampler:
    key: str
    """Picks its stream, which therefore outlasts a change of name."""
    name: str
    unit: str = ""
    remark: str = ""


@dataclass
class ModuleWriter:
    seed: int
    unit: str
    """One of `HOURS`."""
    _methods: list[str] = field(default_factory=list)
    _names: dict[str, str] = field(default_factory=dict)
    _used: list[str] = field(default_factory=list)
    _examples: dict[str, str] = field(default_factory=dict)
    _helpers: dict[str, None] = field(default_factory=dict)
    _tables: list[str] = field(default_factory=list)

    def add_value(self, sampler: Sampler, curve: Distribution, expression: str) -> None:
        """The expression draws one value from `rng`."""
        value = f"str({expression})" if isinstance(curve, Categories) else expression
        self._add(sampler, "value", f"return {_in_unit(value, sampler, curve)}")

    def add_series(self, sampler: Sampler, series: Arta) -> None:
        self._helpers |= {_AT_SCORE: None, _SERIES: None}
        table = self._table((series.base.tolist(), score_table(series.marginal)))
        self._add(
            sampler,
            "value",
            "if rng not in self._series:",
            f"    self._series[rng] = _series(rng, *{table})",
            f"return {_in_unit('next(self._series[rng])', sampler, series.marginal)}",
        )

    def add_group(self, sampler: Sampler, members: Sequence[Sampler], model: Norta) -> None:
        self._helpers[_AT_SCORE] = None
        factor = self._table(_rounded(matrices.factor(model.base_correlation)))
        tables = self._table([score_table(curve) for curve in model.marginals])
        self._add(
            sampler,
            "group",
            f"scores = np.dot({factor}, rng.standard_normal({len(members)}))",
            f"values = [_at(score, *table) for score, table in zip(scores, {tables})]",
            *_by_name(members, model.marginals),
        )

    def add_stored_group(
        self,
        sampler: Sampler,
        members: Sequence[Sampler],
        curves: Sequence[Distribution],
        vectors: FloatArray,
    ) -> None:
        columns = [
            [curve.labels[round(x) - 1] for x in column]
            if isinstance(curve, Categories)
            else column
            for curve, column in zip(curves, _rounded(vectors.T), strict=True)
        ]
        table = self._table(columns)
        self._add(
            sampler,
            "group",
            f"place = rng.integers({len(vectors)})",
            f"values = [column[place] for column in {table}]",
            *_by_name(members, curves),
        )

    def add_arrivals(
        self, sampler: Sampler, rates: Rates, days: IntArray, volume_cv: float
    ) -> None:
        """`days` numbers the day of each step, whose steps share a random volume."""
        self._helpers[_GAPS] = None
        edges, heights = ([float(plain(x)) for x in part] for part in (rates.edges, rates.rates))
        table = self._table((edges, heights, days.tolist() if volume_cv else None, volume_cv))
        scale = f"self._per[{unit!r}]" if (unit := time_unit(sampler.unit)) else "1"
        self._add(sampler, "arrivals", f"return _gaps(rng, {scale}, *{table})")

    def text(self) -> str:
        usage = "".join(
            form.format(self._examples[kind])
            for kind, form in _USAGE.items()
            if kind in self._examples
        )
        head = _HEAD.format(usage=usage, seed=self.seed, unit=self.unit)
        data = "".join([f"NAMES = {_literal(self._names)}\n", *self._tables])
        return "\n\n".join(["\n".join([head, *self._methods]), *self._helpers, data])

    def _add(self, sampler: Sampler, kind: str, *body: str) -> None:
        (method,) = identifiers([sampler.name], (*keyword.kwlist, *self._used))
        self._used.append(method)
        self._names.setdefault(sampler.name, method)
        self._examples.setdefault(kind, method)
        unit = "TIME_UNIT" if time_unit(sampler.unit) else sampler.unit
        about = f"{sampler.name}, in {unit}." if unit else f"{sampler.name}."
        stream = f"rng = self._stream({zlib.crc32(sampler.key.encode())})"
        lines = (repr(f"{about} {sampler.remark}".strip()), stream, *body)
        self._methods.append(
            f"    def {method}(self):\n" + "".join(f"        {line}\n" for line in lines)
        )

    def _table(self, value: object) -> str:
        name = f"_TABLE_{len(self._tables) + 1}"
        self._tables.append(f"{name} = {_literal(value)}\n")
        return name


def commonest_time_unit(units: Sequence[str]) -> str:
    """Empty if none is a unit of time."""
    known = [unit for unit in map(time_unit, units) if unit in HOURS]
    return max(known, key=known.count, default="")


def _in_unit(value: str, sampler: Sampler, curve: Distribution) -> str:
    unit = "" if isinstance(curve, Categories) else time_unit(sampler.unit)
    return f"self._per[{unit!r}] * ({value})" if unit else value


def _by_name(members: Sequence[Sampler], curves: Sequence[Distribution]) -> list[str]:
    entries = [
        f"    {member.name!r}: {_in_unit(f'values[{place}]', member, curve)},"
        for place, (member, curve) in enumerate(zip(members, curves, strict=True))
    ]
    return ["return {", *entries, "}"]


def _rounded(matrix: FloatArray) -> list[list[float]]:
    return [[float(plain(value)) for value in row] for row in np.asarray(matrix).tolist()]


def _literal(value: object) -> str:
    return pformat(value, width=100, compact=True, sort_dicts=False)
