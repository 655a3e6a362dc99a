"""Progress callbacks: called with the fraction done, they raise `Cancelled` to stop the work."""

import time
from collections.abc import Callable, Generator
from dataclasses import dataclass, field

Progress = Callable[[float], None]
Steps = Generator[float, None, None]
"""Work that its caller drives, and that yields the fraction done between its steps."""


@dataclass(frozen=True)
class Unkeyed:
    """Passes a progress callback through a cache without becoming part of its key."""

    progress: Progress = field(compare=False)


def no_progress(fraction: float) -> None:
    """The callback of work that nobody watches."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """The callback for a step that takes the whole from `start` to `end`."""
    return lambda fraction: progress(start + (end - start) * fraction)


def giving_way() -> Progress:
    """A callback that lets a waiting thread, such as the window's, have the interpreter.

    Short numpy calls release the GIL and retake it at once, which restarts the waiter's timer.
    """
    next_pause = 0.0

    def pause(fraction: float) -> None:
        nonlocal next_pause
        if time.perf_counter() > next_pause:
            time.sleep(1e-5)
            next_pause = time.perf_counter() + 0.003

    return pause
