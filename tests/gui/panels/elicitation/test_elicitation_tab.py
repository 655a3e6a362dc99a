import numpy as np
import pytest
from driver import LEFT
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLineEdit
from scenes import held

import ogive
from ogive.core.elicitation.curves import outcome


@pytest.fixture
def meeting(app):
    app.click("Start from expert opinion")
    app.type(app.tab.identity.name, "repair time")
    app.type(app.tab.identity.unit, "min")
    app.type(app.tab.noun, "job")
    return app


def answer(app, *texts):
    for text in texts:
        app.type(app.tab.stage.answer, str(text))


def import_sheet(app, path):
    app.show_tab("Group", app.tab.people)
    app.answer(path)
    app.click("Import")


def curve(app):
    return outcome(app.tab.chair.opinion).curve


def labels(plot):
    return [layer.label for layer in plot.figure.layers if layer.label]


def bet(app, x, height=8):
    board = app.tab.stage.board
    QTest.mouseClick(board.viewport(), LEFT, pos=board.axes.pixel(x, height).toPoint())
    app.settle()


def test_three_experts_from_the_first_question_to_an_adopted_input(meeting, tmp_path):
    app, tab = meeting, meeting.tab
    app.type(tab.form.name, "Ann")
    assert (
        tab.stage.question.text() == "Ann: What is the least that repair time could plausibly be?"
    )
    answer(app, 0, 100, 30, 25, "35,5")
    ann = ogive.elicit("auto", low=0, high=100, quantiles={0.25: 25, 0.5: 30, 0.75: 35.5})
    assert curve(app) == ann
    assert f"1 job in 20 is over {ann.ppf(0.95):.3g} min" in tab.stage.question.text()
    QTest.keyClicks(tab.form.rationale, "Parts are at hand")

    app.click("Add an expert")
    app.type(tab.form.name, "Bo")
    assert not tab.stage.cdf.figure.layers  # Ann's curve is hidden from Bo
    app.choose(tab.form.method, "three_point")
    answer(app, 10, 90, 25)
    app.drag(tab.stage.pdf, "mode", 30)
    bo = curve(app)
    assert bo.peak() > 28 and bo.support == (10, 90)

    app.click("Add an expert")
    app.type(tab.form.name, "Cy")
    app.choose(tab.form.method, "roulette")
    answer(app, 0, 100)
    for x in (25, 35, 35, 45, 45, 45, 55, 65):
        bet(app, x)
    cy = curve(app)

    app.show_tab("Group", tab.people)
    assert not labels(tab.stage.cdf) and not tab.overview.use_button.isEnabled()
    assert "35.5" not in [
        tab.overview.record.item(r, 4).text() for r in range(tab.overview.record.rowCount())
    ]
    app.click("Reveal")
    app.click("Show the pool")
    assert labels(tab.stage.cdf) == ["Ann", "Bo", "Cy", "pool"]
    app.type_in_cell(tab.overview.experts, 0, 1, "2")
    app.click("Use the pool")
    x = np.linspace(0, 100, 21)
    assert app.curve.cdf(x) == pytest.approx((2 * ann.cdf(x) + bo.cdf(x) + cy.cdf(x)) / 4)

    app.answer(tmp_path / "m.ogive")
    app.trigger("save")
    saved = ogive.open_project(tmp_path / "m.ogive").input("repair time")
    assert saved == app.workspace.input
    lines = [(r.expert, r.subject, r.before, r.after) for r in saved.meeting.record]
    assert ("Bo", "most likely value", "25", f"{bo.peak():.6g}") in lines
    assert ("Cy", "chips", "", "0 0 1 2 3 1 1 0 0 0") in lines
    assert lines[-1][3] == saved.origin == "The pooled opinions of Ann, Bo and Cy"
    assert saved.meeting.experts[0].rationale == "Parts are at hand"


