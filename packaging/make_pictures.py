"""Takes the manual's pictures of the real window. Name some scenes to take only theirs."""

import io
import math
import os
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

from PIL import Image, ImageDraw
from PySide6.QtCore import QBuffer, QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QTabBar

from ogive.gui import theme
from ogive.gui.background import warmup
from ogive.gui.document import Place
from ogive.gui.panels.labs.marking import GradeSheet
from ogive.gui.shell.reporting import ReportDialog
from ogive.project.labs.marking import mark_files
from ogive.project.state import Project
from ogive.project.storage.archive import save_project

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "docs" / "images"
SIZE = 1366, 700
FRAME_MS, REST_MS = 70, 900

Driver = Any
"""That of tests/driver.py, which has no annotations."""
Scene = Callable[[Driver], Iterator[str]]
"""It works the window, and yields a name wherever a picture is due."""


def screen(app: Driver) -> Image.Image:
    buffer = QBuffer()
    (QApplication.activeModalWidget() or app.window).grab().save(buffer, "BMP")
    picture = Image.open(io.BytesIO(buffer.data().data())).convert("RGB")
    # Or the white toolbar would run into the page around the picture.
    ImageDraw.Draw(picture).rectangle(
        (0, 0, picture.width - 1, picture.height - 1), outline="silver"
    )
    return picture


def rest(app: Driver) -> None:
    """Until what the page puts off to a timer has been drawn."""
    ready = time.monotonic() + 0.4
    app.wait_until(lambda: time.monotonic() > ready)
    app.settle()


def in_few_colours(picture: Image.Image) -> Image.Image:
    # Median cut would spend the palette on the greys of text, and lose thin coloured lines.
    return picture.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=1, dither=Image.Dither.NONE)


def show_tab(app: Driver, title: str) -> None:
    """In whichever row of tabs has it."""
    for bar in app.window.findChildren(QTabBar):
        if bar.isVisible() and any(bar.tabText(i).startswith(title) for i in range(bar.count())):
            app.show_tab(title, bar)
            return
    raise LookupError(f"No tab “{title}” is on screen")


def drag(app: Driver) -> Iterator[str]:
    """Also writes the README's animation."""
    app.click("Old Faithful")
    rest(app)
    yield "fit"
    show_tab(app, "Shape")
    rest(app)
    plot, frames = app.tab.pdf, [screen(app)]
    start = plot.axes.pixel(4.45, float(app.curve.pdf(4.45))).toPoint()
    QTest.mousePress(plot.viewport(), Qt.MouseButton.LeftButton, pos=start)
    for step in range(1, 31):
        swing = math.sin(math.pi * step / 30) ** 2
        pixel = start + QPoint(round(-20 * swing), round(-50 * swing))
        app.move(plot, pixel)
        frames.append(with_pointer(screen(app), plot.viewport().mapTo(app.window, pixel)))
        if step == 12:
            yield "shape"
    app.release(plot, start)
    save_animation(frames)


def with_pointer(picture: Image.Image, tip: QPoint) -> Image.Image:
    """A grab of the window leaves the mouse out."""
    outline = (0, 0), (0, 22), (5, 17), (9, 26), (13, 24), (9, 16), (16, 16)
    corners = [(tip.x() + right, tip.y() + down) for right, down in outline]
    ImageDraw.Draw(picture).polygon(corners, fill="black", outline="white")
    return picture


