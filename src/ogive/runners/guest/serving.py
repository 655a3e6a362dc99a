"""The other Python's side: it runs the script, and asks Ogive for whatever is drawn."""

from __future__ import annotations

import base64
import importlib.util
import os
import random
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, Any

from .loading import Loaded, NoModel, set_state, state_of
from .messages import receive, send
from .watching import WATCH, is_users

_STREAM_BLOCK = 256


class Refused(Exception):
    """Ogive's answer to a request that it cannot meet."""


class Curve:
    """Stands for a distribution, which stays with Ogive."""

    def __init__(self, ask: Callable[..., Any]) -> None:
        self._ask = ask

    def __getattr__(self, name: str) -> Any:
        is_method, value = self._ask(name)
        if is_method:
            return lambda *arguments, **options: self._ask(name, arguments, options)
        return value


class Inputs:
    def __init__(self, run: dict[str, Any], ask: Callable[..., Any]) -> None:
        self.run, self.seed, self.decisions = run["run"], run["seed"], run["decisions"]
        self.distributions = {name: Curve(partial(ask, "curve", name)) for name in run["names"]}
        self._ask = ask

    def sample(self, size: int) -> Any:
        return self._ask("sample", size)

    def arrivals(self, name: str) -> Any:
        return self._ask("arrivals", name)

    def rows(self) -> Iterator[dict[str, float]]:
        while block := self.sample(_STREAM_BLOCK):
            for place in range(_STREAM_BLOCK):
                yield {name: float(values[place]) for name, values in block.items()}
        raise Refused("There is no input with a distribution to draw rows of.")


def serve() -> None:
    # The model's prints and reads must not touch the conversation.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    with suppress(EOFError):
        script = receive(incoming)
        new_rng = _generators(script["version"], script["libraries"])
        model = Loaded(script["path"], base64.b64decode(script["source"]), script["folders"])
        while True:
            run = receive(incoming)
            rng = new_rng(run["seed"])
            try:
                result = model(Inputs(run, partial(_ask, incoming, outgoing, rng)), rng)
                answer = {"result": _sendable(result)}
            except (Exception, SystemExit) as error:
                answer = {"error": _described(error)}
            send(outgoing, {**answer, "loaded": WATCH.news()})


def _generators(version: list[int], libraries: str) -> Callable[[int], Any]:
    if not importlib.util.find_spec("numpy") and list(sys.version_info[:2]) == version:
        sys.path.append(libraries)  # Ogive's own NumPy suits this Python
    try:
        import numpy as np
    except ImportError:
        return random.Random
    return np.random.default_rng


def _ask(incoming: IO[bytes], outgoing: IO[bytes], rng: Any, *request: Any) -> Any:
    """The generator's state goes there and back, so a run draws just as it would in Ogive."""
    send(outgoing, {"request": request, "state": state_of(rng)}, rng)
    reply = receive(incoming)
    set_state(rng, reply["state"])
    if "error" in reply:
        raise Refused(reply["error"])
    return reply["value"]


def _sendable(result: Any) -> Any:
    try:
        if isinstance(result, dict):
            return {str(name): float(value) for name, value in result.items()}
        return float(result)
    except (TypeError, ValueError):
        raise Refused(
            f"it returned {result!r:.60}, not a number or a dictionary of numbers"
        ) from None


def _described(error: BaseException) -> str:
    if isinstance(error, (Refused, NoModel)):
        return str(error)
    frames = [
        frame
        for frame in traceback.extract_tb(error.__traceback__)
        if is_users(frame.filename) and not frame.filename.startswith("<")
    ]
    where = f", at line {frames[-1].lineno} of {Path(frames[-1].filename).name}" if frames else ""
    return f"{type(error).__name__}: {error}"[:300] + where
