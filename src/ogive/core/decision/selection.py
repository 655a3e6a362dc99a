"""Selecting the best of several simulated systems."""

import math
from collections.abc import Callable, Sized
from numbers import Real

import numpy as np
from scipy import special

from ogive.core.arrays import BoolArray, FloatArray, IntArray, floats
from ogive.core.decision.evidence import Evidence
from ogive.core.decision.records import PAIRED, PROCEDURES, Rules, Selection
from ogive.core.errors import OgiveError
from ogive.core.randomness import stream
from ogive.core.uncertainty.records import LARGEST_OUTPUT
from ogive.core.wording import listed

Simulate = Callable[[IntArray, IntArray], FloatArray]
"""From systems and random streams, a run's output for each pair."""
_USUAL_BUDGET = 1000


def select_best(
    simulate: Callable[[int, np.random.Generator], float],
    systems: int | Sized,
    procedure: str = "ocba",
    pcs: float | None = 0.95,
    seed: int = 0,
    *,
    maximize: bool = True,
    budget: int | None = None,
    eoc: float | None = None,
    first_stage: int = 5,
    delta: float | None = None,
    common: bool = False,
) -> Selection:
    """The system with the largest mean of `simulate(i, rng)`, for i from 0.

    It stops at the first of `pcs`, `eoc` and `budget` to be reached. `delta` is KN++'s indifference
    zone, and `common` gives KN++ and equal allocation common random numbers.
    """

    def outputs(chosen: IntArray, streams: IntArray) -> FloatArray:
        found: list[float] = []
        for system, key in zip(chosen.tolist(), streams.tolist(), strict=True):
            value = simulate(system, stream(seed, "selection", key))
            value = value[()] if isinstance(value, np.ndarray) else value
            if not isinstance(value, Real | np.bool_) or not abs(float(value)) <= LARGEST_OUTPUT:
                raise OgiveError(
                    f"System {system} returned {value!r:.60}, not a number within "
                    f"±{LARGEST_OUTPUT:g}."
                )
            found.append(float(value))
        return np.array(found)

    if not callable(simulate):
        raise OgiveError("“simulate” must be a function of (i, rng).")
    count = len(systems) if isinstance(systems, Sized) else systems
    return select(
        outputs, count, Rules(procedure, pcs, eoc, budget, maximize, first_stage, delta, common)
    )


def select(
    simulate: Simulate, count: int, rules: Rules, show: Callable[[Selection], None] | None = None
) -> Selection:
    _check(count, rules)
    contenders = _Contenders(simulate, count, rules)
    contenders.add(np.full(count, rules.first_stage))
    while not (reason := contenders.reason_to_stop()):
        if show:
            show(contenders.standing(""))
        contenders.add(contenders.next_runs())
    return contenders.standing(reason)