def save_animation(frames: list[Image.Image]) -> None:
    # With one palette, a frame stores only what has changed.
    palette = in_few_colours(frames[len(frames) // 2])
    first, *others = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    times = [REST_MS] + [FRAME_MS] * len(others)
    first.save(FOLDER / "drag.gif", save_all=True, append_images=others, duration=times, loop=0)


def clinic(app: Driver) -> Iterator[str]:
    yield "start"
    app.click("A clinic’s event log")
    yield "discover"
    app.click("Make the inputs")
    app.show_in_sidebar("All inputs")
    yield "inputs"
    app.show_in_sidebar("Doctor")
    yield "doctor"
    app.show_in_sidebar("Process")
    app.click("Run")
    yield "process"
    show_tab(app, "Check against the log")
    yield "check"
    app.show_in_sidebar("Uncertainty")
    show_tab(app, "Result")
    yield "blame"
    app.show_in_sidebar("Process")
    app.click("Compare staffing")
    yield "staffing"
    show_tab(app, "What should I measure")
    yield "measure"


def arrivals(app: Driver) -> Iterator[str]:
    app.click("A clinic’s event log")
    app.click("Make the inputs")
    app.show_in_sidebar("Arrivals")
    yield "arrivals"


def data(app: Driver) -> Iterator[str]:
    month = import_module("months").month
    with tempfile.TemporaryDirectory() as folder:
        march, april = Path(folder, "march.csv"), Path(folder, "april.csv")
        march.write_text(month(3, rate=8), encoding="utf-8")
        april.write_text(month(4, rate=8, longer=1.3), encoding="utf-8")
        app.open(march)
        table = Place("data", app.project.datasets[0].id)
        app.workspace.go(table)
        app.choose(app.page.column, "out")
        app.click("Use out − in")
        yield "data"
        app.click("Fit this column")
        app.workspace.go(table)
        app.click("Leave them out")
        yield "cleaning"
        show_tab(app, "New data")
        app.answer(april)
        app.click("Replace with a file")
        yield "new-data"


def many(app: Driver) -> Iterator[str]:
    log = import_module("clinic_log")
    app.paste(log.as_text(log.clinic_columns(450)))
    show_tab(app, "Fit many")
    yield "many"


def elicit(app: Driver) -> Iterator[str]:
    app.trigger("elicit")
    app.type(app.tab.identity.name, "repair time")
    app.type(app.tab.identity.unit, "min")
    for answer in (0, 100, 30, 20, 45):
        app.type(app.tab.stage.answer, str(answer))
    yield "elicit"


def workshop(app: Driver) -> Iterator[str]:
    project = import_module("scored_workshop").workshop(targets=4, seeds=10)
    app.workspace.document.load(project, None)
    app.show_in_sidebar("Workshop")
    yield "workshop"
    show_tab(app, "Weights")
    yield "weights"
    show_tab(app, "Forms")
    yield "forms"


def correlation(app: Driver) -> Iterator[str]:
    app.click("New York’s air")
    yield "correlation"


def posterior(app: Driver) -> Iterator[str]:
    app.click("Air-conditioner")
    app.show_in_sidebar("Posterior")
    yield "posterior"


def uncertainty(app: Driver) -> Iterator[str]:
    app.click("A queue")
    app.click("Run")
    yield "uncertainty"


def report(app: Driver) -> Iterator[str]:
    dialog = ReportDialog(app.window, app.project.report, "Inputs for March", "pdf")
    dialog.open()
    yield "report"
    dialog.reject()


def lab(app: Driver) -> Iterator[str]:
    plays = import_module("lab_plays")
    student = plays.Student(app)
    student.begin("2. Fit", "s1001")
    yield "lab"
    with tempfile.TemporaryDirectory() as folder:
        save_project(app.project, Path(folder, "begun.ogive"))
        app.workspace.document.load(Project(), None)
        app.trigger("start")
        student.begin("2. Fit", "s1002")
        plays.PLAYS["2. Fit"](student, app)
        save_project(app.project, Path(folder, "finished.ogive"))
        sheet = GradeSheet(app.window, mark_files(sorted(Path(folder).iterdir())))
    sheet.resize(sheet.width(), 280)
    sheet.open()
    yield "grades"
    sheet.reject()


SCENES: tuple[Scene, ...] = (
    clinic,
    arrivals,
    drag,
    data,
    many,
    elicit,
    workshop,
    correlation,
    posterior,
    uncertainty,
    report,
    lab,
)


def play(app: Driver, scene: Scene) -> None:
    app.workspace.document.load(Project(), None)
    app.trigger("start")
    for name in scene(app):
        rest(app)
        if app.message.level == "error":
            raise RuntimeError(f"{name}: {app.message.text}")
        in_few_colours(screen(app)).save(FOLDER / f"{name}.png", optimize=True)
        print(f"{name}.png: {app.message.text}", flush=True)


def main(names: list[str]) -> None:
    known = {scene.__name__: scene for scene in SCENES}
    if not set(names) <= set(known):
        sys.exit(f"The scenes are {', '.join(known)}.")
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    sys.path.append(str(ROOT / "tests"))
    driver = import_module("driver")
    with tempfile.TemporaryDirectory() as home:
        window = driver.open_apart(home)[1]
        sys.excepthook = sys.__excepthook__
        theme.choose("light")
        window.resize(*SIZE)
        try:
            for name in names or known:
                play(driver.Driver(window), known[name])
        finally:
            window.workspace.jobs.shut_down()
            warmup.finish()


if __name__ == "__main__":
    main(sys.argv[1:])
