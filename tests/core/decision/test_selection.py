import numpy as np
import pytest
from scipy import stats

from ogive import OgiveError, select_best
from ogive.core.decision.evidence import Evidence
from ogive.core.decision.records import PROCEDURES

every_procedure = pytest.mark.parametrize("procedure", PROCEDURES)


def spaced(i, rng):
    return rng.normal(-0.5 * i)


@every_procedure
def test_the_best_is_usually_found_and_gets_the_runs(procedure):
    found = [select_best(spaced, 10, procedure, seed=seed, delta=0.5) for seed in range(25)]
    assert sum(each.best == 0 for each in found) >= 22
    runs = np.mean([each.runs for each in found], axis=0)
    assert runs[0] == runs[9] if procedure == "equal" else runs[0] > 2 * runs[9]


def test_the_evidence_is_welchs():
    evidence = Evidence(np.array([5.0, 8]), np.array([1.0, 0.2]), np.array([1.0, 3]))
    test = stats.ttest_ind_from_stats(
        1, 1, 5, 0.2, 3**0.5, 8, equal_var=False, alternative="greater"
    )
    assert evidence.pcs == pytest.approx(1 - test.pvalue)
    error, _, freedom = (part[1] for part in evidence.comparison)
    assert evidence.eoc == pytest.approx(stats.t(freedom, -0.8, error).expect(lb=0))


def test_other_ways_to_stop():
    assert select_best(spaced, 4, pcs=None, budget=77, maximize=False).runs.sum() == 77
    found = select_best(
        spaced, ["a", "b", "c"], "opportunity_cost", None, eoc=0.001, maximize=False
    )
    assert (found.best, found.stopped_by) == (2, "eoc") and found.eoc <= 0.001


def test_common_random_numbers_settle_it_at_once():
    assert select_best(spaced, 5, "kn++", delta=0.1, common=True).runs.sum() == 25


@every_procedure
def test_degenerate_selections_end(procedure):
    assert select_best(spaced, 1, procedure).stopped_by == "alone"
    constant = select_best(lambda i, rng: [0.1, 0.3, 0.3][i], 3, procedure)
    assert (constant.best, constant.tied, constant.runs.sum()) == (1, (2,), 15)
    assert (
        select_best(lambda i, rng: rng.normal(), 3, procedure, 0.999999, delta=1e-9).runs.sum()
        <= 3000
    )
    assert select_best(lambda i, rng: rng.normal(-1) if i else 0.0, 3, procedure).best == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"budget": 9}, "first stage alone takes 15"),
        ({"pcs": 1}, "between 0 and 1"),
        ({"budget": 99.5}, "whole number"),
        ({"simulate": lambda i, rng: 1e200}, "not a number within"),
        ({"procedure": "best"}, "no procedure"),
        ({"systems": 0}, "at least one"),
        ({"simulate": lambda i, rng: np.nan}, "System 0 returned nan"),
    ],
)
def test_bad_settings_are_named(options, cause):
    with pytest.raises(OgiveError, match=cause):
        select_best(**({"simulate": spaced, "systems": 3} | options))


def test_a_first_stage_of_zeros_does_not_rule_a_system_out():
    def event(i, rng):
        return rng.random() < (0.3, 0.15, 0.15)[i]

    assert np.mean([select_best(event, 3, seed=seed).best == 0 for seed in range(100)]) >= 0.95
