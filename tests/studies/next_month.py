"""How often the table of what moved raises an alarm when nothing has."""

import numpy as np
from long_runs import report
from months import modelled
from scipy import signal

from ogive.core.data import change
from ogive.core.data.sample import make_sample
from ogive.formats.tables.table import Column, Table
from ogive.project import edits
from ogive.project.data.edits import add_dataset
from ogive.project.data.moves import moves_between
from ogive.project.state import DataLink, Project

TRIALS = 500


def month(rng, volume_cv):
    """Four weeks of 20 visits a day, of two kinds."""
    volumes = rng.gamma(volume_cv**-2, volume_cv**2, 28) if volume_cv else np.ones(28)
    days = np.repeat(np.arange(20_000, 20_028), rng.poisson(20 * volumes))
    size = len(days)
    starts = np.sort(3600 * (24 * days + rng.triangular(8, 10, 18, size))).round()
    columns = (
        Column("in", "timestamp", starts),
        Column("out", "timestamp", starts + rng.lognormal(7, 0.3, size).round()),
        Column("kind", "text", (rng.random(size) < 0.2).astype(float), ("A", "B")),
        Column("cost", "number", rng.poisson(4, size) * (rng.random(size) < 0.7).astype(float)),
    )
    return modelled(add_dataset(Project(), "month", Table(columns, np.arange(size) + 2)))


def any_alarm(seed, volume_cv=0.0):
    rng = np.random.default_rng(seed)
    old, new = month(rng, volume_cv), month(rng, volume_cv)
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
