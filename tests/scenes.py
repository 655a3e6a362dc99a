"""Brings each panel into its empty, busy, finished and failed states, and finds what is cut off."""

import threading
from contextlib import contextmanager
from itertools import count
from unittest import mock

from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractScrollArea,
    QApplication,
    QComboBox,
    QLabel,
    QTabBar,
    QWidget,
)
from remote_workshop import workshop

from ogive.gui.background.jobs import Jobs
from ogive.gui.document import Place
from ogive.gui.widgets.live_text import LiveText

_QUARTILES = count(45.25)  # new each time, or the fit would be remembered and start no job


@contextmanager
def held(app):
    """Jobs started within wait until its end, and the driver does not wait for them."""
    gate, run = threading.Event(), Jobs._run

    def late(jobs, job):
        gate.wait()
        run(jobs, job)

    try:
        with (
            mock.patch.object(Jobs, "_run", late),
            mock.patch.object(app, "settle", QApplication.processEvents),
        ):
            yield
            assert app.workspace.jobs.running
    finally:
        gate.set()
    app.settle()


def start(app):
    yield "empty"
    with held(app):
        app.click("Assemble-to-order")
        yield "busy"
    app.show_in_sidebar("Start")
    yield "finished"
    app.open("no such file.csv")
    yield "failed"


def data(app):
    app.paste("note\tby\nnothing yet\tAnn\nlater\tBo")
    yield "empty"
    with held(app):
        rows = (f"{i}\t{1 + i * 7 % 23}\t{2 + i * 5 % 17 / 4}" for i in range(200))
        app.paste("\n".join(["job\twait (min)\tservice (min)", *rows]))
        yield "busy"
    yield "finished"
    app.paste("\0\1\2\3" * 50)
    yield "failed"


def fit(app):
    app.trigger("draw")
    app.show_tab("Fit")
    yield "empty"
    app.trigger("start")
    app.click("Old Faithful")
    with held(app):
        app.click("Fit all")
        yield "busy"
    yield "finished"
    app.click("More options")
    app.choose(app.tab.one_family.family, "poisson")
    app.click("Fit")
    yield "failed"
    app.click("More options")


def shape(app):
    app.trigger("elicit")
    app.show_tab("Shape")
    yield "empty"
    app.click("Start from a sketch")
    yield "finished"
    with held(app):
        app.choose(app.tab.family.choice, "beta")
        yield "busy"
    app.type(next(iter(app.tab.parameters.fields.values())), "-1")
    yield "failed"


def elicit(app):
    app.trigger("elicit")
    yield "empty"
    with held(app):
        for answer in (0, 100, 30, 20, next(_QUARTILES)):
            app.type(app.tab.stage.answer, str(answer))
        yield "busy"
    yield "finished"
    app.type(app.tab.form.fields["0.25"], "60")
    yield "failed"


def series(app):
    app.trigger("elicit")
    app.show_tab("Series")
    yield "empty"
    app.trigger("start")
    app.click("Old Faithful")
    with held(app):
        app.show_tab("Series")
        yield "busy"
    app.click("Estimate from the data")
    yield "finished"
    app.tab.lags.setValue(2)
    app.type_in_cell(app.tab.table, 0, 1, "-0.9")
    yield "failed"


def correlation(app):
    app.show_in_sidebar("Correlation")
    yield "empty"
    app.click("Open the example")
    yield "finished"
    with held(app):
        app.show_tab("Compare")
        yield "busy"
    app.show_tab("Matrix")
    app.type_in_cell(app.tab.table, 0, 3, "-0.85")
    yield "failed"


def arrivals(app):
    app.show_in_sidebar("Arrivals")
    yield "empty"
    app.click("Open the example")
    yield "finished"
    with held(app):
        app.show_tab("Precision", app.page.bar)
        yield "busy"
    app.show_tab("Rate", app.page.bar)
    app.choose(app.page.settings.method, "eptmp")
    app.type(app.page.settings.degree, "99")
    yield "failed"


def posterior(app):
    app.show_in_sidebar("Posterior")
    yield "empty"
    app.trigger("start")
    app.click("Air-conditioner")
    with held(app):
        app.show_in_sidebar("Posterior")
        yield "busy"
    yield "finished"
    app.type(app.page.belief.mean, "-5")
    yield "failed"


def uncertainty(app):
    app.show_in_sidebar("Uncertainty")
    yield "empty"
    app.trigger("start")
    app.click("A queue")
    app.type(app.page.design.runs, "300")
    with held(app):
        app.click("Run")
        yield "busy"
    yield "finished"
    app.choose(app.page.kind, "formula")
    app.page.form.text.setPlainText("cost = log(-1 - service_time)")
    app.click("Run")
    yield "failed"


def decide(app):
    app.show_in_sidebar("Decide")
    yield "empty"
    app.trigger("start")
    app.click("A queue")
    app.type(app.page.design.runs, "300")
    app.click("Run")
    app.show_in_sidebar("Decide")
    yield "finished"
    with held(app):
        app.show_tab("How does", app.page.bar)
        yield "busy"
    app.show_tab("Which", app.page.bar)
    app.click("Add an alternative")
    app.type_in_cell(app.page.selection_tab.table, 1, 0, "-2")
    app.click("Find the best")
    yield "failed"


def whole_log(app):
    """The pages that a log passes through, each once it is filled."""
    app.click("A clinic’s event log")
    yield "discover"
    app.click("Make the inputs")
    yield "process"
    app.show_tab("Check against the log", app.page.bar)
    yield "check"
    app.show_in_sidebar("All inputs")
    yield "all inputs"
    for page in ("data", "many", "refresh"):
        app.workspace.go(Place(page, app.project.datasets[-1].id))
        app.settle()
        yield page


def panel_of_experts(app):
    app.show_in_sidebar("Workshop")
    yield "empty"
    app.workspace.document.load(workshop(), None)
    app.show_in_sidebar("Workshop")
    for tab in ("Agenda", "Forms and answers", "Weights"):
        app.show_tab(tab, app.page.tabs)
        yield tab


JOURNEYS = whole_log, panel_of_experts
PANELS = (
    start,
    data,
    fit,
    shape,
    elicit,
    series,
    correlation,
    arrivals,
    posterior,
    uncertainty,
    decide,
)


def cut_off(window):
    """The labels and controls on screen that have less room than they need."""
    found = []
    for _ in range(5):  # a new size travels up one layout at each turn
        QApplication.processEvents()
    for text in window.findChildren(LiveText):
        if text.isVisible() and text.height() < text.sizeHint().height():
            found.append(text.text())
    for widget in window.findChildren(QWidget):
        if not (widget.isVisible() and isinstance(widget, QLabel | QAbstractButton | QComboBox)):
            continue
        if any(isinstance(each, QAbstractScrollArea | QTabBar) for each in _ancestors(widget)):
            continue
        seen = widget.visibleRegion().boundingRect()
        if isinstance(widget, QLabel) and widget.wordWrap():
            short = seen.height() < widget.heightForWidth(seen.width())
        else:
            need = widget.minimumSizeHint().boundedTo(widget.maximumSize())
            short = seen.width() < need.width() or seen.height() < need.height()
        text = widget.currentText() if isinstance(widget, QComboBox) else widget.text()
        if short and text:
            found.append(text)
    return found


def _ancestors(widget):
    while widget := widget.parentWidget():
        yield widget
