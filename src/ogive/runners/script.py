"""A model that is the function `model` in the user's Python file."""

import sys
import types
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.simulation.inputs import Inputs
from ogive.core.simulation.simulator import Model


@dataclass(frozen=True)
class Script:
    """It carries its source, so a cluster needs no copy and no edit changes a study midway."""

    path: Path
    source: bytes

    @classmethod
    def read(cls, name: str) -> "Script":
        if not name:
            raise OgiveError("Choose a Python file, or start one from the template.")
        try:
            return cls(Path(name).absolute(), Path(name).read_bytes())
        except OSError as error:
            raise OgiveError(f"Cannot read the script {name}: {error.strerror}.") from error

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> Any:
        return self._function(inputs, rng)

    @cached_property
    def _function(self) -> Model:
        """Loaded in the worker process, on the first run, and so within its time limit."""
        module = sys.modules["ogive_model"] = types.ModuleType("ogive_model")
        module.__file__ = str(self.path)
        sys.path.insert(0, str(self.path.parent))
        exec(compile(self.source, self.path, "exec"), vars(module))
        function: Model | None = getattr(module, "model", None)
        if not callable(function):
            raise OgiveError(f"{self.path.name} has no function “model(inputs, rng)”")
        return function