def test_a_workshop_is_led_from_one_step_to_the_next(app, tmp_path):
    def say(*lines):
        for line in lines:
            QTest.keyClicks(app.window.focusWidget(), f"{line}\r")
            app.settle()

    app.click("Start from expert opinion")
    tab, kinds = app.tab, (QAbstractButton, QLineEdit, QComboBox)
    assert sum(each.isVisible() for kind in kinds for each in tab.findChildren(kind)) <= 7
    say("repair time", "min", 0)
    QTest.keyClicks(tab.stage.answer, "100")
    app.click("Next")  # which enters the answer, and passes over nothing
    say(30, 20, 45)
    assert tab.chair.opinion.given == {"low": 0, "high": 100, "0.5": 30, "0.25": 20, "0.75": 45}
    app.click("Add an expert")
    say("Bo", 5, 90, 40, 30, 55, "")
    app.click("Reveal")
    app.click("Use the pooled curve")
    assert tab.room.plot.figure.rows == ("Expert 1", "Bo", "Pool")
    assert app.workspace.input.axis_label == "repair time (min)"

    app.click("Add a quantity")
    say("rework")
    app.choose(app.page.agenda.form.scale, "probability")
    app.click_cell(app.page.agenda.grid, 1, 2)
    say("15%", "10 %", 0.2, "", 0.3, 0.2, 0.4, "")
    assert tab.chair.meeting.experts[0].opinion.given == {"0.5": 0.15, "0.25": 0.1, "0.75": 0.2}
    app.click("Reveal")
    app.click("Use the pooled curve")
    assert app.workspace.input.belief.kind == "unknown"
    app.answer("Choose a file…", tmp_path / "record.pdf")
    app.click("Save the record…")
    assert (tmp_path / "record.pdf").read_bytes().startswith(b"%PDF")


def test_a_contradiction_is_named_kept_and_mended(meeting):
    answer(meeting, 0, 100, 30, 40)
    assert "25% point (40) must be below the median (30)" in meeting.message.text
    assert meeting.tab.form.fields["0.25"].text() == meeting.tab.stage.answer.text() == "40"
    meeting.click("Make it 29")
    answer(meeting, 45)
    assert curve(meeting)


def test_the_three_point_curves_are_compared(meeting):
    meeting.choose(meeting.tab.form.method, "three_point")
    answer(meeting, 0, 50, 10)
    table = meeting.tab.playback.families
    assert labels(meeting.tab.stage.cdf) == ["beta", "PERT beta", "triangular"]
    assert [table.item(row, 1).text() for row in range(3)] == ["14.7", "15", "20"]
    tails = [float(table.item(row, 4).text().rstrip("%")) for row in range(3)]
    assert tails[2] > 3 * tails[0]


@pytest.mark.parametrize(("family", "spread"), [(0, "sd"), (1, "95% width")])
def test_two_judgements_are_held_while_the_rest_follow(meeting, family, spread):
    tab = meeting.tab
    meeting.choose(tab.form.method, "pair")
    meeting.click_cell(tab.playback.families, family)
    answer(meeting, 0, 100, 20, 50)
    before = curve(meeting)
    meeting.drag(tab.stage.pdf, spread, -12)
    assert curve(meeting).peak() == pytest.approx(20)
    assert curve(meeting).moments().sd < before.moments().sd
    assert float(tab.form.fields["mean"].text()) == pytest.approx(
        curve(meeting).moments().mean, rel=1e-3
    )
    QTest.mouseClick(tab.form.holds["0.9"], LEFT, pos=tab.form.holds["0.9"].rect().center())
    meeting.settle()
    assert "0.9" in tab.chair.opinion.held


def test_a_drag_stops_at_the_feasible_range_that_is_shown(meeting):
    tab = meeting.tab
    meeting.choose(tab.form.method, "pair")
    answer(meeting, 0, 100, 20, 50)
    meeting.type(tab.form.fields["sd"], "15")
    meeting.drag(tab.stage.pdf, "sd", 300)
    assert 28 < curve(meeting).moments().sd < 100 / 12**0.5
    assert "feasible range" in labels(tab.stage.pdf)
    assert "and 28.9" in meeting.message.text


