"""Loading the heavy libraries and compiling the kernels while the start page is on screen."""

import threading
from importlib import import_module

_MODULES = (
    "scipy.optimize",
    "scipy.signal",
    "scipy.stats",
    "ogive.core.shaping.conversion",
    "ogive.project.fitting.assessing",
    "ogive.project.dependence.correlations",
    "ogive.project.uncertainty.studies",
    "ogive.formats.tables.read",
)
_importing = threading.Lock()
_threads: list[threading.Thread] = []


def start() -> None:
    _threads.append(threading.Thread(target=compile_kernels, name="warm-up"))
    _threads[-1].start()


def finish() -> None:
    while _threads:
        _threads.pop().join()


def load_numerics() -> None:
    """Call before importing anything that needs scipy or numba.

    Two threads importing them at once can each be handed the other's half-built modules.
    """
    with _importing:
        for module in _MODULES:
            import_module(module)


def compile_kernels() -> None:
    """Once compiled they are cached, so the set-up script calls this too."""
    load_numerics()
    from ogive.core.fitting.fit import fit
    from ogive.core.process import events

    fit([1, 2, 3, 5, 8], "bezier", points=3)
    fit([1, 2, 3, 4, 21, 22, 23, 24], "normal", humps=2)
    events.warm_up()
