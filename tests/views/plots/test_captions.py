import numpy as np

from ogive.views.plots.captions import Room, with_names
from ogive.views.plots.layers import Caption, Figure, Line
from ogive.views.plots.legends import SWATCH, legend_entries

X = np.linspace(0, 10, 201)


def humps(*centres):
    lines = [Line(X, np.exp(-((X - at) ** 2)), ink, f"No. {ink}") for ink, at in enumerate(centres)]
    return Figure("PDF", "x", "", tuple(lines), (0, 10), (0, 1.12), legend=True)


def test_a_caption_steps_aside_from_a_curve():
    figure = humps(3)
    caption = Room(figure.layers, (0, 10), (0, 1.12), False).near(2, 0.3, "30% at 2", "text")
    beneath = figure.layers[0].y[np.abs(X - caption.x) < 0.9]
    assert not beneath.min() < caption.y < beneath.max()
    assert abs(caption.x - 2) < 1.5


def test_a_caption_stays_by_its_point_even_where_a_curve_crosses_it():
    layers = humps(3, 4, 5).layers
    for x in np.linspace(1.5, 7, 12):
        caption = Room(layers, (0, 10), (0, 1.12), False).near(x, 0.3, "30% at 2", "text")
        assert abs(caption.x - x) < 1.2
        assert 0.3 <= caption.y < 0.4


def test_curves_are_named_over_their_own_humps_in_their_own_inks():
    names = [layer for layer in with_names(humps(2, 7)).layers if isinstance(layer, Caption)]
    assert [(name.text, name.ink, round(name.x)) for name in names] == [
        ("No. 0", 0, 2),
        ("No. 1", 1, 7),
    ]


def test_a_legend_shares_the_titles_line_then_wraps_then_counts_the_rest():
    def entries(count):
        return legend_entries(humps(*range(count)), 300, 30, lambda text: 7 * len(text))

    assert [entry.row for entry in entries(2)] == [0, 0]
    assert [entry.row for entry in entries(6)] == [1, 1, 1, 1, 2, 2]
    assert all(entry.left + SWATCH + 7 * len(entry.text) <= 300 for entry in entries(12))
    assert entries(40)[-1].text == f"and {40 - len(entries(40)) + 1} more"
