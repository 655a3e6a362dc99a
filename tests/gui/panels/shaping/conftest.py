from functools import partial

import pytest

from ogive.project import edits


@pytest.fixture
def shaping(sketch):
    """Puts a curve in the Shape tab."""

    def show(curve):
        key = sketch.workspace.place.key
        change = partial(edits.set_distribution, key=key, distribution=curve, origin="Given")
        sketch.workspace.edit("set the curve", change)
        sketch.settle()
        return sketch

    return show