def test_two_solutions_are_both_shown(meeting):
    tab = meeting.tab
    meeting.choose(tab.form.method, "pair")
    meeting.type(tab.form.levels, "25 50")
    answer(meeting, 0, 100, 20)
    meeting.type(tab.form.fields["0.25"], "18")
    assert labels(tab.stage.cdf)[:2] == ["chosen", "also fits"]
    narrow = curve(meeting)
    meeting.click("Take the other")
    assert curve(meeting).moments().sd > narrow.moments().sd


def test_crowded_chips_and_the_keyboard(meeting):
    board = meeting.tab.stage.board
    meeting.choose(meeting.tab.form.method, "roulette")
    answer(meeting, 0, 100)
    for key in (Qt.Key.Key_Right,) * 4 + (Qt.Key.Key_Up,) * 3:
        QTest.keyClick(board, key)
    bet(meeting, 45, height=0.5)
    assert meeting.tab.chair.opinion.chips[4] == 2
    meeting.click("Use narrower bins")
    assert meeting.tab.chair.opinion.given == {"low": 30, "high": 60}


def test_limits_may_be_passed_over_and_one_click_opens_the_editor(meeting):
    answer(meeting, 0)
    meeting.click("Next")
    answer(meeting, 30, 20, 50)
    meeting.click("Other curves")
    meeting.click_cell(meeting.tab.playback.families, 1)
    assert "needs both a minimum and a maximum" in meeting.message.text
    meeting.click_cell(meeting.tab.playback.families, 4)
    lognormal = curve(meeting)
    meeting.click("Reshape by hand")
    assert (meeting.workspace.place.tab, meeting.curve.family) == ("shape", "bezier")
    assert meeting.curve.cdf(30) == pytest.approx(lognormal.cdf(30), abs=0.003)


def test_an_adopted_curve_is_marked_when_the_judgements_move_on(meeting):
    answer(meeting, 0, 100, 30, 20, 50)
    meeting.click("Use this curve")
    meeting.type(meeting.tab.form.fields["0.75"], "60")
    assert "judgements have changed" in meeting.message.text
    meeting.click("Update the input")
    assert meeting.curve == curve(meeting)


def test_import_then_a_consensus(meeting, tmp_path):
    (tmp_path / "j.csv").write_text(
        "Expert;Min (min);Max;Most likely;25%;Median;P75;Weight;Notes;Age\n"
        "Ann;0;100;;25;30;35,5;2;Seen it often;41\nBo;5;120;40;;;;1;;52\n"
    )
    import_sheet(meeting, tmp_path / "j.csv")
    ann, bo = meeting.tab.chair.meeting.experts
    assert (ann.opinion.method, ann.opinion.given["0.75"], ann.weight, ann.rationale) == (
        "quartiles",
        35.5,
        2,
        "Seen it often",
    )
    assert outcome(bo.opinion).curve == ogive.elicit("beta", low=5, mode=40, high=120)
    assert "not understood: Age" in meeting.message.text
    meeting.click("Reveal")
    meeting.click("Agree a consensus")
    answer(meeting, 35, 27, 45)
    meeting.click("Use this curve")
    assert meeting.curve == ogive.elicit(
        "auto", low=0, high=120, quantiles={0.25: 27, 0.5: 35, 0.75: 45}
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("a;b\n1;2\n", "No judgements"),
        ("expert,min,max,mode\nA,1,9,3\nB,1,lots,4\nC,1,9,3\n", "Row 3"),
        ("expert,min\nA,1\nA,2\n", "more than one row"),
    ],
)
def test_a_bad_sheet_is_explained(meeting, tmp_path, content, cause):
    (tmp_path / "j.csv").write_text(content)
    import_sheet(meeting, tmp_path / "j.csv")
    assert cause in meeting.message.text


