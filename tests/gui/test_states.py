import pytest
from scenes import PANELS, cut_off, held


@pytest.mark.parametrize("panel", PANELS)
def test_every_state_fits_a_laptop_and_has_a_sentence(app, panel):
    states = []
    for state in panel(app):
        states.append(state)
        assert not cut_off(app.window), state
        assert app.window.size().toTuple() == (1366, 700), state
        assert app.message.text, state
        assert state != "failed" or app.message.level != "info"
    assert sorted(states) == ["busy", "empty", "failed", "finished"]


def test_a_busy_page_does_not_show_the_last_projects_picture(app):
    app.click("Air-conditioner")
    app.show_in_sidebar("Posterior")
    assert app.page.pane.view
    app.answer("Discard")
    app.trigger("new")
    app.click("Old Faithful")
    with held(app):
        app.show_in_sidebar("Posterior")
        assert app.page.pane.view is None
        assert app.page.pane.reason.text() == "Drawing the posterior…"
