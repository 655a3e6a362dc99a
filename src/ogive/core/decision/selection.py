"""Selecting the best of several simulated systems."""

import math
from collections.abc import Callable, Sequence, Sized
from dataclasses import replace
from numbers import Real

import numpy as np
from scipy import special

from ogive.core.arguments import plain, takes_values
from ogive.core.arrays import BoolArray, FloatArray, IntArray, floats
from ogive.core.decision import caution, pairing
from ogive.core.decision.evidence import Evidence
from ogive.core.decision.purse import Purse, checked_costs
from ogive.core.decision.records import IN_STEP, PROCEDURES, Rules, Selection
from ogive.core.errors import OgiveError
from ogive.core.randomness import stream
from ogive.core.uncertainty.records import LARGEST_OUTPUT
from ogive.core.wording import listed, number

Simulate = Callable[[IntArray, IntArray], FloatArray]
"""From systems and random streams, a run's output for each pair."""
_FEWEST_FIRST = 5


@takes_values("eoc", "delta", "costs")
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
    first_stage: int | None = None,
    delta: float | None = None,
    common: bool = False,
    costs: Sequence[float] | None = None,
) -> Selection:
    """The system with the largest mean of `simulate(i, rng)`, for i from 0.

    It stops at the first of `pcs`, `eoc` and `budget` to be reached. `delta` is KN++'s indifference
    zone, and `common` gives the systems common random numbers. The probability allows for few runs,
    skewed outputs and stopping at will, unless a `first_stage` asks for the procedure as published.
    With `costs`, one for a run of each system, runs go where they do the most for their cost, and
    `budget` is a total cost.
    """

    def outputs(chosen: IntArray, streams: IntArray) -> FloatArray:
        found: list[float] = []
        for system, key in zip(chosen.tolist(), streams.tolist(), strict=True):
            value = plain(simulate(system, stream(seed, "selection", key)), "simulate")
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
    rules = Rules(
        procedure, pcs, eoc, budget, maximize, first_stage, delta, common, common_anywhere=True
    )
    if costs is not None:
        _check_count(count)
        rules = replace(rules, costs=checked_costs(costs, count))
    return select(outputs, count, rules)


def select(
    simulate: Simulate, count: int, rules: Rules, show: Callable[[Selection], None] | None = None
) -> Selection:
    _check(count, rules)
    contenders = _Contenders(simulate, count, rules)
    contenders.add(np.full(count, _first_stage(count, rules)))
    while not (reason := contenders.reason_to_stop()):
        if show:
            show(contenders.standing(""))
        contenders.add(contenders.next_runs())
    return contenders.standing(reason)


