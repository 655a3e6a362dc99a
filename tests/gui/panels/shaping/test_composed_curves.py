"""Masses, humps, limits and categories under the mouse and the keyboard."""

import pytest
from members import EXTRA_ZEROS, HEAPED, OUTAGES, WAITS
from scipy import stats

from ogive import distribution


def test_a_stem_changes_only_its_chance_and_is_one_undo_step(shaping):
    app = shaping(WAITS)
    steps, start = app.steps, app.tab.pdf.handle_pixel(len(app.tab.pdf.handles) - 1)
    app.drag(app.tab.pdf, "", 3, -40)
    assert list(app.curve.masses) == [0] and app.curve.masses[0] > 0.3
    assert app.curve.rest == WAITS.rest and app.steps == steps + 1
    app.trigger("undo")
    assert app.curve == WAITS
    assert app.tab.pdf.handle_pixel(len(app.tab.pdf.handles) - 1).x() == start.x()


def test_a_jump_moves_its_mass(shaping):
    app = shaping(HEAPED)
    app.drag(app.tab.cdf, "at 7.5", 30, 5)
    (_, first), (place, second) = app.curve.masses.items()
    assert place > 8 and (first, second) == pytest.approx((0.1, 0.3))


def test_extra_zeros_stay_at_zero_and_never_take_everything(shaping):
    app = shaping(EXTRA_ZEROS)
    app.drag(app.tab.pdf, "extra", 20, -2000)
    assert app.curve.discrete and app.curve.masses == pytest.approx({0: 0.999})


def test_a_hump_has_a_mean_a_spread_and_a_share(shaping):
    app = shaping(OUTAGES)
    app.drag(app.tab.pdf, "mean 2", 20, 4)
    moved = app.curve.parts[1][0].moments()
    assert moved.mean > 19 and moved.sd == pytest.approx(6)
    app.drag(app.tab.pdf, "spread 2", -15)
    narrowed = app.curve.parts[1][0].moments()
    assert narrowed.sd < 5.5 and narrowed.mean == pytest.approx(moved.mean)
    app.drag(app.tab.cdf, "share 1", 0, 40)
    assert app.curve.parts[0][1] < 0.85 and app.curve.parts[0][0] == OUTAGES.parts[0][0]
    app.type(app.tab.parameters.fields["share 2"], "25")
    assert [share for _, share in app.curve.parts] == pytest.approx([0.75, 0.25])


def test_a_curve_is_cut_dragged_and_made_whole(shaping):
    whole = distribution("normal", mean=3, sd=2)
    app = shaping(whole)
    app.click("Limits")
    app.type(app.tab.limits.fields["low cut"], "1")
    assert app.curve.cdf(4) == pytest.approx(stats.truncnorm(-1, 99, 3, 2).cdf(4))
    app.drag(app.tab.pdf, "low cut", 25)
    assert app.curve.low > 1.2 and app.curve.curve == whole
    app.type(app.tab.limits.fields["high cut"], "0")
    assert "must be below the high" in app.message.text
    app.type(app.tab.limits.fields["low cut"], "")
    assert app.curve == whole


def test_a_refused_chance_is_explained_and_none_removes_the_mass(shaping):
    app = shaping(WAITS)
    app.type(app.tab.parameters.fields["chance 1"], "120%")
    assert "below 100%" in app.message.text and app.curve == WAITS
    app.type(app.tab.parameters.fields["chance 1"], "0")
    assert app.curve == WAITS.rest


def test_a_category_is_dragged_and_the_others_keep_their_proportions(shaping):
    app = shaping(distribution("categories", labels=list("abc"), probabilities=[0.5, 0.3, 0.2]))
    app.drag(app.tab.pdf, "", -40)
    first, second, third = app.curve.probabilities
    assert first < 0.47 and second / third == pytest.approx(1.5)


@pytest.mark.parametrize("family", ["gumbel", "gev"])
def test_curves_of_maxima_have_the_usual_markers(shaping, family):
    app = shaping(WAITS.rest)
    app.choose(app.tab.family.choice, family)
    label = app.tab.cdf.handles[-1].label
    level, before = float(label[:-1]) / 100, app.curve
    app.drag(app.tab.cdf, label, 20)
    assert app.curve.family == family and app.curve.ppf(level) > before.ppf(level) + 0.3


def test_conversion_keeps_the_masses_and_a_bezier_beside_them_can_be_pulled(shaping):
    app = shaping(HEAPED)
    app.choose(app.tab.family.choice, "gamma")
    assert app.curve.rest.family == "gamma" and app.curve.masses == pytest.approx(HEAPED.masses)
    app.click("Make it free-form")
    before = app.curve.rest
    app.drag(app.tab.cdf, str(len(before.x) - 1), 15)
    assert app.curve.rest.support[1] > before.support[1]
    app.click("Points and limits")
    app.click("Add a point")
    assert len(app.curve.rest.x) == len(before.x) + 1
    assert app.curve.masses == pytest.approx(HEAPED.masses)
