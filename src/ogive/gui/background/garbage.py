"""When garbage is collected."""

import gc

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication


def collect_here(app: QApplication) -> None:
    """A collection set off on a worker thread would destroy Qt objects there, and crash."""

    def collect() -> None:
        counts, thresholds = gc.get_count(), gc.get_threshold()
        oldest = 1 if app.mouseButtons() else 2  # a full collection would jolt a drag
        if counts[0] > thresholds[0]:
            gc.collect(max(g for g in range(oldest + 1) if counts[g] > thresholds[g]))

    gc.disable()
    timer = QTimer(app, interval=1000)
    timer.timeout.connect(collect)
    timer.start()
