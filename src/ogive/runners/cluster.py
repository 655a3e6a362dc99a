"""Runs on a Dask cluster. Each task uses a worker process there, so the time limit still holds."""

import multiprocessing
import pickle
import threading
import time
import uuid
import weakref
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Self

from ogive.core.errors import Cancelled, OgiveError
from ogive.core.progress import Progress
from ogive.core.simulation.simulator import Batch, Done, Simulator
from ogive.runners.pool import Pool

_PATIENCE = 60.0
_ended: set[str] = set()
"""On a Dask worker: the studies whose results nobody awaits."""


class Cluster:
    def __init__(self, address: str, time_limit: float) -> None:
        try:
            import distributed
        except ImportError:
            raise OgiveError(
                "Running on a cluster needs the extra: pip install “ogive[cluster]”."
            ) from None
        try:
            self._client = distributed.Client(address, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise OgiveError(f"No Dask scheduler answers at {address}: {error}.") from None
        self._study, self._size, self._limit = "", 1, time_limit

    def load(self, simulator: Simulator) -> None:
        """What `run` runs from now on."""
        self._end_study()
        self._study, payload = uuid.uuid4().hex, pickle.dumps(simulator)
        # As a task's result, not scattered data, so that it is made again if its worker dies.
        self._crew = self._client.submit(_Crew, self._study, payload, self._limit, pure=False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._end_study()
        self._client.close()

    def _end_study(self) -> None:
        if self._study:
            with suppress(Exception):  # the cluster may be gone
                self._client.run(_end, self._study, on_error="ignore")

    def run(self, batch: Batch, progress: Progress) -> Iterator[Done]:
        start, staffed = 0, time.monotonic()
        flying: list[Any] = []
        while start < len(batch) or flying:
            progress(0)
            try:
                threads = sum(self._client.nthreads().values())
                while start < len(batch) and len(flying) < 3 * threads:
                    part = batch.part(slice(start, start + self._size))
                    flying.append(self._client.submit(_Crew.make, self._crew, part, pure=False))
                    start += len(part)
                landed = [future for future in flying if future.done()]
                results = [done for future in landed for done in future.result()]
            except Exception as error:  # Dask has many kinds, and all mean the same here
                raise OgiveError(
                    f"The cluster failed: {error!r}. Finished runs are kept."
                ) from error
            staffed = time.monotonic() if threads else staffed
            if time.monotonic() - staffed > _PATIENCE:
                raise OgiveError(
                    "The cluster has had no workers for a minute. Finished runs are kept."
                )
            flying = [future for future in flying if future not in landed]
            for done in results:
                self._size = 4 * done.next_size if done.seconds < 0.1 else done.next_size
                yield done
            time.sleep(0.01)


class _Crew:
    """A study's worker processes on one Dask worker.

    It is a task's result, so Dask drops it, and they end, even if the client is killed.
    """

    def __init__(self, study: str, payload: bytes, time_limit: float) -> None:
        self._study, self._payload, self._limit = study, payload, time_limit
        self._pools: dict[int, Pool] = {}
        """For each of the Dask worker's threads."""
        weakref.finalize(self, _close, self._pools)

    def __reduce__(self) -> tuple[Any, ...]:
        """Another Dask worker starts processes of its own."""
        return _Crew, (self._study, self._payload, self._limit)

    def make(self, batch: Batch) -> list[Done]:
        multiprocessing.current_process().daemon = False  # Dask's workers may not have children
        if (thread := threading.get_ident()) not in self._pools:
            self._pools[thread] = Pool(self._payload, 1, self._limit)
        try:
            return list(self._pools[thread].run(batch, self._stop_if_ended))
        except Cancelled:
            self._pools.pop(thread).close()
            return []

    def _stop_if_ended(self, _: float) -> None:
        if self._study in _ended:
            raise Cancelled


def _close(pools: dict[int, Pool]) -> None:
    for pool in pools.values():
        pool.close()


def _end(study: str) -> None:
    """Dask cannot interrupt a task that has begun, so each watches for this."""
    _ended.add(study)
