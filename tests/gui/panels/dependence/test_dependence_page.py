from functools import partial

import numpy as np
import pytest
from driver import LEFT
from numpy.testing import assert_allclose
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QStyle
from scipy import stats

import ogive
from ogive.cli.main import run
from ogive.formats.matrices import parse_matrix
from ogive.gui.panels.dependence.members import MembersDialog
from ogive.project import edits

EXPONENTIAL = ogive.distribution("exponential", mean=2)


def with_inputs(app, curves):
    def add(project):
        for index, curve in enumerate(curves):
            project = edits.add_input(project, f"x{index + 1}", distribution=curve)
        return project

    app.workspace.edit("add inputs", add)
    app.show_in_sidebar("Correlation")
    app.click("Correlate the inputs")
    return app


@pytest.fixture
def three(app):
    return with_inputs(app, [EXPONENTIAL] * 3)


@pytest.fixture
def air(app):
    app.click("New York")
    return app


def target(app):
    return np.array(app.project.vectors[0].target)


def generated(app):
    return next(layer for layer in app.tab.scatter.figure.layers if layer.label == "generated")


def slide(app, slider, pixels):
    """Press on the handle and move it; returns where it now is."""
    place = QStyle.sliderPositionFromValue(
        slider.minimum(), slider.maximum(), slider.value(), slider.width() - 16
    )
    start = QPoint(place + 8, slider.height() // 2)
    QTest.mousePress(slider, LEFT, pos=start)
    QTest.mouseMove(slider, start + QPoint(pixels, 0))
    QApplication.processEvents()
    return start + QPoint(pixels, 0)


def written(app, tmp_path):
    app.answer("Choose a file", tmp_path / "v.csv")
    app.click("Save random values")  # samples of a group, or variates of one input
    table = ogive.read_table(tmp_path / "v.csv")
    return np.column_stack([table[name] for name in table.names])


def test_type_a_target_see_its_base_and_write_vectors(three, tmp_path, capsys):
    three.type_in_cell(three.tab.table, 1, 0, "0,5")
    three.choose(three.tab.view, "base")
    assert three.tab.model.values[0, 1] == pytest.approx(0.546599, abs=1e-6)
    three.choose(three.tab.view, "low")
    assert three.tab.model.values[0, 2] == pytest.approx(1 - np.pi**2 / 6, abs=1e-6)
    vectors = written(three, tmp_path)
    assert_allclose(np.corrcoef(vectors.T), target(three), atol=0.03)
    three.answer(tmp_path / "p.ogive")
    three.trigger("save")
    run(["sample", str(tmp_path / "p.ogive"), "-n", "10000", "--input", "x2"])
    assert_allclose(np.array(capsys.readouterr().out.split()[1:], float), vectors[:, 1], rtol=1e-8)


def test_the_scatter_follows_the_slider_which_stops_at_what_is_attainable(three):
    steps, before, slider = three.steps, generated(three), three.tab.slider
    end = slide(three, slider, -2000)
    assert target(three)[0, 1] == -0.64
    assert not np.array_equal(generated(three).y[:50], before.y[:50])
    assert three.steps == steps
    QTest.mouseRelease(slider, LEFT, pos=end)
    three.settle()
    assert (three.steps, target(three)[0, 1]) == (steps + 1, -0.64)


def test_an_experts_chance_of_the_same_side(three):
    three.type(three.tab.same_side, "75")
    three.choose(three.tab.view, "base")
    assert three.tab.model.values[0, 1] == pytest.approx(np.sin(np.pi / 4))
    assert [answer.chance for answer in three.project.vectors[0].said] == [0.75]


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ("1\n-0.9 1\n0 0 1", "between -0.6449 and 1"),
        ("1,0.9,0.9\n0.9,1,-0.5\n0.9,-0.5,1", "target matrix is not positive definite"),
        ("\tx3\tx2\tx1\nx3\t1\t-0,45\t-0,45\nx2\t\t1\t-0,45\nx1\t\t\t1", "but the base matrix"),
    ],
)
def test_a_pasted_matrix_that_fails_is_kept_explained_and_mended_on_request(
    three, tmp_path, matrix, cause
):
    QApplication.clipboard().setText(matrix)
    three.click("Paste a matrix")
    asked = target(three)
    assert cause in three.message.text
    assert "→" in three.tab.model.index(0, 1).data()
    three.answer("Choose a file", tmp_path / "v.csv")
    three.click("Save random values")
    assert cause in three.message.text and not (tmp_path / "v.csv").exists()
    three.click_cell(three.tab.table, 2, 1)
    three.click("Take the nearest")
    assert three.message.level == "info"
    three.trigger("undo")
    assert (target(three) == asked).all()


