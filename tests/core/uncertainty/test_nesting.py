import numpy as np
import pytest

from ogive import OgiveError, posterior
from ogive.core.dependence.partials import to_partials
from ogive.core.progress import no_progress
from ogive.core.simulation.simulator import Simulator
from ogive.core.uncertainty import designs
from ogive.core.uncertainty.analysis import analysed
from ogive.core.uncertainty.conditional import GivenMarginals
from ogive.core.uncertainty.conduct import conduct
from ogive.core.uncertainty.nesting import with_nested_dependence
from ogive.core.uncertainty.records import Design

RNG = np.random.default_rng
BASE = np.array([[1, 0.5, 0.3], [0.5, 1, 0.7], [0.3, 0.7, 1]])
ROWS = RNG(1).multivariate_normal(np.zeros(3), BASE, 200)


def nested(known, design):
    begun = designs.begun(design, known, {}, 1, plug_in=False)
    return begun, with_nested_dependence(known, design, begun.picks[1:], {}, 1, no_progress)


def test_each_level_has_its_own_count_and_each_pair_its_own_component():
    known = posterior(dict(zip("abc", ROWS.T, strict=True)), "normal", coupling="two_stage")
    design = Design("nested", inner=2, levels=(40, 2, 2, 3, 2))

    def model(inputs, rng):
        base = inputs.world.base(inputs.world.posterior.groups[0])
        return inputs.distributions["a"].mean + 2 * base[0, 2] + rng.normal(0, 0.05)

    begun, given = nested(known, design)
    assert len(begun.scenarios) == 40 * 2 * 2 * 3 * 2 * 2 * 2
    runs = conduct(begun, design, given, Simulator(given, model), 1)
    (found,) = analysed(runs, design, given)
    parts, pair = found.components, 4 * (1 - np.corrcoef(ROWS.T)[0, 2] ** 2) ** 2 / 200
    assert parts["a"] == pytest.approx(ROWS[:, 0].var() / 200, rel=0.5)
    assert parts["correlation of a and c"] == pytest.approx(pair, rel=0.15)
    assert parts["stochastic"] == pytest.approx(0.0025, rel=0.1)
    for name in ("b", "c", "correlation of a and b", "partial correlation of b and c"):
        assert abs(parts[name]) < 0.1 * pair


def test_splitting_by_pair_keeps_the_pairs_joint_posterior():
    known = posterior(dict(zip("abc", ROWS.T, strict=True)), sampler="ranks")
    _, given = nested(known, Design("nested", inner=2, levels=(3, 3, 3, 20, 2)))
    before, after = (
        np.array([to_partials(each, "C")[np.triu_indices(3, 1)] for each in matrices])
        for matrices in (known.correlations, given.groups[0].correlations)
    )
    assert np.corrcoef(before.T)[0, 1] > 0.4
    assert np.corrcoef(after.T) == pytest.approx(np.corrcoef(before.T), abs=0.1)
    assert after.mean(axis=0) == pytest.approx(before.mean(axis=0), abs=0.01)
    assert after.std(axis=0) == pytest.approx(before.std(axis=0), rel=0.1)


def test_dependence_is_drawn_given_the_marginals():
    rows = ROWS[:20, :2]
    known = posterior({"a": rows[:, 0], "b": rows[:, 1]}, "normal", coupling="two_stage")
    redraw, means = GivenMarginals.of(known, known.groups[0], rows), known.parameters
    found = []
    for other in (np.argmax(means["b"]["mean"]), np.argmin(means["b"]["mean"])):
        one = np.argmax(means["a"]["mean"])
        picks = {"a": np.full(2000, one), "b": np.full(2000, other)}
        found.append(np.median(redraw(picks, 2000, RNG(1), no_progress)[:, 0, 1]))
        a, b = (rows - [means["a"]["mean"][one], means["b"]["mean"][other]]).T
        assert found[-1] == pytest.approx(a @ b / np.sqrt(a @ a * (b @ b)), abs=0.03)
    assert found[0] > found[1] + 0.3


@pytest.mark.parametrize(("levels", "cause"), [((9, 1), "at least 2"), ((100,), "fewer versions")])
def test_impossible_levels_are_refused(levels, cause):
    known = posterior({"a": ROWS[:, 0], "b": ROWS[:, 1]}, "normal", 20)
    with pytest.raises(OgiveError, match=cause):
        designs.begun(Design("nested", inner=3, levels=levels), known, {}, 1)
