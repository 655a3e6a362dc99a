"""From starting Python to a painted window, beside a bare PySide6 and pyqtgraph window."""

import os
import subprocess
import sys
import tempfile

from benchmarks.timing import median_seconds, seconds
from long_runs import report

BARE = (
    "import pyqtgraph as pg; app = pg.mkQApp(); window = pg.PlotWidget(); window.resize(1366, "
    "768); window.show()"
)
OGIVE = "import ogive.__main__, ogive.gui.startup as s; app, window = s.open_window()"
PAINT = """
import os
while not window.windowHandle().isExposed():
    app.processEvents()
window.repaint()
os._exit(0)
"""
FIRST_FIT = "import ogive; ogive.fit([1, 2, 3, 5, 8, 9, 12], 'bezier').distribution.sample(10)"


def python(code, **environment):
    subprocess.run([sys.executable, "-c", code], check=True, env={**os.environ, **environment})


def main():
    settings = tempfile.mkdtemp()
    bare, ours = (
        median_seconds(lambda c=code: python(c + PAINT, XDG_CONFIG_HOME=settings))
        for code in (BARE, OGIVE)
    )
    report("Ogive's window", ours, "s")
    report("  a bare PySide6 and pyqtgraph window", bare, "s")
    report("  ratio", ours / bare, at_most=1.5)
    cache = tempfile.mkdtemp()
    for name in (
        "first Bézier fit after installing, compilation included",
        "  in each later process",
    ):
        report(name, seconds(lambda: python(FIRST_FIT, NUMBA_CACHE_DIR=cache)), "s")


if __name__ == "__main__":
    main()
