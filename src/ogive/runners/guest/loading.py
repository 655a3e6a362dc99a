"""Loading a user's script, and running a model in the folder that holds its files."""

from __future__ import annotations

import os
import sys
import types
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from .watching import WATCH


class Folders:
    """The first is the project's. The others are tried only if a file is missing there."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = [name for name in dict.fromkeys(names) if Path(name).is_dir()]
        if self._names:
            os.chdir(self._names[0])

    def call(self, run: Callable[[], Any], rng: Any) -> Any:
        if len(self._names) < 2:
            return run()
        state = state_of(rng)
        try:
            return run()
        except FileNotFoundError:
            for name in self._names[1:]:
                os.chdir(name)
                set_state(rng, state)
                try:
                    return run()
                except FileNotFoundError:
                    continue
                finally:
                    os.chdir(self._names[0])  # so that no run depends on those before it
            raise


class Loaded:
    def __init__(self, path: str, source: bytes, folders: Sequence[str]) -> None:
        self._path, self._source, self._folders = path, source, Folders(folders)
        self._function: Any = None
        sys.path.insert(0, str(Path(path).parent))
        # Python takes cached code for current after an edit of the same size in the same second.
        sys.dont_write_bytecode = True
        WATCH.start()

    def __call__(self, inputs: Any, rng: Any) -> Any:
        return self._folders.call(lambda: self._model()(inputs, rng), rng)

    def _model(self) -> Any:
        if self._function is None:
            module = sys.modules["ogive_model"] = types.ModuleType("ogive_model")
            module.__file__ = self._path
            exec(compile(self._source, self._path, "exec"), vars(module))
            if not callable(function := getattr(module, "model", None)):
                raise NoModel(f"{Path(self._path).name} has no function “model(inputs, rng)”")
            self._function = function
        return self._function


class NoModel(Exception):
    """The script defines none."""


def state_of(rng: Any) -> Any:
    return rng.bit_generator.state if hasattr(rng, "bit_generator") else None


def set_state(rng: Any, state: Any) -> None:
    if state and hasattr(rng, "bit_generator"):
        rng.bit_generator.state = state