def test_changing_the_measure_keeps_the_dependence(three):
    three.type(three.tab.target, "0.5")
    three.choose(three.page.measure, "kendall")
    assert target(three)[0, 1] == pytest.approx(2 / np.pi * np.arcsin(0.546599), abs=1e-6)


def test_partials_and_tails(three, tmp_path):
    three.choose(three.page.measure, "spearman")
    three.show_tab("Extremes")
    for row, value in enumerate(("0.8", "0.8", "-0.9")):
        three.click_cell(three.tab.table, row)
        three.type(three.tab.partial, value)
    assert 2 * np.sin(np.pi * target(three)[1, 2] / 6) == pytest.approx(0.64 - 0.9 * 0.36)
    before = target(three)
    three.choose(three.tab.kind, "D")
    assert (target(three) == before).all() and three.tab.table.item(2, 1).text() == "x2"
    three.click_cell(three.tab.table, 0)
    three.choose(three.tab.family, "clayton")
    assert three.page.model.value == "vine"
    assert [three.tab.table.item(0, column).text() for column in (4, 5)] == ["0.79", "0"]
    low = written(three, tmp_path) < EXPONENTIAL.ppf(0.02)
    assert low[low[:, 0], 1].mean() == pytest.approx(0.79, abs=0.08)


def test_the_example_is_estimated_compared_and_saved(air, tmp_path):
    air.choose(air.tab.view, "base")
    assert air.tab.model.values[0, 3] == pytest.approx(0.74, abs=0.03)
    air.show_tab("Compare")
    assert [air.tab.table.item(row, 0).text() for row in range(3)] == [
        "Keep each curve (NORTA) ✓",
        "Match moments (Johnson)",
        "Linear mix (Stanfield)",
    ]
    assert "had to raise the kurtosis" in air.message.text
    assert float(air.tab.table.item(2, 6).text().rstrip("%")) > 0
    air.choose(air.page.model, "stanfield")
    assert stats.skew(written(air, tmp_path)[:, 0]) == pytest.approx(1.25, abs=0.1)
    air.show_tab("Extremes")
    air.click("Choose tails")
    assert air.project.vectors[0].tails
    air.answer(tmp_path / "p.ogive")
    air.trigger("save")
    assert ogive.open_project(tmp_path / "p.ogive").vectors == air.project.vectors


def test_a_deleted_input_leaves_its_group(three):
    three.type_in_cell(three.tab.table, 0, 2, "0.3")
    three.show_in_sidebar("x2")
    three.trigger("delete")
    three.show_in_sidebar("Correlation")
    assert target(three).tolist() == [[1, 0.3], [0.3, 1]]


def test_infinite_variance_offers_spearman(app):
    with_inputs(app, [EXPONENTIAL, ogive.distribution("loglogistic", shape=1.5, scale=1)])
    app.click("Use Spearman")
    app.type(app.tab.target, "0.5")
    assert app.message.level == "info"


def test_a_hundred_inputs(app):
    with_inputs(app, [ogive.distribution("gamma", shape=1 + i / 10, scale=1) for i in range(100)])
    app.type_in_cell(app.tab.table, 97, 40, "0.6")
    assert target(app)[40, 97] == 0.6
    app.show_tab("Extremes")
    assert (app.tab.tree.value(), app.tab.table.rowCount()) == (41, 59)


def test_dependent_data_are_offered_arta(geyser, eruptions, tmp_path):
    geyser.click("Model the dependence")
    first = geyser.workspace.input.autocorrelations[0]
    assert first == pytest.approx(stats.spearmanr(eruptions[1:], eruptions[:-1])[0], abs=0.01)
    series = written(geyser, tmp_path)[:, 0]
    assert stats.spearmanr(series[1:], series[:-1])[0] == pytest.approx(first, abs=0.03)
    geyser.tab.lags.setValue(2)
    geyser.settle()
    geyser.type_in_cell(geyser.tab.table, 0, 1, "-0.9")
    assert "lag 2 contradicts" in geyser.message.text
    QTest.mouseClick(geyser.window.message_bar.buttons[0], LEFT, Qt.KeyboardModifier.NoModifier)
    geyser.settle()
    assert geyser.message.level == "info"


