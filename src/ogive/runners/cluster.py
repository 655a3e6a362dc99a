"""Runs on a Dask cluster. Each task uses a worker process there, so the time limit still holds."""

import multiprocessing
import pickle
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Self

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.simulation.simulator import Batch, Done, Simulator
from ogive.runners.pool import Pool

_PATIENCE = 60.0
_pools: dict[tuple[str, int], Pool] = {}
"""On a Dask worker: for each study and thread."""


class Cluster:
    def __init__(self, simulator: Simulator, address: str, time_limit: float) -> None:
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
        self._study, self._limit, self._size = uuid.uuid4().hex, time_limit, 1
        # As a task's result, not scattered data, so that it is made again if its worker dies.
        self._payload = self._client.submit(bytes, pickle.dumps(simulator), pure=False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(Exception):  # the cluster may be gone
            self._client.run(_release, self._study, on_error="ignore")
        self._client.close()

    def run(self, batch: Batch, progress: Progress) -> Iterator[Done]:
        start, staffed = 0, time.monotonic()
        flying: list[Any] = []
        while start < len(batch) or flying:
            progress(0)
            try:
                threads = sum(self._client.nthreads().values())
                while start < len(batch) and len(flying) < 3 * threads:
                    part = batch.part(slice(start, start + self._size))
                    flying.append(
                        self._client.submit(
                            _make, self._study, self._payload, self._limit, part, pure=False
                        )
                    )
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


def _make(study: str, payload: bytes, time_limit: float, batch: Batch) -> list[Done]:
    multiprocessing.current_process().daemon = False  # Dask's workers may not have children
    key = study, threading.get_ident()
    if key not in _pools:
        _pools[key] = Pool(payload, 1, time_limit)
    return list(_pools[key].run(batch, no_progress))


def _release(study: str) -> None:
    for key in [key for key in _pools if key[0] == study]:
        _pools.pop(key).close()
