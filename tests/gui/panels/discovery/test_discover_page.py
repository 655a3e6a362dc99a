import event_logs as logs
from scenes import held


def test_a_log_opens_on_discover_and_is_corrected_made_and_undone(app, tmp_path):
    once = {(v.case, v.activity): v for v in logs.workshop(25) if v.activity != "Check"}
    path = tmp_path / "jobs.csv"
    path.write_text(logs.by_case(list(once.values())), encoding="utf-8")
    app.open(path)
    page, form = app.page, app.page.form
    assert app.workspace.place.page == "discover" and form.choices["classes"].value == "Type"

    app.choose(form.rows_are, "events")
    assert "Choose the column" in app.message.text and not page.make_button.isEnabled()
    app.choose(form.rows_are, "cases")
    app.choose(form.choices["classes"], "")
    app.choose(form.unit, "s")
    for choice in form.stages[1]:
        app.choose(choice, "")
    assert page.answer.lead == "1 input and the arrivals"

    steps = app.steps
    app.click("Make the inputs")
    assert app.workspace.place.page == "process" and app.steps == steps + 1
    assert app.project.names == ["Cut", "arrivals"] and app.project.input("Cut").unit == "s"
    app.trigger("undo")
    assert app.workspace.place.page == "discover"
    assert len(app.project.datasets) == 1 and not app.project.names


def test_a_user_who_moved_on_while_the_inputs_were_made_is_left_there(app):
    app.paste(logs.by_activity(logs.workshop(25)))
    with held(app):
        app.click("Make the inputs")
        app.trigger("start")
    assert app.project.inputs and app.workspace.place.page == "start"


def test_the_example_log_becomes_a_process_that_passes_its_check(app):
    app.click("A clinic’s event log")
    assert "3 at “Doctor”" in app.page.notes.text()
    app.click("Make the inputs")
    assert app.project.questions.alternatives[1] == {"servers at Doctor": 4}
    app.show_tab("Check against the log", app.page.bar)
    check = app.page.check_tab
    assert check.pane.view.gist.value == "The model agrees with the log"
    app.choose(check.station, "X-ray")
    assert check.pane.view.figures[1].title == "Wait at X-ray"


def test_copies_and_a_mistyped_date_are_pointed_out(app, tmp_path):
    rows = [
        f"c{n},Wash,2026-03-{2 + n // 20:02} {n % 20:02}:00,"
        f"2026-{4 if n == 7 else 3:02}-{2 + n // 20:02} {n % 20:02}:{10 + n * 7 % 31}"
        for n in range(120)
    ]
    dried = [
        f"c{n},Dry,2026-05-01 {n // 9:02}:00,2026-05-01 {n // 9:02}:{10 + n % 40}"
        for n in range(120)
    ]
    path = tmp_path / "log.csv"
    path.write_text("\n".join(["Case,Activity,Start,End", *rows, rows[3], *dried]))
    app.open(path)
    assert "Counted row 122 again" in app.page.notes.text()
    app.click("Make the inputs")
    assert "slips have changed “Wash”" in app.message.text
    app.click("Leave them out")
    assert 20 < app.project.input("Wash").distribution.moments().mean < 30
