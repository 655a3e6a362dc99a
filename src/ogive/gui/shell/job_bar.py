"""The running jobs, each with its progress and a way to cancel it."""

from functools import partial

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from ogive.gui.background.jobs import Job, Jobs
from ogive.gui.widgets.basics import button, label, row

_MOST_SHOWN = 3


class JobBar(QWidget):
    def __init__(self, jobs: Jobs) -> None:
        super().__init__()
        self._jobs = jobs
        self._shown: dict[Job, tuple[QWidget, QProgressBar]] = {}
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addStretch(1)
        self.setFixedHeight(button("Cancel", jobs.cancel_all).sizeHint().height())
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._advance)
        jobs.changed.connect(self._refresh)

    def _refresh(self) -> None:
        running = self._jobs.running[:_MOST_SHOWN]
        for job in [job for job in self._shown if job not in running]:
            entry = self._shown.pop(job)[0]
            entry.hide()
            entry.deleteLater()
        for job in running:
            if job not in self._shown:
                self._add(job)
        if running:
            self._timer.start()
        else:
            self._timer.stop()

    def _add(self, job: Job) -> None:
        bar = QProgressBar(textVisible=False, maximum=0)
        bar.setFixedSize(88, 6)
        name = label(job.label)
        name.setMinimumWidth(40)  # so that three jobs do not widen the window
        name.setMaximumWidth(180)
        entry = QWidget()
        entry.setLayout(row(name, bar, button("Cancel", partial(self._jobs.stop, job))))
        self._layout.insertWidget(self._layout.count() - 1, entry)
        entry.show()
        self._shown[job] = entry, bar

    def _advance(self) -> None:
        for job, (_, bar) in self._shown.items():
            bar.setMaximum(1000 if job.fraction else 0)
            bar.setValue(round(1000 * job.fraction))
