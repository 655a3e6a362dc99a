import pytest

import ogive
from ogive.core.elicitation.curves import outcome
from ogive.project.storage.archive import save_project


def test_a_range_and_a_mean_give_a_curve_that_is_narrowed_used_and_saved(app, tmp_path):
    app.click("Start from expert opinion")
    app.choose(app.tab.form.method, "moments")
    for text in ("0", "50", "14"):
        app.type(app.tab.stage.answer, text)
    curve = outcome(app.tab.chair.opinion).curve
    assert curve == ogive.elicit("maximum_entropy", low=0, high=50, mean=14)
    app.type(app.tab.form.fields["sd"], "30")
    assert "must be under 22.4" in app.message.text
    app.type(app.tab.form.fields["sd"], "20")
    assert "rises towards both limits" in app.message.text
    app.type(app.tab.form.fields["sd"], "6")
    app.click("Use")
    save_project(app.project, tmp_path / "a.ogive")
    saved = ogive.open_project(tmp_path / "a.ogive").inputs[0].distribution
    assert saved.family == "maximum_entropy" and saved.moments()[:2] == pytest.approx((14, 36))
