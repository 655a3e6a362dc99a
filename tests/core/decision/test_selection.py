import numpy as np
import pytest
import races
from scipy import stats

from ogive import OgiveError, select_best
from ogive.core.decision.evidence import Evidence
from ogive.core.decision.records import PROCEDURES, Rules

every_procedure = pytest.mark.parametrize("procedure", PROCEDURES)


def spaced(i, rng):
    return rng.normal(-0.5 * i)


@every_procedure
def test_the_best_is_usually_found_and_gets_the_runs(procedure):
    found = [
        select_best(spaced, 10, procedure, seed=seed, delta=0.5, first_stage=5)
        for seed in range(25)
    ]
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


@every_procedure
def test_common_random_numbers_settle_it_at_once(procedure):
    found = select_best(spaced, 5, procedure, delta=0.1, common=True, first_stage=5)
    assert (found.best, found.runs.sum()) == (0, 25)


@every_procedure
def test_degenerate_selections_end(procedure):
    assert select_best(spaced, 1, procedure).stopped_by == "alone"
    constant = select_best(lambda i, rng: [0.1, 0.3, 0.3][i], 3, procedure, first_stage=5)
    assert (constant.best, constant.tied, constant.runs.sum()) == (1, (2,), 15)
    alike = select_best(
        lambda i, rng: rng.normal(), 3, procedure, 0.999999, delta=1e-9, first_stage=5
    )
    assert alike.runs.sum() <= 3000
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

    assert (
        np.mean([select_best(event, 3, seed=seed, first_stage=5).best == 0 for seed in range(100)])
        >= 0.95
    )


@pytest.mark.parametrize("set_up", [races.close, races.rare_costs])
def test_the_default_is_right_where_five_runs_mislead(set_up):
    assert races.tally(set_up, Rules(), 30)[0] >= 0.93
    assert races.tally(set_up, Rules(first_stage=5, budget=400), 30)[0] < 0.9


@pytest.mark.parametrize("common", [False, True])
def test_an_easy_choice_stays_cheap(common):
    right, _, runs = races.tally(races.easy, Rules(common=common, common_anywhere=True), 10)
    assert right == 1 and runs < 110


@pytest.mark.parametrize("common", [False, True])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_rare_large_outcome_is_waited_for(common, sign):
    def gamble(i, rng):
        """A loss makes the second system the worse, and a windfall makes it the better."""
        rare = 30 * (rng.random() < 0.1)
        return rng.normal(0, 0.1) + sign * (rare * (1 + i) - i)

    found = [select_best(gamble, 2, seed=seed, common=common).best for seed in range(15)]
    assert found.count(1 if sign > 0 else 0) >= 14


@pytest.mark.parametrize("common", [False, True])
def test_a_tie_is_not_called_on_a_few_runs(common):
    found = select_best(lambda i, rng: [0.1, 0.3, 0.3][i], 3, common=common)
    assert (found.best, found.tied, found.runs.tolist()) == (1, (2,), [10, 300, 300])


@every_procedure
@pytest.mark.parametrize("common", [False, True])
@pytest.mark.parametrize("budget", [15, 16, 77, 200])
def test_a_budget_is_never_passed(procedure, common, budget):
    for model in (spaced, lambda i, rng: 1.0, lambda i, rng: rng.random() < 0.1 + 0.01 * i):
        for pcs in (0.95, None):
            found = select_best(model, 3, procedure, pcs, budget=budget, common=common)
            assert found.runs.sum() <= budget and np.isfinite(found.half_widths).all()


@pytest.mark.parametrize("procedure", ["ocba", "opportunity_cost", "zero_one"])
def test_paired_evidence_is_the_paired_t_test_on_shared_runs(procedure):
    seen = [[], [], []]

    def recorded(i, rng):
        seen[i].append(5 * rng.normal() + rng.normal(size=3)[i] - (0, 0.1, 1)[i])
        return seen[i][-1]

    found = select_best(recorded, 3, procedure, None, budget=150, first_stage=5, common=True)
    best, chance = seen[found.best], 1.0
    for i in {0, 1, 2} - {found.best}:
        shared = min(len(best), len(seen[i]))
        test = stats.ttest_rel(best[:shared], seen[i][:shared], alternative="greater")
        chance *= 1 - test.pvalue
        gap = np.mean(best[:shared]) - np.mean(seen[i][:shared])
        assert found.means[found.best] - found.means[i] == pytest.approx(gap)
    assert found.pcs == pytest.approx(chance) and found.runs[2] < found.runs[1]
