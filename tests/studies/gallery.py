"""A picture of every panel in every state, at two sizes, light and dark, in build/gallery."""

import os
import sys
import tempfile
import time
from itertools import product
from pathlib import Path

from driver import Driver, open_apart
from long_runs import report
from scenes import JOURNEYS, PANELS, cut_off

from ogive.gui import theme
from ogive.gui.background import warmup
from ogive.project.state import Project

FOLDER = Path(__file__).parents[2] / "build" / "gallery"
# What a title bar and a task bar leave of each screen.
SIZES = {"1366x768": (1366, 700), "1920x1080": (1920, 1010)}


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        window = open_apart(home)[1]
        sys.excepthook = sys.__excepthook__
        take_pictures(window)


def take_pictures(window):
    FOLDER.mkdir(parents=True, exist_ok=True)
    app, pictures, faults = Driver(window), 0, 0
    sizes = {name: SIZES[name] for name in sys.argv[1:] or SIZES}
    scenes = product(sizes.items(), ("light", "dark"), (*PANELS, *JOURNEYS))
    for (screen, size), colours, panel in scenes:
        if colours != theme.chosen():
            theme.choose(colours)
        window.workspace.document.load(Project(), None)
        app.trigger("start")
        window.resize(*size)
        for state in panel(app):
            name, ready = f"{panel.__name__} {screen} {colours} {state}", time.monotonic() + 0.15
            app.wait_until(lambda ready=ready: time.monotonic() > ready)
            window.grab().save(str(FOLDER / f"{name}.png"))
            pictures += 1
            if (cut := cut_off(window)) or window.size().toTuple() != size:
                faults += 1
                print(f"{name}: {window.size().toTuple()} {cut}")
    window.workspace.jobs.shut_down()
    warmup.finish()
    report("pictures", pictures)
    report("with something cut off, or too big for the screen", faults, at_most=0)


if __name__ == "__main__":
    main()