def _first_stage(count: int, rules: Rules) -> int:
    if rules.first_stage is not None:
        return rules.first_stage
    usual = 10 if rules.cautious else 20
    if rules.budget is None:
        return usual
    # A small budget keeps most of its runs for the procedure to place.
    return max(_FEWEST_FIRST, min(usual, int(rules.budget // (4 * (sum(rules.costs) or count)))))


class _Contenders:
    def __init__(self, simulate: Simulate, count: int, rules: Rules) -> None:
        self._simulate, self._rules = simulate, rules
        self._purse = Purse.of(rules, count)
        self._paired = rules.paired
        self._uneven_pairs = rules.paired and rules.procedure not in IN_STEP
        self._reach = np.zeros((3, count))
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
            self._reach[:, i] = caution.reach_of(own)
        self._stages += 1
        if self._rules.procedure == "kn++" and count > 1:
            self._eliminate()
        self._evidence = self._weighed_in_pairs() if self._paired else self._weighed_apart()

    def reason_to_stop(self) -> str:
        rules, evidence = self._rules, self._evidence
        if len(self._outputs) == 1:
            return "alone"
        if rules.procedure == "kn++":
            if self._alive.sum() == 1 + len(self._tied()):
                return "elimination"
        elif (reason := self._reached(evidence)) and not self._owed().any():
            return reason
        if self._left() < self._smallest_stage():
            return "budget"
        return "second stage" if rules.procedure.endswith("two_stage") and self._stages > 1 else ""

    def next_runs(self) -> IntArray:
        return self._purse.afforded(self._wanted_runs(), self._summary[0])

    def _wanted_runs(self) -> IntArray:
        """Stages grow with what is spent, so that a long selection has few of them."""
        procedure, evidence, prices = self._rules.procedure, self._evidence, self._purse.prices
        spent, left = int(prices @ self._summary[0]), int(self._left())
        step = min(1 + spent // (20 if self._rules.cautious else 100), left)
        if procedure in IN_STEP:
            return self._alive * max(1, int(step // (prices @ self._alive)))
        if self._reached(evidence):
            owed = self._owed()
            total = min(int(owed.sum()), left)
            return _whole(owed * total / owed.sum(), total)
        if procedure.endswith("two_stage"):
            return self._second_stage(step)
        if self._paired:
            return self._runs_for(self._next_pairs(min(step, left // 2)))
        if procedure == "ocba":
            steps = _runs_at(step, prices)
            gains = evidence.ocba_gains(steps) / (steps * prices)
            chosen = np.argmax(gains) if gains.max() > 0 else np.argmin(evidence.counts)
            return np.where(np.arange(len(steps)) == chosen, steps, 0)
        return self._by_value(step)

    def standing(self, stopped_by: str) -> Selection:
        (counts, means, _), evidence = self._summary, self._evidence
        leader, variances = self._leader(), self._variances()
        freedom, noise = counts - 1, variances / counts
        if self._uneven_pairs and evidence.paired is not None:
            # Plain means of different streams could rank the alternatives otherwise than the pairs.
            means, freedom = means[leader] + evidence.means, evidence.counts - 1
            unshared = 1 / evidence.counts - 1 / counts[leader]
            noise = variances / counts[leader] + evidence.paired * unshared
        return Selection(
            leader,
            counts.astype(np.int64),
            means * (1 if self._rules.maximize else -1),
            floats(special.stdtrit(freedom, 0.975) * np.sqrt(noise)),
            evidence.pcs,
            evidence.eoc,
            stopped_by,
            self._tied(),
            float(counts @ self._rules.costs) if self._rules.costs else None,
        )

    def _value_shares(self, step: int) -> FloatArray:
        prices = self._purse.prices
        if self._paired and not self._purse.is_even:
            prices = self._purse.pair_prices(self._summary[0], self._leader())
        zero_one = self._rules.procedure.startswith("zero_one")
        return self._evidence.value_shares(step, zero_one, prices)

    def _by_value(self, step: int) -> IntArray:
        shares = self._value_shares(step)
        return _whole(shares, max(round(shares.sum()), 1))

    def _second_stage(self, step: int) -> IntArray:
        most = int(self._left())
        while step < most and not self._reached(self._evidence.after(self._value_shares(step))):
            step = min(math.ceil(1.2 * step), most)
        if not self._paired:
            return self._by_value(step)
        while step > 1 and self._purse.prices @ self._runs_for(self._by_value(step)) > most:
            step = int(0.95 * step)
        return self._runs_for(self._by_value(step))

    def _next_pairs(self, step: int) -> IntArray:
        """How many more differences from the leader each rival gets, for about `step`."""
        evidence, leader = self._evidence, self._leader()
        t = evidence.comparison[1]
        steps = _runs_at(step, np.maximum(self._purse.prices, self._purse.prices[leader]))
        prices = self._purse.pair_prices(self._summary[0], leader)
        gains = evidence.ocba_gains(steps) / (steps * prices)
        gains[leader] = 0
        # A rival that is level promises no gain if no estimate moves, yet it needs runs the most.
        stuck = t.min() <= 0 or gains.max() <= 0
        if self._rules.procedure != "ocba" and not stuck:
            return self._by_value(step)
        chosen = np.argmin(t) if stuck else np.argmax(gains)
        return np.where(np.arange(len(t)) == chosen, steps, 0)

    def _runs_for(self, pairs: IntArray) -> IntArray:
        runs = pairing.runs_for_pairs(pairs, self._summary[0].astype(np.int64), self._leader())
        if not runs.any():  # nothing is left to learn, but a budget is to be spent
            runs[np.argmin(self._summary[0])] = pairs.sum()
        return runs

    def _owed(self) -> IntArray:
        """The runs still needed before a rare outcome can be taken not to change the choice."""
        (counts, means, _), leader = self._summary, self._leader()
        least = np.zeros(len(counts))
        if self._rules.cautious:
            least[leader] = caution.LEAST_RUNS
            if caution.shows_windfalls(counts, self._reach[0]):
                least[:] = caution.LEAST_RUNS
            elif self._paired and counts[leader] >= caution.LEAST_RUNS:
                # In pairs, the leader's runs count only as far as a rival shares them.
                close = self._weighed_apart().comparison[1] < caution.PLAIN_GAP
                close |= means >= means[leader]
                least[close] = np.minimum(2 * counts[close], caution.LEAST_RUNS)
            if tied := self._tied():
                least[[leader, *tied]] = caution.TIE_RUNS
        return np.maximum(least - counts, 0).astype(np.int64)

    def _smallest_stage(self) -> float:
        """What must be left for any next run, or pair of runs, to be afforded."""
        prices = self._purse.prices
        if self._rules.procedure in IN_STEP:
            return float(prices @ self._alive)
        return float(np.sort(prices)[-2:].sum() if self._paired else prices.max())

    def _leader(self) -> int:
        if self._uneven_pairs:
            return pairing.champion(self._outputs)
        return int(np.argmax(np.where(self._alive, self._summary[1], -np.inf)))

    def _left(self) -> float:
        return self._purse.left(self._summary[0])

    def _reached(self, evidence: Evidence) -> str:
        rules = self._rules
        if rules.pcs is not None and evidence.pcs >= rules.pcs:
            return "pcs"
        return "eoc" if rules.eoc is not None and evidence.eoc <= rules.eoc else ""

    def _tied(self) -> tuple[int, ...]:
        best, (_, means, variances) = self._leader(), self._summary
        if self._uneven_pairs:
            return tuple(
                i
                for i, own in enumerate(self._outputs)
                if i != best and not pairing.differences(own, self._outputs[best]).any()
            )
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

    def _weighed_apart(self) -> Evidence:
        (counts, means, _), doubts = self._summary.copy(), None
        if self._rules.cautious:
            tails = caution.Tails(*self._reach.copy())
            doubts = caution.Doubts(tails.skewness, *tails.unmet(int(np.argmax(means))))
        return Evidence(counts, means, self._variances(), None, doubts)

    def _weighed_in_pairs(self) -> Evidence:
        counts, leader, doubts = self._summary[0].copy(), self._leader(), None
        leads = [pairing.differences(self._outputs[leader], own) for own in self._outputs]
        gaps = np.minimum([-lead.mean() for lead in leads], -1e-300)
        gaps[leader] = 0
        if self._rules.cautious:
            losses = caution.Tails(*self._reach).unmet_in_pairs(leader, leads)
            skewness = np.array([caution.skewness_of(lead) for lead in leads])
            doubts = caution.Doubts(skewness, losses, np.zeros(len(leads)))
        return Evidence(
            np.minimum(counts, counts[leader]) if self._uneven_pairs else counts,
            gaps,
            self._variances(),
            np.array([lead.var(ddof=1) for lead in leads]),
            doubts,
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


def _runs_at(step: int, prices: FloatArray) -> IntArray:
    """What `step` buys of each alone, but at least one."""
    return np.maximum(step // prices, 1).astype(np.int64)


def _whole(shares: FloatArray, total: int) -> IntArray:
    """By largest remainders."""
    runs = np.floor(shares).astype(np.int64)
    runs[np.argsort(runs - shares)[: total - runs.sum()]] += 1
    return runs


def _check_count(count: int) -> None:
    if not isinstance(count, int | np.integer) or isinstance(count, bool) or count < 1:
        raise OgiveError(f"There must be at least one alternative; there are {count!r}.")


def _check(count: int, rules: Rules) -> None:
    def is_within(value: object, low: float, high: float) -> bool:
        return value is None or (isinstance(value, Real) and low < float(value) < high)

    _check_count(count)
    if not isinstance(rules.procedure, str) or rules.procedure not in PROCEDURES:
        raise OgiveError(
            f"There is no procedure “{rules.procedure}”. Choose {listed(list(PROCEDURES), 'or')}."
        )
    if not is_within(rules.pcs, 0, 1):
        raise OgiveError("The probability of correct selection must lie between 0 and 1.")
    if not (is_within(rules.eoc, 0, math.inf) and is_within(rules.delta, 0, math.inf)):
        raise OgiveError("An opportunity cost and an indifference zone must be above 0.")
    first = _FEWEST_FIRST if rules.first_stage is None else rules.first_stage
    if not isinstance(first, int | np.integer) or first < 3:
        raise OgiveError("The first stage needs at least 3 runs of each alternative.")
    if not isinstance(rules.budget, int | np.integer | None):
        whole = "a whole number" if rules.costs else "a whole number of runs"
        raise OgiveError(f"The budget must be {whole}; it is {rules.budget!r}.")
    least = first * (math.fsum(checked_costs(rules.costs, count)) if rules.costs else count)
    if rules.budget is not None and rules.budget < least:
        takes = f"costs {number(least, 8)}" if rules.costs else f"takes {least} runs"
        raise OgiveError(f"The first stage alone {takes}, so the budget cannot be {rules.budget}.")
