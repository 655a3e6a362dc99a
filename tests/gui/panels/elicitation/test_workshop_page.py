from PySide6.QtTest import QTest

import ogive


def answer(app, row, column, *texts):
    app.click_cell(app.page.agenda.grid, row, column)
    for text in texts:
        app.type(app.tab.stage.answer, str(text))


def test_two_experts_over_two_rounds_with_nothing_shown_too_soon(app, tmp_path):
    app.click("Start from expert opinion")
    app.show_in_sidebar("Workshop")
    agenda = app.page.agenda
    for name in ("Ann", "Bo", "Cy"):
        app.type(agenda.experts.newcomer, name)
    app.type(agenda.form.name, "repair time")
    QTest.keyClicks(agenda.form.definition, "From call to restart")
    app.choose(agenda.method, "three_point")
    app.click("Add a quantity")
    app.type(agenda.form.truth, "987")
    assert "987" not in agenda.form.truth.displayText()
    for column, high in ((2, 10), (3, 20), (4, 30)):
        answer(app, 0, column, 0, high, high / 2)
        assert app.tab.room.definition.text() == "From call to restart"
        app.click("Agenda")

    app.click_cell(agenda.experts.names, 2)
    app.answer("Yes")
    app.click("Remove")
    assert app.project.workshop.panel == ("Ann", "Bo")
    app.click("Close round 1")
    answer(app, 0, 2)
    app.click("Confirm them")
    tab = app.tab
    app.type(tab.form.name, "Anna")
    assert app.project.inputs[1].meeting.experts[0].name == "Anna"

    app.click("Present")
    app.workspace.document.history.undo()  # which returns to her page
    assert tab.chair.expert is None and tab.presentation.expert_button.isHidden()
    assert not any(layer.label for layer in tab.stage.cdf.figure.layers)
    app.click("Reveal")
    app.click("Letters for names")
    app.type(tab.room.threshold, "10")
    assert "Pool" not in tab.room.finding.text()
    assert "pool" not in [layer.label for layer in tab.stage.cdf.figure.layers]
    app.click("Show the pool")
    assert [layer.label for layer in tab.stage.cdf.figure.layers] == [
        "Expert A",
        "Expert B",
        "pool",
    ]
    assert tab.room.finding.text().endswith("Expert B (unconfirmed) 50% and Pool 25%.")
    app.choose(tab.room.view, "rounds")
    assert "Expert A stood firm; Expert B did not confirm" in tab.room.finding.text()
    app.click("Next expert")
    assert tab.stage.question.text().startswith("Expert A")
    app.click("Next quantity")
    assert app.workspace.input.meeting.truth == 987 and tab.chair.expert is None
    tab.presentation.close()

    app.trigger("elicit")
    assert app.workspace.place.page == "workshop"
    app.answer(tmp_path / "w.ogive")
    app.trigger("save")
    saved = ogive.open_project(tmp_path / "w.ogive")
    assert (saved.inputs, saved.workshop) == (app.project.inputs, app.project.workshop)
