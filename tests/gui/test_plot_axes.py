"""Log axes and shortened numbers, in the window."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QRectF
from PySide6.QtGui import QContextMenuEvent, QGuiApplication
from PySide6.QtWidgets import QMenu, QTableView

from ogive.gui.panels.data.table_model import TableModel
from ogive.gui.plots.painting import Axes
from ogive.gui.plots.view import FigureView
from ogive.gui.widgets.tables import Grid, copy_table


def test_a_log_axis_gives_each_decade_equal_room():
    axes = Axes(QRectF(0, 0, 300, 100), (1, 1000), (0, 1), x_log=True)
    assert axes.pixels(np.array([1, 10, 100.0]), np.zeros(3))[0] == pytest.approx([0, 100, 200])
    assert axes.value(axes.pixel(42, 0.25)) == pytest.approx((42, 0.25))


def test_a_long_tail_takes_a_log_axis_which_the_menu_switches_for_both_plots(app):
    losses = np.random.default_rng(1).lognormal(8, 2, 60)
    app.paste("loss\n" + "\n".join(f"{loss:.2f}" for loss in losses))
    plots = [plot for plot in app.tab.findChildren(FigureView) if plot.isVisible()]
    assert [plot.axes.x_log for plot in plots] == [True, True]
    assert plots[1].axes.x_range[0] < losses.min() < losses.max() < plots[1].axes.x_range[1]

    plots[0].contextMenuEvent(QContextMenuEvent(QContextMenuEvent.Reason.Mouse, QPoint(), QPoint()))
    menu = plots[0].findChild(QMenu)
    next(action for action in menu.actions() if action.text() == "Log axis").trigger()
    menu.close()
    assert [plot.axes.x_log for plot in plots] == [False, False]
    assert plots[1].figure.y_label == "Density"


def test_the_data_grid_shows_few_digits_and_copies_them_all(app):
    app.paste("wait\tdesk\n69.4166666666667\t1\n2.5\t2\n3.25\t1\n7\t3\n")
    grid = next(v for v in app.page.findChildren(QTableView) if isinstance(v.model(), TableModel))
    assert grid.model().index(0, 0).data() == "69.42"
    copy_table(grid, whole=True)
    assert "69.4166666666667" in QGuiApplication.clipboard().text()


def test_copied_numbers_lose_their_separators_and_names_keep_theirs(app):
    grid = Grid("Results")
    grid.set_headers(["Name", "Mean"])
    grid.set_rows([["1,000 or more", "1,308,000"]])
    copy_table(grid, whole=True)
    assert QGuiApplication.clipboard().text() == "Name\tMean\n1,000 or more\t1308000\n"
