"""Plays the labs through the window as a student would, reading every number off the screen."""

import re

import numpy as np
from driver import LEFT
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QTableView

from ogive.gui.widgets.cards import Headline

NUMBER = r"[-−]?\d[\d,]*(?:\.\d+)?"


class Student:
    def __init__(self, app, watch=lambda: None):
        self.app, self.pane, self._watch = app, app.window.lab, watch

    def begin(self, title, name):
        self.app.click(title)
        self.app.type(self.pane.box.line, name)
        self.app.settle()

    def go(self, text):
        places = self.app.window.places.choice
        self.app.choose(places, places.itemData(places.findText(text)))

    def say(self, answer):
        """A choice is given by its first words."""
        self._watch()
        box, before = self.pane.box, self.pane.done
        if box.options:
            next(radio for text, radio in box.options.items() if text.startswith(answer)).click()
        elif box.words.isVisible():
            QTest.keyClicks(box.words, answer)
        else:
            box.line.setText(answer)
        QTest.mouseClick(self.app.button("Answer", self.pane), LEFT)
        self.app.settle()
        assert self.pane.done > before, f"{answer}: {self.pane.remark.text()}"

    def rows(self):
        for table in self.app.page.findChildren(QTableView):
            model = table.model()
            for row in range(model.rowCount() if table.isVisible() else 0):
                cells = [model.index(row, i).data() or "" for i in range(model.columnCount())]
                yield table, row, cells

    def row(self, name):
        named = re.compile(rf"\W*{name}\W*( \(.*)?", re.IGNORECASE)
        return next(found for found in self.rows() if named.fullmatch(found[2][0]))

    def cell(self, name, column):
        return self.row(name)[2][column]

    def headline(self):
        shown = (each for each in self.app.page.findChildren(Headline) if each.isVisible())
        return next(found[0] for each in shown if (found := re.search(NUMBER, each.lead)))


def shape(me, app):
    me.say("Steep")
    plot = app.tab.cdf
    app.drag(plot, "1", 0, -20)
    me.say(me.cell("Mean", 2))
    for x in (5, 13, 21):
        spot = plot.axes.pixel(x, float(app.curve.cdf(x))).toPoint()
        QTest.mouseDClick(plot.viewport(), LEFT, pos=spot)
        app.settle()
    values = np.sort(app.project.datasets[0].table["call time"])
    shares = (np.arange(len(values)) + 0.5) / len(values)
    for _ in range(20):  # as the hint says
        if me.pane.done > 4:
            break
        worst = np.abs(app.curve.cdf(values) - shares).argmax()
        start = plot.axes.pixel(values[worst], float(app.curve.cdf(values[worst]))).toPoint()
        end = plot.axes.pixel(values[worst], shares[worst]).toPoint()
        app.trace(plot, [start, (3 * start + end) / 4, (start + end) / 2])
    app.show_tab("Fit")
    app.click("Fit all")
    me.say("It has only one hump")
    me.say("Two kinds of call.")


def fit(me, app):
    me.say("One")
    app.click("Fit all")
    me.say(me.cell("Mean", 2))
    me.say(re.search(rf"scale = ({NUMBER})", me.cell("gamma", 4))[1])
    me.go("Posterior")
    app.choose(app.page.belief.kind, "averaged")
    app.show_tab("Families", app.page.bar)
    me.say("Only that")
    me.say("=1+1, with a warning.")


def expert(me, app):
    me.say("30")
    app.choose(app.tab.form.method, "three_point")
    for name in ("least", "worst", "usual"):
        app.type(app.tab.stage.answer, me.pane.lab.numbers[name])
    app.click("Other curves")
    me.say(me.cell("Triang.*", 1))
    me.say(me.cell("Beta.*", 1))
    me.say("It gives more")
    me.say("How often it takes over an hour.")


def correlation(me, app):
    me.say("Yes")
    me.go("Correlation")
    app.type_in_cell(app.tab.table, 0, 1, "-0.9")
    for limit in re.search(rf"between ({NUMBER}) and ({NUMBER})", app.message.text).groups():
        me.say(limit)
    app.choose(app.page.measure, "spearman")
    app.type_in_cell(app.tab.table, 0, 1, "-0.9")
    app.type_in_cell(app.tab.table, 0, 2, "0.9")
    assert app.message.level == "error"
    me.say("Two strong")
    me.say("When the shapes differ.")


def arrivals(me, app):
    me.say("About")
    app.click("Model the arrivals")
    me.say(me.headline())
    app.show_tab("Checks", app.page.bar)
    app.show_tab("Rate", app.page.bar)
    app.click("Make a rate table")
    me.say("The waits, which it makes too short")
    me.say("More at noon.")


def coverage(me, app):
    me.go("Uncertainty")
    app.click("Run")
    me.say("Both")
    before = app.project.study.findings[0].intervals["plug_in"]
    app.type(app.page.design.runs, "2000")
    app.click("Extend")
    after = app.project.study.findings[0].intervals["plug_in"]
    assert 0.3 < (after[2] - after[0]) / (before[2] - before[0]) < 0.7
    assert app.window.focusWidget() is me.pane.box.line
    me.say(me.headline())
    me.say("57")
    app.show_tab("Repeat on fresh data", app.page.bar)
    usual, quoted = (len(figure.layers[0].y) for figure in app.page.pane.view.figures)
    assert usual < 20 and quoted > 50
    me.say("Timing")
    me.say("It leaves out the data.")


def wrong_family(me, app):
    me.go("Uncertainty")
    app.click("Run")
    first = app.project.study.findings[0].interval
    me.say("Inside")
    me.go("outage time")
    app.show_tab("Fit")
    app.click("Fit all")
    app.click_cell(*me.row("lognormal")[:2])
    app.click("Use this fit")
    me.say(me.cell("95% below", 2))
    me.go("Uncertainty")
    app.click("Run")
    assert app.project.study.findings[0].mean > first[1]
    me.say(me.headline())
    me.say("It allowed")
    me.say("The plot of the tail.")


def log(me, app):
    me.say("Repair")
    app.show_tab("Discover", app.window.data_tabs)
    app.click("Make the inputs")
    me.go("Repair")
    me.say(me.cell("Mean", 2))
    me.go("Process")
    app.click("Run")
    app.choose(app.page.output, "mean time in system")
    me.say(me.headline())
    app.show_tab("Check against the log", app.page.bar)
    app.show_tab("Diagram", app.page.bar)
    app.click("Compare staffing")
    best = app.project.questions.alternatives[app.project.contest.selection.best]
    assert best == {"servers at Test": 2}
    me.say("The highest")
    me.say("Hire a tester.")


PLAYS = {
    "1. Shape": shape,
    "2. Fit": fit,
    "3. Triangle": expert,
    "4. Correlation": correlation,
    "5. Arrivals": arrivals,
    "6. Why": coverage,
    "7. When": wrong_family,
    "8. From": log,
}
