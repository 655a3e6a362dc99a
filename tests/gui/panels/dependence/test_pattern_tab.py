import numpy as np
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

import ogive
from ogive.views.dependence.surface import SPOTS


def test_a_pair_gets_an_experts_matrix_and_then_a_pattern_and_all_is_undone(app):
    x, noise = np.random.default_rng(1).normal(size=(2, 80))
    builder = ogive.ProjectBuilder(seed=1)
    builder.add_data({"x": x, "y": x**2 + 0.3 * noise}, "log")
    builder.correlate(builder.fit_input("x", "normal") + builder.fit_input("y", "normal"))
    app.workspace.document.load(builder.project, None)
    app.show_in_sidebar("Correlation")

    app.choose(app.tab.view, "prior")
    app.type_in_cell(app.tab.table, 0, 1, "0.5")
    QApplication.clipboard().setText("1\t0.6\n0.6\t1")
    app.click("Paste a matrix")
    app.type(app.tab.worth, "25")
    group = app.project.vectors[0]
    assert (group.prior.target[0][1], group.prior.worth) == (0.6, 25)
    assert group.target == builder.project.vectors[0].target
    assert "25 rows beside the data’s 80" in app.message.text

    app.show_tab("Pattern")
    plot = app.tab.map
    top, bottom = (plot.handle_pixel(SPOTS.index((0.5, up))).toPoint() for up in (0.9, 0.1))
    app.trace(plot, [top, top + QPoint(1, 0)])
    assert app.project.vectors[0].model == "norta"
    app.trace(plot, [top, (top + bottom) / 2, bottom])
    assert app.project.vectors[0].model == "bezier" and "Shaped by hand" in app.message.text
    assert plot.shades[-6, 32] > 2 * plot.shades[6, 32]
    app.click("Fit the pattern")
    assert app.project.vectors[0].surface.fitted and "as known" in app.message.text
    app.click("Back to a correlation")
    assert (app.project.vectors[0].model, app.project.vectors[0].surface) == ("norta", None)

    assert app.steps == 6
    for _ in range(6):
        app.trigger("undo")
    assert app.project.vectors == builder.project.vectors
