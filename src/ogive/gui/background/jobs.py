"""Background work. The latest request for a key wins, and a late answer never arrives."""

import logging
from collections.abc import Callable, Generator
from dataclasses import dataclass, field
from functools import partial
from queue import SimpleQueue
from typing import Any, Literal

from PySide6.QtCore import QObject, Qt, QThreadPool, Signal

from ogive.core.errors import Cancelled, OgiveError
from ogive.core.progress import Progress, Steps, giving_way
from ogive.gui.background import warmup
from ogive.gui.widgets.pacing import Paced

_PAUSE_FOR_PARTS_MS = 150
Outcome = Literal["completed", "failed", "cancelled"]


def _ignore(*_: object) -> None:
    pass


@dataclass(eq=False)
class Job:
    """`work` runs on a worker thread; the other callbacks run on the window's.

    `work` is handed the job, which serves as its progress callback. What needs Qt's objects, it
    returns as `Steps`, which the window's thread takes between events: made or destroyed on a
    worker, they can wait for a lock of Qt's whose holder is waiting for the interpreter.
    """

    key: str
    label: str
    work: Callable[["Job"], Any]
    done: Callable[[Any], None]
    failed: Callable[[Exception], None] = _ignore
    partly_done: Callable[[Any], None] | None = None
    stopped: Callable[[], None] = _ignore
    """Called if the user cancels it, to keep what it has done."""
    still_wanted: Callable[[], bool] = lambda: True
    parts: list[Any] = field(default_factory=list)
    """What it has published, unless `partly_done` takes that."""
    fraction: float = 0.0
    outcome: Outcome | None = None
    publish: Callable[[Any], None] = _ignore
    """Called by `work` to send a partial result."""
    _give_way: Progress = field(default_factory=giving_way)

    def __call__(self, fraction: float) -> None:
        if self.outcome == "cancelled":
            raise Cancelled
        self.fraction = fraction
        self._give_way(fraction)


class Jobs(QObject):
    changed = Signal()
    _posted = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._pool = QThreadPool(self)
        self._pool.setMaxThreadCount(max(4, self._pool.maxThreadCount()))
        # macOS gives Qt's threads 512 KB, which numba's compiler and OpenBLAS overflow.
        self._pool.setStackSize(16 * 2**20)
        self._running: dict[str, Job] = {}
        self._mail: SimpleQueue[tuple[Job, Outcome | None, Any]] = SimpleQueue()
        # Each signal redraws the page, and a fit's parts come by the dozen.
        self._parts_came = Paced(self.changed.emit, self, _PAUSE_FOR_PARTS_MS)
        self._posted.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def running(self) -> list[Job]:
        return list(self._running.values())

    def is_running(self, key: str) -> bool:
        return key in self._running

    def parts(self, key: str) -> list[Any]:
        return self._running[key].parts if key in self._running else []

    def start(self, job: Job) -> None:
        if earlier := self._running.get(job.key):
            earlier.outcome = "cancelled"
        job.publish = partial(self._post, job, None)
        self._running[job.key] = job
        self._pool.start(partial(self._run, job))
        self.changed.emit()

    def cancel(self, key: str) -> None:
        if job := self._running.pop(key, None):
            job.outcome = "cancelled"
            self.changed.emit()

    def stop(self, job: Job) -> None:
        """At the user's wish."""
        self.cancel(job.key)
        job.stopped()

    def cancel_all(self) -> None:
        for job in self.running:
            self.cancel(job.key)

    def cancel_unwanted(self) -> None:
        for job in self.running:
            if not job.still_wanted():
                self.cancel(job.key)

    def shut_down(self) -> None:
        self.cancel_all()
        self._pool.waitForDone()

    def _run(self, job: Job) -> None:
        try:
            warmup.load_numerics()
            job(0)
            self._post(job, "completed", job.work(job))
        except Cancelled:
            pass
        except Exception as error:
            self._post_failure(job, error)

    def _take_step(self, job: Job, steps: Steps) -> None:
        try:
            job.fraction = next(steps)
            self._post(job, "completed", steps)
        except StopIteration:
            self._post(job, "completed", None)
        except Exception as error:
            self._post_failure(job, error)

    def _post_failure(self, job: Job, error: Exception) -> None:
        if not isinstance(error, OgiveError):
            logging.getLogger("ogive").error("“%s” failed", job.label, exc_info=error)
        self._post(job, "failed", error)

    def _post(self, job: Job, outcome: Outcome | None, value: Any) -> None:
        self._mail.put((job, outcome, value))
        self._posted.emit()

    def _deliver(self) -> None:
        job, outcome, value = self._mail.get_nowait()
        if self._running.get(job.key) is not job:
            if isinstance(value, Generator):
                value.close()
            return
        if isinstance(value, Generator):
            self._take_step(job, value)
            return
        if outcome is None:
            (job.partly_done or job.parts.append)(value)
            self._parts_came.ask()
            return
        job.outcome = outcome
        del self._running[job.key]
        self._parts_came.withdraw()
        try:
            (job.done if outcome == "completed" else job.failed)(value)
        finally:
            self.changed.emit()