HEAVY = ogive.distribution("loglogistic", shape=1.5, scale=1)


def test_another_groups_vine_is_never_shown_or_edited(app):
    with_inputs(app, [EXPONENTIAL] * 2)
    app.type(app.tab.target, "0.5")
    app.show_tab("Extremes")
    for name in "ab":
        app.workspace.edit("add", partial(edits.add_input, name=name, distribution=HEAVY))
    app.answer("OK")
    app.click("New group")
    assert app.tab.table.rowCount() == 0 and not app.tab.slider.isEnabled()
    assert not app.tab.scatter.figure.layers


def test_a_partial_follows_the_keyboard_without_waiting_for_a_trial(three):
    three.show_tab("Extremes")
    for _ in range(3):
        QTest.keyClick(three.tab.slider, Qt.Key.Key_Right)
    three.settle()
    assert three.tab.partial.text() == "0.03"


def test_members_are_reordered_without_dragging_and_keep_their_correlations(three):
    three.type(three.tab.target, "0.5")

    def reorder():
        dialog = three.window.findChild(MembersDialog)
        for text in ("Move down", "Move down", "Move down", "OK"):
            three.button(text, dialog).click()

    QTimer.singleShot(0, reorder)
    three.click("Inputs")
    assert three.page.shown.recipe.names == ("x2", "x3", "x1") and target(three)[0, 2] == 0.5


def test_one_input_cannot_be_plotted_against_itself(three):
    three.show_tab("Compare")
    three.choose(three.tab.axes[1], "0")
    assert [choice.value for choice in three.tab.axes] == ["0", "1"]


def test_a_counts_tile_is_marked_with_values_that_it_takes(app):
    with_inputs(app, [ogive.distribution("binomial", trials=1, p=0.2)] * 3)
    assert {float(mark.text) for mark in app.tab.scatter.figure.y_marks} == {0, 1}


@pytest.mark.parametrize(
    "text",
    [
        "[[1, 0.1, 0.2], [0.1, 1, 0.3], [0.2, 0.3, 1]]",
        "[[1.  0.1 0.2]\n [0.1 1.  0.3]\n [0.2 0.3 1. ]]",
        "C\t1\nB\t.3**\t1\nA\t.2*\t.1\t1",
        '"","c","b","a"\n"c",1,0.3,0.2\n"b",0.3,1,0.1\n"a",0.2,0.1,1',
    ],
)
def test_matrices_as_programs_and_papers_print_them(text):
    matrix = parse_matrix(text, ["a", "b", "c"])
    assert np.fmax(matrix, matrix.T)[np.triu_indices(3, 1)].tolist() == [0.1, 0.2, 0.3]


def test_headings_that_contradict_the_order_are_not_ignored():
    with pytest.raises(ogive.OgiveError, match="“c” is in another place"):
        parse_matrix("c 1\nbee .3 1\na .2 .1 1", ["a", "b", "c"])


def series_of(app, curve):
    app.workspace.edit("add", partial(edits.add_input, name="x", distribution=curve))
    app.show_in_sidebar("x")
    app.show_tab("Series")
    app.tab.lags.setValue(1)
    app.settle()
    app.type_in_cell(app.tab.table, 0, 0, "0.5")
    app.choose(app.tab.measure, "pearson")


def test_changing_a_series_measure_keeps_the_series(app):
    series_of(app, ogive.distribution("normal", mean=0, sd=1))
    assert app.workspace.input.autocorrelations == pytest.approx([2 * np.sin(np.pi / 12)])


def test_a_series_that_cannot_be_tried_shows_no_old_plots(app):
    series_of(app, HEAVY)
    assert app.message.level == "error"
    assert "model" not in [layer.label for layer in app.tab.plots[0].figure.layers]


def test_the_module_comes_with_its_curves_warnings(air, tmp_path):
    item = air.project.inputs[0]
    wrong = ogive.distribution("normal", mean=0, sd=10)
    air.workspace.edit("reshape", partial(edits.change_input, key=item.id, distribution=wrong))
    air.settle()
    air.answer(tmp_path / "inputs.py")
    air.click("More options")
    air.click("Python module")
    assert air.message.level == "warning"
    assert f"{item.name}: The normal gives a negative value 50%" in air.message.text
    assert "def sample" in (tmp_path / "inputs.py").read_text()
