"""Pages that show several inputs together."""

from dataclasses import replace

from PySide6.QtCore import QSize

from ogive.views.plots.layers import Line

LONG = "Treatment end − Treatment start"


def test_every_input_of_a_model_is_pictured_in_its_own_colour(app):
    app.click("Assemble-to-order")
    app.show_in_sidebar("Uncertainty")
    feeds = app.page.feeds
    figures = [plot.figure for plot in feeds.plots]
    assert [figure.title for figure in figures] == [item.name for item in app.project.inputs]
    inks = [next(layer.ink for layer in f.layers if isinstance(layer, Line)) for f in figures]
    assert inks == [0, 1, 2, 3]
    assert not feeds.bar.isVisible()

    feeds.show_figures([replace(figures[0], title=str(number)) for number in range(9)])
    assert feeds.bar.isVisible()
    feeds.bar.setValue(feeds.bar.maximum())
    assert [plot.figure.title for plot in feeds.plots] == ["5", "6", "7", "8"]

    app.show_in_sidebar("Correlation")
    across = app.tab.headings[0]
    before = across.height()
    inputs = tuple(replace(item, name=f"{LONG} {item.id}") for item in app.project.inputs)
    app.workspace.edit("rename", lambda project: replace(project, inputs=inputs))
    app.settle()
    assert across.height() > before
    room = QSize(across.sectionSize(0), across.height()) - QSize(8, 3)
    assert across.fitted(inputs[0].name, room) == inputs[0].name
