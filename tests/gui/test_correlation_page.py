import numpy as np
import pytest
from driver import LEFT
from numpy.testing import assert_allclose
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QStyle
from scipy import stats

import ogive
from ogive.cli.main import run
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
    app.click("Write v")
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
    three.click("Write v")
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
    three.show_tab("Vine")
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
        "NORTA ✓",
        "Johnson translation",
        "Stanfield",
    ]
    assert "had to raise the kurtosis" in air.message.text
    assert float(air.tab.table.item(2, 6).text().rstrip("%")) > 0
    air.choose(air.page.model, "stanfield")
    assert stats.skew(written(air, tmp_path)[:, 0]) == pytest.approx(1.25, abs=0.1)
    air.show_tab("Vine")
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
    app.show_tab("Vine")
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
