import numpy as np
import pytest

from ogive import OgiveError, select_best
from ogive.core.decision.records import PROCEDURES


def noisy(i, rng):
    return 0.3 * i + rng.normal(size=3)[[0, 1 + i % 2]].sum()


@pytest.mark.parametrize("procedure", ["ocba", "opportunity_cost", "zero_one_two_stage"])
def test_two_systems_get_runs_in_proportion_to_sd_over_root_cost(procedure):
    def simulate(i, rng):
        return i + (1 + i) * rng.normal() * 6

    options = {"pcs": None, "budget": 6000, "first_stage": 150, "costs": [9, 1]}
    runs = select_best(simulate, 2, procedure, **options).runs
    assert runs[1] / runs[0] == pytest.approx(2 * 3, rel=0.2)


@pytest.mark.parametrize("common", [False, True])
@pytest.mark.parametrize("procedure", PROCEDURES)
def test_a_budget_is_a_cost_that_is_spent_and_never_passed(procedure, common):
    costs = np.array([0.7, 0.1, 2.3])
    found = select_best(noisy, 3, procedure, None, budget=90, common=common, costs=costs)
    assert found.cost == pytest.approx(found.runs @ costs)
    assert 0.85 * 90 < found.cost <= 90 + 1e-6


@pytest.mark.parametrize("common", [False, True])
def test_equal_costs_change_nothing(common):
    plain = select_best(noisy, 3, budget=200, common=common)
    priced = select_best(noisy, 3, budget=500, common=common, costs=[2.5] * 3)
    assert plain.cost is None and priced.runs.tolist() == plain.runs.tolist()


def test_common_numbers_stay_in_step_with_costs():
    met = [[], [], []]

    def simulate(i, rng):
        met[i].append(rng.normal())
        return 0.2 * i + met[i][-1] + 0.3 * rng.normal(size=3)[i]

    found = select_best(simulate, 3, common=True, costs=[1, 20, 3])
    assert found.best == 2 and found.stopped_by == "pcs"
    assert all(own == max(met, key=len)[: len(own)] for own in met)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"costs": [1, 2]}, "3 numbers, not 2"),
        ({"costs": []}, "3 numbers, not 0"),
        ({"costs": [1, 0, 2]}, "above 0"),
        ({"costs": [1, np.nan, 2]}, "above 0"),
        ({"costs": "abc"}, "list of numbers"),
        ({"costs": [1, 1, 1e6]}, "10,000 times"),
        ({"costs": [1, 1, 10], "budget": 50}, "first stage alone costs 60"),
    ],
)
def test_bad_costs_are_refused(options, words):
    with pytest.raises(OgiveError, match=words):
        select_best(noisy, 3, **options)
