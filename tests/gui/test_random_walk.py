import pytest
from walker import Walk

from ogive.gui import theme


# The walk types 1e308, whose square is rightly infinite.
@pytest.mark.filterwarnings("ignore:overflow encountered:RuntimeWarning")
def test_a_short_walk_meets_no_fault_and_nothing_stale(app, tmp_path):
    walk, colours = Walk(app, tmp_path, seed=1), theme.chosen()
    app.click("A queue")
    walk.take(150)
    theme.choose(colours)
    walk.close_while_busy()
    assert not walk.faults, walk.faults[0]
    assert not walk.stale, walk.stale[0]
