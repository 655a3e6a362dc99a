"""Masses, cut curves, truncated data and categories, as figures and as words."""

from dataclasses import replace

import numpy as np
import pytest
from members import DISTRIBUTIONS, EXTRA_ZEROS, HEAPED, OUTAGES, WAITS, family_of, pool
from scipy import stats

from ogive import distribution, fit
from ogive.core.data.categories import text_sample
from ogive.core.data.nature import Nature
from ogive.core.data.sample import make_sample
from ogive.project.elicitation.meeting import Meeting
from ogive.project.state import Input, Project
from ogive.views.fitting.diagnostics import difference_figure, probability_plots
from ogive.views.fitting.plot_pairs import overlay_of
from ogive.views.input.descriptions import curve_name, curve_sentence, parameter_text
from ogive.views.input.statistics import statistics
from ogive.views.plots.curves import PDF_TITLE, Curve, curve_figures
from ogive.views.plots.layers import Caption
from ogive.views.plots.unseen import noting_unseen
from ogive.views.report.inputs import input_blocks
from ogive.views.report.svg import figure_svg
from ogive.views.shaping.figures import editor_figures
from ogive.views.shaping.grips import grips
from ogive.views.shaping.settings import limit_settings, settings

HEAPED_DATA = make_sample(HEAPED.ppf((np.arange(2000) + 0.5) / 2000))
KINDS = distribution("categories", labels=["<b>", "walk-in"], probabilities=[0.25, 0.75])


def test_the_cdf_jumps_and_the_density_compares_with_the_other_values():
    cdf, pdf = curve_figures("x", [Curve(HEAPED)], HEAPED_DATA)
    line = cdf.layers[1]
    assert np.ptp(line.y[np.abs(line.x - 7.5) < 1e-9]) == pytest.approx(0.3)
    bars, density = pdf.layers[:2]
    assert bars.heights @ np.diff(bars.edges) == pytest.approx(0.6, abs=0.005)
    rest = stats.lognorm(0.4, 0, np.exp(2))
    assert density.y == pytest.approx(0.6 * rest.pdf(density.x), abs=5e-4)
    assert bars.heights.max() == pytest.approx(density.y.max(), rel=0.05)
    assert [c.text for c in pdf.layers if isinstance(c, Caption)] == ["10% at 1", "30% at 7.5"]
    assert "30% at 7.5" in figure_svg(pdf, 400, 240)


def test_a_true_curve_with_masses_lies_on_the_diagonals():
    half_a_rank = 0.5 / HEAPED_DATA.size
    for figure in probability_plots("x", [Curve(HEAPED)], HEAPED_DATA):
        assert figure.layers[1].x == pytest.approx(figure.layers[1].y, abs=half_a_rank)
    gaps = difference_figure("x", [Curve(HEAPED)], HEAPED_DATA).layers[1].y
    assert np.abs(gaps).max() < half_a_rank


def test_truncated_data_are_compared_with_the_curve_as_seen():
    seen = stats.truncnorm(0, np.inf, 3, 2)
    sample = make_sample(seen.ppf((np.arange(500) + 0.5) / 500))
    sample = replace(sample, nature=Nature(window=(3, None)))
    whole = distribution("normal", mean=3, sd=2)
    line = curve_figures("x", [Curve(whole)], sample)[0].layers[1]
    assert line.y == pytest.approx(seen.cdf(line.x), abs=1e-9)
    rows = {row.name: row for row in statistics(Input("1", "x", distribution=whole), sample)}
    assert float(rows["Worst mismatch"].curve) == pytest.approx(0.001)
    assert float(rows["Mean as seen"].curve) == pytest.approx(seen.mean(), abs=1e-3)
    assert float(rows["Sd as seen"].curve) == pytest.approx(seen.std(), abs=1e-3)
    assert float(rows["50% as seen"].curve) == pytest.approx(seen.median(), abs=1e-3)
    assert float(rows["Sd of all"].curve) == 2


