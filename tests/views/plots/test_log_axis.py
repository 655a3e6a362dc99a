import numpy as np
import pytest
from scipy import stats

from ogive.core.data.sample import make_sample
from ogive.core.distributions.families.bezier import Bezier
from ogive.views.plots.curves import Curve, curve_figures, trace
from ogive.views.plots.layers import Figure
from ogive.views.plots.scales import plain_density, plotted_height
from ogive.views.plots.tails import allows_log, has_long_tail
from ogive.views.plots.ticks import plain_ticks, x_ticks
from ogive.views.plots.unseen import noting_unseen

LOSSES = np.random.default_rng(1).lognormal(8, 2, 4000)


def texts(ends, letters=70, **options):
    figure = Figure("", "", "", (), ends, (0, 1), **options)
    return [tick.text for tick in x_ticks(figure, ends, letters) if tick.text]


def test_only_a_long_positive_tail_calls_for_a_log_axis():
    waits = make_sample(np.random.default_rng(2).exponential(5, 4000))
    assert has_long_tail([], make_sample(LOSSES))
    assert allows_log([], waits)
    assert not has_long_tail([], waits)
    assert not allows_log([], make_sample(LOSSES - 100))


@pytest.mark.parametrize("values", [LOSSES, np.ceil(LOSSES / 100)])
def test_the_bars_on_a_log_axis_have_the_area_of_their_chance(values):
    bars = curve_figures("Loss", [], make_sample(values), log=True)[1].layers[0]
    shares = np.histogram(values, bars.edges)[0] / len(values)
    assert bars.heights * np.diff(np.log10(bars.edges)) == pytest.approx(shares, abs=1e-3)
    assert shares.sum() == pytest.approx(1)


def test_zeros_leave_a_long_tail_its_log_axis_and_are_counted_at_its_edge():
    sample = make_sample(np.append(LOSSES[:1000], np.zeros(3000)))
    assert has_long_tail([], sample)
    assert not has_long_tail([], make_sample(np.append(np.linspace(1, 9, 100), np.zeros(300))))
    density = noting_unseen(curve_figures("Loss", [], sample, log=True)[1], sample)
    bars, caption = density.layers
    assert bars.heights @ np.diff(np.log10(bars.edges)) == pytest.approx(0.25, abs=1e-3)
    assert "75% at 0" in caption.text
    assert "out of view" not in density.title
    assert 0 < density.x_range[0] < LOSSES[:1000].min()


def test_a_lognormal_density_is_plotted_as_the_normal_of_its_logarithm():
    x = np.geomspace(1, 1e4, 9)
    density = stats.lognorm(2, scale=100).pdf(x)
    heights = plotted_height(x, density, True)
    assert heights == pytest.approx(stats.norm(2, 2 / np.log(10)).pdf(np.log10(x)))
    assert plain_density(x[3], heights[3], True) == pytest.approx(density[3])


def test_a_bezier_is_traced_finely_all_along_a_log_axis():
    curve = Bezier((0, 1, 10, 1e5), (0, 0.5, 0.9, 1))
    x, _, heights = trace(curve, (0.01, 2e5), log=True)
    places, heights = np.log10(x[x > 0.01]), heights[x > 0.01]
    assert np.diff(places[:-1]).max() < 0.1
    assert np.trapezoid(heights, places) == pytest.approx(1 - curve.cdf([0.01])[0], abs=0.01)
    assert curve_figures("Loss", [Curve(curve)], None, log=True)[1].layers[0].filled


def test_ticks_read_as_people_write():
    assert texts((0, 2.1e7)) == ["0", "5M", "10M", "15M", "20M"]
    assert texts((0, 41000), 40) == ["0", "10,000", "20,000", "30,000", "40,000"]
    assert texts((50, 2e6), x_log=True) == ["100", "1,000", "10,000", "100,000", "1M"]
    assert [tick.text for tick in plain_ticks((0, 4.2e-7), 3)] == ["0", "2×10⁻⁷", "4×10⁻⁷"]


def test_a_week_reads_in_days_and_a_day_in_clock_times():
    assert texts((-3, 171), x_cycle="week") == ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"]
    assert texts((7.8, 16.2), 45, x_cycle="day") == ["8:00", "10:00", "12:00", "14:00", "16:00"]
    assert texts((23, 37), 45, x_cycle="week") == ["Tue 0:00", "Tue 6:00", "Tue 12:00"]