def test_presentation_shows_the_stage_alone_in_large_type(meeting):
    tab, usual = meeting.tab, meeting.tab.stage.answer.font().pointSize()
    meeting.click("Present")
    assert tab.presentation.isFullScreen() and tab.stage.window() is tab.presentation
    assert tab.stage.answer.font().pointSize() > 1.4 * usual
    answer(meeting, 9, 3)
    assert "must be above the minimum" in tab.presentation.message_bar.message.text
    QTest.keyClick(tab.stage.answer, Qt.Key.Key_Escape)
    meeting.settle()
    assert tab.presentation is None and tab.stage.window() is meeting.window
    assert tab.stage.answer.font().pointSize() == usual


def test_data_lie_behind_the_curve(geyser):
    geyser.show_tab("Elicit")
    answer(geyser, 1, 6, 4, 2, 4.5)
    assert labels(geyser.tab.stage.cdf) == ["data"]
    assert geyser.curve.family == "bezier"  # until a curve is adopted


def test_a_minimum_passed_over_is_not_asked_again_and_a_family_that_fits_is_offered(meeting):
    meeting.click("Next")
    answer(meeting, 100)
    assert meeting.tab.chair.question == "0.5" and "limits come first" not in meeting.message.text
    answer(meeting, 60, 45, 70)
    meeting.click("Other curves")
    meeting.click_cell(meeting.tab.playback.families, 1)
    meeting.click("Use the closest curve")
    assert curve(meeting).support == (0, 100)


def test_the_empty_board_says_how_to_place_a_chip(meeting):
    meeting.choose(meeting.tab.form.method, "roulette")
    answer(meeting, 0, 100)
    assert "add a chip" in meeting.message.text


def test_a_withdrawn_answer_stays_hidden_in_the_record(meeting):
    answer(meeting, 17, 100)
    meeting.type(meeting.tab.form.fields["low"], "")
    meeting.click("Add an expert")
    meeting.show_tab("Group", meeting.tab.people)
    record = meeting.tab.overview.record
    assert "17" not in [record.item(row, 3).text() for row in range(record.rowCount())]


def test_a_newcomer_is_not_taken_for_the_removed_expert_whose_curve_was_used(meeting):
    meeting.click("Add an expert")
    answer(meeting, 0, 100, 30, 20, 50)
    meeting.click("Use this curve")
    meeting.click("Remove")
    meeting.click("Add an expert")
    answer(meeting, 0, 10, 3, 2, 5)
    assert "have changed" not in meeting.message.text


def test_an_import_loses_nothing_in_silence(meeting, tmp_path):
    meeting.type(meeting.tab.form.name, "Ann")
    meeting.click("Add an expert")
    meeting.type(meeting.tab.form.name, "Bo")
    QTest.keyClicks(meeting.tab.form.rationale, "Seen it")
    (tmp_path / "j.csv").write_text("expert,min,max,mode,q1,median,q3\nBo,0,9,3,2,4,6\n")
    import_sheet(meeting, tmp_path / "j.csv")
    experts = meeting.tab.chair.meeting.experts
    assert [(e.name, e.rationale) for e in experts] == [("Ann", ""), ("Bo", "Seen it")]
    assert "not used by an expert’s method: most likely value" in meeting.message.text


def test_long_names_leave_the_group_in_reach(meeting):
    for index in range(7):
        meeting.click("Add an expert")
        meeting.type(meeting.tab.form.name, f"Dr Alexandra Konstantinopoulos {index}")
    people = meeting.tab.people
    assert people.rect().contains(people.tabRect(8).center())


