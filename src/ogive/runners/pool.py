"""Worker processes. A run that crashes or hangs costs only itself.

The standard library's pools cannot stop one task, nor tell which task killed a worker.
"""

import multiprocessing
import os
import pickle
import shutil
import sys
import tempfile
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection, wait
from typing import Any, Self

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress
from ogive.core.simulation.simulator import Batch, Done, Simulator
from ogive.core.uncertainty.records import Failure
from ogive.runners.console import supply_missing_streams
from ogive.runners.descendants import end_group, lead_own_group
from ogive.runners.guest.watching import WATCH
from ogive.runners.parcel import SCRATCH

_CONTEXT = multiprocessing.get_context("spawn")  # forking a process with threads is unsafe
_POLL_SECONDS = 0.05


class Pool:
    def __init__(self, simulator: Simulator | bytes, workers: int, time_limit: float) -> None:
        self._payload = simulator if isinstance(simulator, bytes) else pickle.dumps(simulator)
        if sys.platform == "win32":
            workers = min(workers, 60)  # it cannot wait on many more pipes at once
        self._count, self._limit, self._size = workers, time_limit, 1
        self._workers: list[_Worker] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        while self._workers:
            self._workers.pop().stop()

    def run(self, batch: Batch, progress: Progress) -> Iterator[Done]:
        start, again = 0, deque[Batch]()
        while start < len(batch) or again or any(worker.batch for worker in self._workers):
            progress(0)
            self._workers += [
                _Worker() for _ in range(min(self._count, len(batch)) - len(self._workers))
            ]
            for worker in self._workers:
                if worker.ready and not worker.batch and (again or start < len(batch)):
                    size = 0 if again else min(self._size, -(-(len(batch) - start) // self._count))
                    worker.give(
                        again.popleft() if again else batch.part(slice(start, start + size))
                    )
                    start += size
            wait([worker.pipe for worker in self._workers], _POLL_SECONDS)
            for worker in list(self._workers):
                yield from self._heard(worker, again)

    def _heard(self, worker: "_Worker", again: deque[Batch]) -> Iterator[Done]:
        try:
            if worker.pipe.poll():
                if done := worker.take(self._payload):
                    self._size = done.next_size
                    yield done
                return
            if not worker.batch or worker.seconds_in_run() < self._limit:
                return
            reason = f"it took over {self._limit:g} s, the time limit"
        except (EOFError, OSError):
            worker.process.join(1)
            reason = f"its process died with code {worker.process.exitcode}"
        self._workers.remove(worker)
        worker.stop()
        if not worker.ready:
            raise OgiveError(f"A worker could not start: {reason}.")
        if lost := worker.batch:
            place = max(worker.place.value, 0)
            if len(lost) > 1:
                again.append(lost.part(np.arange(len(lost)) != place))
            yield Done(
                lost.runs[place : place + 1],
                {},
                (Failure(int(lost.runs[place]), int(lost.seeds[place]), reason),),
            )


class _Worker:
    def __init__(self) -> None:
        self.pipe, theirs = _CONTEXT.Pipe()
        self.place = _CONTEXT.RawValue("q", -1)
        """Which run of its batch it is making."""
        self._scratch = tempfile.mkdtemp(prefix="ogive-")
        self.process = _CONTEXT.Process(
            target=_serve, args=(theirs, self.place, self._scratch), daemon=True
        )
        self.process.start()
        theirs.close()
        self.ready, self._since = False, (-1, 0.0)
        self.batch: Batch | None = None

    def give(self, batch: Batch) -> None:
        self.batch, self.place.value, self._since = batch, -1, (-1, time.monotonic())
        with suppress(OSError):  # a death is noticed when its answer is awaited
            self.pipe.send(batch)

    def take(self, payload: bytes) -> Done | None:
        message = self.pipe.recv()
        if message == "listening":  # only now, since a large send would block until it is read
            self.pipe.send_bytes(payload)
            return None
        self.ready, self.batch = True, None
        return message if isinstance(message, Done) else None

    def seconds_in_run(self) -> float:
        if self.place.value != self._since[0]:
            self._since = self.place.value, time.monotonic()
        return time.monotonic() - self._since[1]

    def stop(self) -> None:
        if self.process.pid:
            end_group(self.process.pid)
        self.process.kill()
        self.process.join()
        self.pipe.close()
        shutil.rmtree(self._scratch, ignore_errors=True)


def _serve(pipe: Connection, place: Any, scratch: str) -> None:
    lead_own_group()
    os.environ[SCRATCH] = scratch
    multiprocessing.current_process().daemon = False  # or the model could start no processes
    threading.Thread(target=_die_with_parent, args=(scratch,), daemon=True).start()
    supply_missing_streams()
    with suppress(OSError):
        os.dup2(2, 1)  # a model's prints must not spoil the command line's JSON
    with suppress(EOFError):
        pipe.send("listening")
        simulator = pickle.loads(pipe.recv_bytes())
        pipe.send("ready")
        while True:
            done = simulator.make(pipe.recv(), lambda index: setattr(place, "value", index))
            pipe.send(replace(done, loaded=WATCH.news()))
    shutil.rmtree(scratch, ignore_errors=True)


def _die_with_parent(scratch: str) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        shutil.rmtree(scratch, ignore_errors=True)
        end_group(os.getpid())
        os._exit(1)
