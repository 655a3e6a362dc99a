"""The public functions on masks, durations and dates, and how their results print."""

import datetime
from pathlib import Path

import numpy as np
import pytest

import ogive

SECONDS = np.random.default_rng(1).gamma(4, 15, 60).round(3)
DURATIONS = (SECONDS * 1000).round().astype("m8[ms]")


class Series:
    """As much of a pandas column as numpy sees."""

    def __init__(self, values):
        self._values = values

    def __array__(self, dtype=None, copy=None):
        return np.asarray(self._values, dtype)


def masked(values):
    return np.ma.array(np.append(values, values[:1] * 1000), mask=[False] * len(values) + [True])


TAKERS = {
    "fit": lambda x: ogive.fit(x, "gamma").distribution.moments(),
    "fit_all": lambda x: ogive.fit_all(x, ["gamma"])[0].distribution.moments(),
    "posterior": lambda x: ogive.posterior({"a": x}, "exponential", 20).parameters["a"]["mean"],
    "fit_arrivals": lambda x: ogive.fit_arrivals([x], 300).mean_value([50, 300]),
    "cdf": lambda x: np.nansum(ogive.distribution("exponential", mean=60).cdf(x)),
    "mean_value": lambda x: np.nansum(ogive.fit_arrivals([SECONDS], 300).mean_value(x)),
}


@pytest.mark.parametrize("taker", TAKERS)
def test_masks_durations_and_dates(taker):
    take = TAKERS[taker]
    for given in (
        masked(SECONDS),
        masked(DURATIONS),
        list(masked(SECONDS)),
        DURATIONS.astype("m8[ns]"),
        np.append(DURATIONS, np.timedelta64("NaT", "ms")),
        DURATIONS.tolist(),
        Series(DURATIONS),
        Series(DURATIONS.astype(object)),
    ):
        np.testing.assert_allclose(take(given), take(SECONDS), rtol=1e-9)
    dates = np.datetime64("2024-01-01") + DURATIONS
    for given in (dates, dates.tolist(), Series(dates.astype(object))):
        with pytest.raises(ogive.OgiveError, match="holds dates"):
            take(given)


def test_single_durations_are_seconds():
    minute, tick = datetime.timedelta(minutes=1), np.timedelta64(60 * 10**9, "ns")
    assert ogive.distribution("exponential", mean=tick).moments().mean == 60
    assert ogive.elicit("triangular", low=0, mode=minute, high=2 * tick).support == (0, 120)
    assert ogive.select_best(lambda i, _: i * tick, 2, budget=100).means.tolist() == [0, 60]
    known = ogive.posterior({"a": SECONDS}, "exponential", 20)
    found = ogive.propagate(known, lambda inputs, _: tick * inputs.sample(500)["a"].mean(), 100)
    assert found.mean == pytest.approx(60 * SECONDS.mean(), rel=0.2)
    with pytest.raises(ogive.OgiveError, match="months"):
        ogive.fit(np.array([1, 2, 3], "m8[M]"), "normal")


def test_masked_labels_keep_their_spelling_and_gaps_are_refused_where_none_fit():
    codes = np.ma.array([1, 2, 2, 9], mask=[0, 0, 0, 1])
    assert ogive.fit(codes, "categories").distribution.labels == ("1", "2")
    assert ogive.fit(codes, "poisson").distribution.moments().mean == pytest.approx(5 / 3)
    words = np.ma.array(["a", "b", "c"], mask=[0, 0, 1])
    assert ogive.fit_all(words)[0].distribution.labels == ("a", "b")
    with pytest.raises(ogive.OgiveError, match="finite"):
        ogive.nested_variance(codes.reshape(2, 2))


def test_results_print_briefly():
    found, many = ogive.fit(SECONDS, "gamma"), np.arange(1.0, 3000)
    known = ogive.posterior({"a": SECONDS, "b": SECONDS[::-1]}, draws=20)
    project = ogive.open_project(Path(__file__).parents[1] / "project/saved/format-1.ogive")
    for result, word in (
        (found, "Gamma("),
        (ogive.fit_all(SECONDS, ["gamma", "normal"]), "'normal'"),
        (ogive.fit(many, "empirical").distribution, "more"),
        (ogive.goodness_of_fit(found, 19), "'ad'"),
        (known, "draws=20"),
        (project.study.findings[0], "interval="),
        (project.contest.selection, "best="),
        (ogive.norta([found.distribution] * 30, np.eye(30)), "'gamma'"),
        (ogive.fit_arrivals([many], 3000), "arrivals=2999"),
        (project, project.inputs[0].name),
        (project.inputs[0], project.inputs[0].name),
        (project.datasets[0].table, "rows="),
    ):
        assert word in repr(result)
        assert len(repr(result)) < 400, repr(result)