def test_a_chip_does_not_wait_for_the_smooth_bezier(meeting):
    meeting.choose(meeting.tab.form.method, "roulette")
    answer(meeting, 0, 101)  # an opinion that no other test has had fitted
    for x in (25, 35, 35):
        bet(meeting, x)
    table = meeting.tab.playback.families
    with held(meeting):
        meeting.tab.stage.board.bet.emit(4, 1)
        assert table.item(0, 1).text()[0].isdigit() and table.item(7, 1).text() == "…"
    assert table.item(7, 4).text() == "none"


def test_a_smooth_bezier_in_use_is_fitted_in_the_background(meeting):
    answer(meeting, 0, 100, 31, 24, 37)
    meeting.click_cell(meeting.tab.playback.families, 7)
    with held(meeting):
        meeting.tab.chair.answer("0.75", "38")
        assert "the beta that guides it is shown" in meeting.message.text
        assert not meeting.tab.playback.use_button.isEnabled()
    meeting.click("Use this curve")
    assert meeting.curve.family == "bezier" and meeting.curve.cdf(38) == pytest.approx(0.75)


def test_an_answer_too_large_to_plot_is_refused(meeting):
    answer(meeting, "1e308")
    assert "too large" in meeting.message.text and not meeting.tab.chair.opinion.given


def test_someone_who_joins_after_the_reveal_answers_before_seeing_the_others(meeting):
    answer(meeting, 0, 100, 30, 20, 45)
    meeting.show_tab("Group", meeting.tab.people)
    meeting.click("Reveal")
    meeting.click("Add an expert")
    answer(meeting, 0, 90, 50, 40)
    assert "Expert 1" not in labels(meeting.tab.stage.cdf)
    answer(meeting, 60)
    assert "Expert 1" in labels(meeting.tab.stage.cdf)


def test_a_contradictory_answer_is_replaced_by_typing_again(meeting):
    meeting.choose(meeting.tab.form.method, "three_point")
    answer(meeting, 1, 12, 20)
    assert "must be at most the maximum (12)" in meeting.message.text
    QTest.keyClicks(meeting.window.focusWidget(), "4\r")
    assert meeting.tab.chair.opinion.given["mode"] == 4


def test_the_offered_mend_settles_the_contradiction(meeting):
    answer(meeting, 1, 12, 4, 65)
    assert "must be below the median (4)" in meeting.message.text
    meeting.click("Make it")
    assert meeting.message.level == "info"


def test_presenting_twice_leaves_no_second_window(meeting):
    meeting.click("Present")
    first = meeting.tab.presentation
    meeting.click("Present")
    assert meeting.tab.presentation is first
    first.close()
    assert meeting.tab.stage.window() is meeting.window


def test_the_room_can_see_the_reveal(meeting):
    answer(meeting, 0, 100, 30, 20, 45)
    meeting.click("Present")
    room = meeting.tab.presentation
    assert room.reveal_button.isHidden()
    meeting.click("Next expert")
    room.reveal_button.click()
    assert meeting.tab.room.plot.figure.rows == ("Expert 1",) and room.reveal_button.isHidden()
    room.close()


def test_the_table_of_families_follows_a_drag(meeting):
    tab = meeting.tab
    meeting.choose(tab.form.method, "three_point")
    answer(meeting, 10, 90, 20)
    meeting.click("Other curves")
    table = tab.playback.families
    row = [table.item(index, 0).text().lower() for index in range(table.rowCount())]
    cell = table.item(next(i for i, name in enumerate(row) if name.startswith("triang")), 1)
    start = meeting.grab(tab.stage.pdf, "mode")
    for right in (30, 60):
        meeting.move(tab.stage.pdf, start + QPoint(right, 0))
    mode = dict(tab.chair.opinion.answers)["mode"]
    assert mode > 25
    meeting.wait_until(lambda: abs(float(cell.text()) - (100 + mode) / 3) < 0.06, seconds=10)
    assert tab.stage.pdf.dragging
    meeting.release(tab.stage.pdf, start + QPoint(60, 0))