@pytest.mark.parametrize(
    ("far", "title"), [([], PDF_TITLE), ([400, 900], f"{PDF_TITLE}, with 2 values out of view")]
)
def test_values_out_of_view_are_counted(far, title):
    sample = make_sample(np.append(np.linspace(1, 9, 300), far))
    assert noting_unseen(curve_figures("x", [], sample)[1], sample).title == title


def test_a_short_table_lists_its_chances():
    table = fit([1] * 10 + [2] * 30 + [4] * 60, "discrete").distribution
    assert parameter_text(table) == "10% at 1, 30% at 2, 60% at 4"


def test_categories_have_their_labels_and_no_mean():
    sample = text_sample(["walk-in", "<b>"])
    figure = curve_figures("kind", [Curve(KINDS)], sample)[1]
    assert figure.rows == KINDS.labels
    assert [bars.high.tolist() for bars in figure.layers[:2]] == [[50, 50], [25, 75]]
    assert "&lt;b&gt;" in figure_svg(figure, 400, 240)
    item = Input("1", "kind", distribution=KINDS)
    assert [row[:3] for row in statistics(item, sample)] == [
        ("Categories", "2", "2"),
        ("<b>", "25%", "50%"),
        ("walk-in", "75%", "50%"),
    ]
    assert curve_sentence(item) == "The likeliest category is “walk-in”, at 75%."


@pytest.mark.parametrize(
    ("curve", "text"),
    [
        (WAITS, "25% at 0; rest: gamma shape = 2, scale = 3"),
        (EXTRA_ZEROS, "60% extra zeros; rest: Poisson mean = 5"),
        (OUTAGES, "90% gamma (mean 4, sd 2) + 10% gamma (mean 18, sd 6)"),
        (distribution("normal", mean=3, sd=2).cut(0), "mean = 3, sd = 2; only from 0 up"),
        (KINDS, "75% “walk-in”, 25% “<b>”"),
    ],
)
def test_parameters_in_words(curve, text):
    assert parameter_text(curve) == text


def test_no_count_is_said_to_be_below_zero():
    sentence = curve_sentence(Input("1", "x", distribution=distribution("poisson", mean=0.2)))
    assert sentence == "The median is 0. At least 9 in 10 lie from 0 to 1."


def test_long_tables_stay_short():
    many = distribution(
        "categories", labels=list(map(str, range(200))), probabilities=[0.005] * 200
    )
    assert parameter_text(many).endswith("and 197 more")
    heaps = pool(*((0.02, x) for x in range(20)), (0.6, distribution("exponential", mean=9)))
    assert "34% at 17 other values" in parameter_text(heaps)


def test_experts_make_a_pool_and_data_a_mixture():
    item = Input("1", "x", distribution=OUTAGES)
    assert curve_name(item) == "mixture of two gammas"
    item = replace(item, meeting=Meeting(adopted="pool"))
    assert curve_name(item) == overlay_of(item, [], []).curves[0].label == "pool"
    assert next(input_blocks(Project(inputs=(item,)), item)).sentence.startswith("Pool: ")


@pytest.mark.parametrize(
    "curve", [*DISTRIBUTIONS, HEAPED.cut(2, 9), OUTAGES.cut(1, 20)], ids=family_of
)
def test_a_handle_or_a_field_left_where_it_is_leaves_the_curve(curve):
    pdf = editor_figures("x", curve, None, None, None, False)[1]
    found = [grip.moved_to(grip.x, grip.y) for side in grips(curve, pdf.y_range) for grip in side]
    groups = settings(curve) + limit_settings(curve)
    found += [setting.typed(setting.text) for group in groups for setting in group]
    x = curve.ppf([0.05, 0.3, 0.6, 0.95])
    for same in found:
        assert same.cdf(x) == pytest.approx(curve.cdf(x), abs=1e-4)
