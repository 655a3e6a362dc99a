from ogive.gui.widgets.dialogs import save_path


def test_a_pdf_gets_its_ending_and_replaces_nothing_unasked(app, tmp_path):
    def chosen(typed, *answers):
        app.answer(tmp_path / typed, *answers)
        path = save_path(app.window, "Write", "report.pdf", "PDF (*.pdf)")
        return path and path.name

    assert chosen("plan.PDF") == "plan.PDF"
    assert chosen("plan 1.2") == "plan 1.2.pdf"
    (tmp_path / "plan.txt.pdf").touch()
    assert chosen("plan.txt", "No") is None
    assert chosen("plan.txt", "Yes") == "plan.txt.pdf"
