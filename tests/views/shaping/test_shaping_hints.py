"""The line under the Shape tab's plots."""

import ogive
from ogive.views.shaping.hints import hint


def test_the_hint_names_what_can_be_dragged():
    bezier = ogive.distribution("bezier", x=[0, 1, 2], z=[0, 0.5, 1])
    exponential = ogive.distribution("exponential", mean=1)
    assert "numbered point" in hint(bezier, has_handles=True)
    assert "marker" in hint(exponential, has_handles=True)
    assert hint(exponential, has_handles=False) == "Drag either curve anywhere."
