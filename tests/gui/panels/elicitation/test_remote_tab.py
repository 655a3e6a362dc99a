from remote_workshop import answer_file, expert_of, workshop

from ogive.gui.document import Place


def test_forms_go_out_and_a_folder_of_answers_is_one_undo_step(app, tmp_path):
    workspace, project = app.window.workspace, workshop()
    workspace.document.load(project, None)
    workspace.go(Place("workshop", tab="forms"))
    app.settle()
    app.answer(tmp_path)
    app.click("Write the forms")
    folder = tmp_path / "Forms for round 1"
    assert len(list(folder.iterdir())) == 4 and "2 experts" in app.message.text
    answer_file(folder / "ann.json", project, "Ann")
    answer_file(folder / "bo.json", project, "Bo", median=10)
    app.answer(folder)
    app.click("Import a folder")
    tab = app.page.tab
    assert expert_of(app.project, "Repair time", "Ann").opinion.given["0.5"] == 30
    assert "2 answers taken" in app.message.text and "Bo (Repair time)" in app.message.text
    assert "must be below the median" in tab.report.item(0, 5).text()
    app.trigger("undo")
    assert app.project == project and not tab.report.isVisible()
