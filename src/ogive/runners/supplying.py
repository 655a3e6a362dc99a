"""A script on a cluster. A run made here shows which files its workers need."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ogive.core.progress import Progress
from ogive.core.simulation.simulator import Batch, Done, Simulator
from ogive.runners.cluster import Cluster
from ogive.runners.guest.watching import WRITTEN, digest_of_file, merge
from ogive.runners.loaded import mentioned_by
from ogive.runners.parcel import Parcel
from ogive.runners.pool import Pool
from ogive.runners.script import Script

_LACKS = ("FileNotFoundError", "ModuleNotFoundError", "ImportError")
_MOST_VAIN_TRIALS = 3


class Supplied:
    def __init__(
        self, cluster: Cluster, simulator: Simulator, script: Script, time_limit: float
    ) -> None:
        self._cluster, self._simulator, self._limit = cluster, simulator, time_limit
        self._script = script
        self._files: dict[str, str] = {}
        self._parcel: Parcel | None = None
        self._vain_trials = 0

    def run(self, batch: Batch, progress: Progress) -> Iterator[Done]:
        if len(batch) and not self._parcel:
            self._send_more(batch.part([0]), progress)
        waiting = np.ones(len(batch), dtype=bool)
        while waiting.any():
            for done in self._cluster.run(batch.part(waiting), progress):
                lacking = [each.run for each in done.failures if each.reason.startswith(_LACKS)]
                if lacking and self._send_more(batch.part(batch.runs == lacking[0]), progress):
                    break
                waiting[np.searchsorted(batch.runs, done.runs)] = False
                yield replace(done, loaded=self._files | self._of_this_machine(done))

    def _of_this_machine(self, done: Done) -> dict[str, str]:
        """A worker reports its own paths, which are the user's only on a shared disk."""
        return {name: digest for name, digest in done.loaded.items() if name in self._files}

    def _send_more(self, trial: Batch, progress: Progress) -> bool:
        """Whether this run reads any file that the workers have not yet been sent."""
        if self._vain_trials >= _MOST_VAIN_TRIALS:
            return False
        script = self._script
        with Pool(self._simulator, 1, self._limit) as pool:
            (done,) = pool.run(trial, progress)
        for name, digest in done.loaded.items():
            merge(self._files, name, digest)
        if done.failures:  # perhaps for want of a package that only the cluster has
            named = mentioned_by([script.path], script.folders[0])
            self._files = {name: digest_of_file(name) for name in named} | self._files
        names = [name for name, digest in self._files.items() if digest != WRITTEN]
        parcel = Parcel.of([script.path, *names], script.folders)
        if self._parcel and set(parcel.digests) <= set(self._parcel.digests):
            self._vain_trials += 1
            return False
        self._parcel = parcel
        self._cluster.load(replace(self._simulator, model=replace(script, parcel=parcel)))
        return True