class _Contenders:
    def __init__(self, simulate: Simulate, count: int, rules: Rules) -> None:
        self._simulate, self._rules = simulate, rules
        self._budget = rules.budget or max(_USUAL_BUDGET, rules.first_stage) * count
        self._paired = rules.common and rules.procedure in PAIRED
        self._outputs = [np.zeros(0)] * count
        self._summary = np.zeros((3, count))
        self._alive: BoolArray = np.ones(count, dtype=bool)
        self._stages, self._delta = 0, rules.delta

    def add(self, runs: IntArray) -> None:
        count, chosen = len(runs), np.flatnonzero(runs).tolist()
        systems = np.repeat(np.arange(count), runs)
        numbers = np.concatenate([len(self._outputs[i]) + np.arange(runs[i]) for i in chosen])
        found = self._simulate(systems, numbers if self._paired else numbers * count + systems)
        for i in chosen:
            own = self._outputs[i] = np.append(
                self._outputs[i], found[systems == i] * (1 if self._rules.maximize else -1)
            )
            self._summary[:, i] = (
                (len(own), own[0], 0)
                if np.ptp(own) == 0
                else (len(own), own.mean(), own.var(ddof=1))
            )
        self._stages += 1
        if self._rules.procedure == "kn++" and count > 1:
            self._eliminate()
        self._evidence = self._weighed()

    def reason_to_stop(self) -> str:
        rules, evidence = self._rules, self._evidence
        if len(self._outputs) == 1:
            return "alone"
        if rules.procedure == "kn++":
            if self._alive.sum() == 1 + len(self._tied()):
                return "elimination"
        elif reason := self._reached(evidence):
            return reason
        if self._left() < (self._alive.sum() if rules.procedure in PAIRED else 1):
            return "budget"
        return "second stage" if rules.procedure.endswith("two_stage") and self._stages > 1 else ""

    def next_runs(self) -> IntArray:
        """Stages grow with the runs made, so that a long selection has few of them."""
        procedure, evidence = self._rules.procedure, self._evidence
        step = min(1 + int(evidence.counts.sum()) // 100, self._left())
        if procedure in PAIRED:
            return self._alive * max(1, step // int(self._alive.sum()))
        if procedure == "ocba":
            gains = evidence.ocba_gains(step)
            runs = np.zeros(len(gains), dtype=np.int64)
            runs[np.argmax(gains) if gains.max() > 0 else np.argmin(evidence.counts)] = step
            return runs
        zero_one = procedure.startswith("zero_one")
        while (
            procedure.endswith("two_stage")
            and step < self._left()
            and not self._reached(evidence.after(evidence.value_shares(step, zero_one)))
        ):
            step = min(math.ceil(1.2 * step), self._left())
        return _whole(evidence.value_shares(step, zero_one), step)

    def standing(self, stopped_by: str) -> Selection:
        (counts, means, _) = self._summary
        variances = self._variances()
        evidence = self._evidence
        reach = floats(special.stdtrit(counts - 1, 0.975) * np.sqrt(variances / counts))
        return Selection(
            self._leader(),
            counts.astype(np.int64),
            means * (1 if self._rules.maximize else -1),
            reach,
            evidence.pcs,
            evidence.eoc,
            stopped_by,
            self._tied(),
        )

    def _leader(self) -> int:
        return int(np.argmax(np.where(self._alive, self._summary[1], -np.inf)))

    def _left(self) -> int:
        return self._budget - int(self._summary[0].sum())

    def _reached(self, evidence: Evidence) -> str:
        rules = self._rules
        if rules.pcs is not None and evidence.pcs >= rules.pcs:
            return "pcs"
        return "eoc" if rules.eoc is not None and evidence.eoc <= rules.eoc else ""

    def _tied(self) -> tuple[int, ...]:
        best, (_, means, variances) = self._leader(), self._summary
        alike = np.flatnonzero(
            self._alive & (means == means[best]) & (variances == variances[best])
        ).tolist()
        return tuple(
            i
            for i in alike
            if i != best
            and (not variances[i] or np.array_equal(self._outputs[i], self._outputs[best]))
        )

    def _variances(self) -> FloatArray:
        """Runs that all agree on a value that a varying system also gave may do so by luck, as a
        rare event's zeros do. They get the variance that one differing run would have left.
        """
        counts, means, variances = self._summary.copy()
        if variances.any() and not variances.all():
            seen = np.concatenate([self._outputs[i] for i in np.flatnonzero(variances)])
            lucky = (variances == 0) & np.isin(means, seen)
            variances[lucky] = np.ptp(seen) ** 2 / counts[lucky]
        return floats(variances)

    def _weighed(self) -> Evidence:
        (counts, means, _), variances = self._summary.copy(), self._variances()
        if not self._paired:
            return Evidence(counts, means, variances)
        best = self._outputs[self._leader()]
        differences = [own - best[: len(own)] for own in self._outputs]
        gaps = (
            np.minimum([difference.mean() for difference in differences], 0) - 1e-300 * ~self._alive
        )
        return Evidence(
            counts,
            gaps,
            variances,
            np.array([difference.var(ddof=1) for difference in differences]),
        )

    def _eliminate(self) -> None:
        alive = np.flatnonzero(self._alive)
        (counts, means, _) = self._summary[:, alive]
        variances = self._variances()[alive]
        runs, spread = counts[0], variances[:, None] + variances
        if self._paired:
            spread = np.maximum(spread - 2 * np.cov([self._outputs[i] for i in alive]), 0)
        delta = self._delta = self._delta or math.sqrt(variances.mean()) / 4 or 1.0
        beta = 1 - (self._rules.pcs or 0.95) ** (1 / (len(self._outputs) - 1))
        h_squared = (runs - 1) * ((2 * beta) ** (-2 / (runs - 1)) - 1)
        slack = np.maximum(0, delta / (2 * runs) * (h_squared * spread / delta**2 - runs))
        self._alive[alive] = ~(means[:, None] < means - slack).any(axis=1)


def _whole(shares: FloatArray, total: int) -> IntArray:
    """By largest remainders."""
    runs = np.floor(shares).astype(np.int64)
    runs[np.argsort(runs - shares)[: total - runs.sum()]] += 1
    return runs


def _check(count: int, rules: Rules) -> None:
    def is_within(value: object, low: float, high: float) -> bool:
        return value is None or (isinstance(value, Real) and low < float(value) < high)

    if not isinstance(count, int | np.integer) or isinstance(count, bool) or count < 1:
        raise OgiveError(f"There must be at least one alternative; there are {count!r}.")
    if not isinstance(rules.procedure, str) or rules.procedure not in PROCEDURES:
        raise OgiveError(
            f"There is no procedure “{rules.procedure}”. Choose {listed(list(PROCEDURES), 'or')}."
        )
    if not is_within(rules.pcs, 0, 1):
        raise OgiveError("The probability of correct selection must lie between 0 and 1.")
    if not (is_within(rules.eoc, 0, math.inf) and is_within(rules.delta, 0, math.inf)):
        raise OgiveError("An opportunity cost and an indifference zone must be above 0.")
    if not isinstance(rules.first_stage, int | np.integer) or rules.first_stage < 3:
        raise OgiveError("The first stage needs at least 3 runs of each alternative.")
    if not isinstance(rules.budget, int | np.integer | None):
        raise OgiveError(f"The budget must be a whole number of runs; it is {rules.budget!r}.")
    if rules.budget is not None and rules.budget < count * rules.first_stage:
        raise OgiveError(
            f"The first stage alone takes {count * rules.first_stage} runs, so the budget cannot "
            f"be {rules.budget}."
        )
