from scored_workshop import change_meeting, workshop


def test_weighing_the_experts_and_saving_the_record(app, tmp_path):
    before = workshop(targets=1, seeds=2)
    app.workspace.document.load(before, None)
    app.show_in_sidebar("Workshop")
    app.show_tab("Weights", app.page.tabs)
    tab = app.page.tab
    assert "only 2 seed questions" in tab.cautions.text()
    app.choose(tab.scheme, "item cut")
    app.click("Use these weights")
    assert app.project.workshop.weighting == "item" and "has these weights" in app.message.text
    app.trigger("undo")
    assert app.project == before
    app.trigger("redo")

    app.answer("Choose a file…", tmp_path / "record.pdf")
    app.click("Save the record…")
    assert (tmp_path / "record.pdf").read_bytes().startswith(b"%PDF")
    key = before.inputs[-1].id
    app.workspace.edit("correct a seed", lambda project: change_meeting(project, key, truth=1e3))
    app.settle()
    assert "out of date" in app.message.text
