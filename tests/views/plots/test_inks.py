from itertools import combinations

import numpy as np
import pytest

from ogive.gui.theme import DARK, LIGHT
from ogive.project.state import Arrivals, Input, Project
from ogive.views.plots.charts import ranked_bars
from ogive.views.plots.inks import input_inks
from ogive.views.plots.layers import Spans

# Machado, Oliveira and Fernandes (2009), at full severity.
EYES = {
    "usual": np.eye(3),
    "protan": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deutan": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritan": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def as_seen(colour, eye):
    """In CIELAB."""
    coded = np.array(list(bytes.fromhex(colour[1:]))) / 255
    light = np.where(coded < 0.04045, coded / 12.92, ((coded + 0.055) / 1.055) ** 2.4)
    x, y, z = np.cbrt(TO_XYZ @ np.clip(np.dot(eye, light), 0, 1) / TO_XYZ.sum(axis=1))
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=["light", "dark"])
def test_every_two_colours_differ_for_every_eye(theme):
    for name, eye in EYES.items():
        for pair in combinations(theme.series, 2):
            first, second = (as_seen(colour, eye) for colour in pair)
            assert np.linalg.norm(first - second) > 10, (name, pair)


def test_an_input_keeps_its_colour_whatever_its_rank():
    inputs = Input("1", "repair"), Input("2", "service")
    inks = input_inks(Project(inputs=inputs, arrivals=(Arrivals("3", "calls"),)))
    shares = {"repair": 5, "service": 50, "calls": 30, "dependence": 15}
    figure = ranked_bars("", "", shares, inks=inks)
    drawn = [layer.ink for layer in figure.layers if isinstance(layer, Spans)]
    assert figure.rows == ("service", "calls", "dependence", "repair")
    assert drawn == [1, 2, "guide", 0]
