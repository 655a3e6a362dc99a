"""Progress callbacks: called with the fraction done, they raise `Cancelled` to stop the work."""

from collections.abc import Callable

Progress = Callable[[float], None]


def no_progress(fraction: float) -> None:
    """The callback of work that nobody watches."""


def portion(progress: Progress, start: float, end: float) -> Progress:
    """The callback for a step that takes the whole from `start` to `end`."""
    return lambda fraction: progress(start + (end - start) * fraction)
