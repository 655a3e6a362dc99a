import pytest


def test_from_four_questions_to_a_posterior_of_experts(app):
    app.click("Start from expert opinion")
    app.choose(app.tab.form.method, "idea")
    for text in ("10", "30", "20", "80%"):
        app.type(app.tab.stage.answer, text)
    assert app.tab.form.fields["confidence"].text() == "80"
    app.click("Add an expert")
    for text in ("20", "80", "40", "90"):
        app.type(app.tab.stage.answer, text)
    app.tab.chair.adopt("pool")
    second = app.project.inputs[0].distribution.components[1]
    assert second.ppf([0.05, 0.5, 0.95]) == pytest.approx([20, 40, 80], rel=1e-3)
    app.show_in_sidebar("Posterior")
    assert app.page.belief.kind.value == "experts"
    app.choose(app.page.belief.kind, "unknown")
    assert app.project.inputs[0].belief.kind == "unknown"
