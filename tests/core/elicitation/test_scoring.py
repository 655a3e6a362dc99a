from math import erfc, exp, log, pi, sqrt

import numpy as np
import pytest

from ogive import OgiveError, score_experts

LEVELS = (0.05, 0.5, 0.95)


def chi_square_3_tail(x):
    return erfc(sqrt(x / 2)) + sqrt(2 * x / pi) * exp(-x / 2)


def information(knots):
    widths = np.diff(knots) / (knots[-1] - knots[0])
    return sum(p * log(p / w) for p, w in zip((0.05, 0.45, 0.45, 0.05), widths, strict=True))


def random_panel(seed, experts=5, seeds=12):
    rng = np.random.default_rng(seed)
    centres = rng.normal(size=(experts, seeds, 1))
    widths = rng.uniform(0.5, 3, (experts, 1, 1)) * rng.uniform(0.7, 1.3, centres.shape)
    return centres + widths * [-1, 0, 1], np.zeros(seeds)


def test_scores_have_their_closed_forms():
    truths = [0.5, *[3] * 9, *[7] * 9, 9.5]
    scores = score_experts([[[1, 5, 9]] * 20, [[0, 0.25, 10]] * 20], truths, LEVELS)
    calibration = [1, chi_square_3_tail(40 * log(1 / 0.45))]
    informations = [information([-1, 1, 5, 9, 11]), information([-1, 0, 0.25, 10, 11])]
    products = np.multiply(calibration, informations)
    assert scores.counts.tolist() == [[1, 9, 9, 1], [0, 0, 20, 0]]
    assert scores.calibration == pytest.approx(calibration, rel=1e-9)
    assert scores.information == pytest.approx(informations)
    assert scores.weights == pytest.approx(products / products.sum(), rel=1e-9)


def test_the_equal_pool_averages_chances_and_not_quantiles():
    scores = score_experts([[[0, 1, 2]], [[8, 9, 10]]], [4], LEVELS)
    low = 0.05 / (0.45 + 0.05 / 9) - (0.05 / 9) / (0.45 + 0.05 / 9)
    assert scores.equal_pool.information == pytest.approx(information([-1, low, 5, 10 - low, 11]))
    assert scores.equal_pool.calibration == pytest.approx(chi_square_3_tail(2 * log(1 / 0.45)))


def test_a_log_background_is_a_uniform_one_on_the_logarithms():
    judgements, truths = random_panel(1)
    plain = score_experts(judgements, truths, LEVELS)
    judgements[:, :5], truths[:5] = np.exp(judgements[:, :5]), 1
    mixed = score_experts(judgements, truths, LEVELS, log=np.arange(12) < 5)
    assert mixed.weights == pytest.approx(plain.weights)
    assert mixed.pool == pytest.approx(plain.pool)


def test_missing_answers_set_the_power_of_everyones_test():
    judgements = np.tile([1.0, 5, 9], (3, 6, 1))
    judgements[1, 4:, 1] = judgements[2] = np.nan
    scores = score_experts(judgements, [3] * 6, LEVELS)
    assert scores.calibration[:2] == pytest.approx([chi_square_3_tail(8 * log(1 / 0.45))] * 2)
    assert np.isnan(scores.calibration[2]) and scores.weights == pytest.approx([0.5, 0.5, 0])
    assert scores.item_weights[:, -1].tolist() == [1, 0, 0]


@pytest.mark.parametrize("weighting", ["global", "item"])
def test_no_cutoff_beats_the_best(weighting):
    panel = (*random_panel(2), LEVELS)
    best = score_experts(*panel, weighting=weighting, cutoff="best")
    others = [score_experts(*panel, weighting=weighting, cutoff=c) for c in best.calibration]
    assert best.pool.combined == max(
        other.pool.combined for other in others if other.pool.calibration >= other.cutoff - 1e-12
    )
    assert best.pool.combined >= max(best.calibration * best.information) * (1 - 1e-9)
    assert ((best.weights > 0) == (best.calibration >= best.cutoff - 1e-12)).all()


@pytest.mark.parametrize(
    ("judgements", "options", "cause"),
    [
        ([[1, 2, 3]], {}, "shapes"),
        ([[[1, 1, 3]]], {}, "expert 1 on seed 1"),
        ([[[np.nan] * 3]], {}, "Nobody"),
        ([[[0, 2, 3]]], {"log": True}, "0 or less"),
        ([[[1, 2, 3]]], {"cutoff": 0.99}, "No expert reaches"),
        ([[[1, 2, 3]]], {"overshoot": 0}, "overshoot"),
    ],
)
def test_bad_input_is_named(judgements, options, cause):
    with pytest.raises(OgiveError, match=cause):
        score_experts(judgements, [2], LEVELS, **options)
