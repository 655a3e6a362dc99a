"""How often the table of what moved raises an alarm when nothing has."""

import numpy as np
from long_runs import report
from months import clinic, month
from scipy import signal

from ogive.core.data import change
from ogive.core.data.sample import make_sample
from ogive.project import edits
from ogive.project.data.moves import moves_between
from ogive.project.state import DataLink

TRIALS = 300


def any_alarm(seed, **settings):
    old, new = (clinic(month(number, seed, **settings)) for number in (3, 4))
    old = edits.add_input(old, "cost", data=DataLink("1", "cost"))
    return any(move.moved for move in moves_between(old, new, ["1"], {}))


def alarm_in_a_series(seed):
    noise = np.random.default_rng(seed).normal(size=(2, 1000))
    old, new = np.exp(0.3 * signal.lfilter([1], [1, -0.8], noise))
    factors = change.inflation(old), change.inflation(new)
    return change.change_of_values(make_sample(old), make_sample(new), factors).p_value < 0.05


def main():
    cases = {
        "Poisson days": any_alarm,
        "Days whose volume varies by 30%": lambda seed: any_alarm(seed, volume_cv=0.3),
        "A series with autocorrelation 0.8": alarm_in_a_series,
    }
    for name, alarm in cases.items():
        share = 100 * np.mean([alarm(seed) for seed in range(TRIALS)])
        report(f"{name}: false alarms", share, "%", at_most=5)


if __name__ == "__main__":
    main()
