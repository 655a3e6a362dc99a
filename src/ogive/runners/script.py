"""A model that is the function `model` in the user's Python file."""

import shutil
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.simulation.inputs import Inputs
from ogive.core.simulation.simulator import Model
from ogive.runners.guest.loading import Loaded, NoModel
from ogive.runners.other_python import OtherPython
from ogive.runners.parcel import Parcel


@dataclass(frozen=True)
class Script:
    """It carries its source, so no edit changes a study midway.

    Paths are text, since a `Path` of one system cannot be unpickled on another.
    """

    path: str
    source: bytes
    folders: tuple[str, ...] = ()
    python: str = ""
    parcel: Parcel | None = None
    """Its files, for a machine that may lack them."""

    @classmethod
    def read(cls, path: str, folder: str = "", python: str = "") -> "Script":
        if not path:
            raise OgiveError("Choose a Python file, or start one from the template.")
        try:
            source = Path(path).read_bytes()
        except OSError as error:
            raise OgiveError(f"Cannot read the script {path}: {error.strerror}.") from error
        if python and not shutil.which(python):
            raise OgiveError(
                f"There is no Python at “{python}”. Name its program, or leave it out."
            )
        folders = filter(None, (folder, str(Path(path).parent), str(Path.cwd())))
        return cls(path, source, tuple(folders), python)

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> Any:
        try:
            return self._function(inputs, rng)
        except NoModel as error:
            raise OgiveError(str(error)) from None

    @cached_property
    def _function(self) -> Model:
        """Loaded in the worker process, on the first run, and so within its time limit."""
        path, folders = self.path, self.folders
        if self.parcel and not self.parcel.is_here():
            places = self.parcel.unpacked()
            path, folders = places[path], tuple(places[folder] for folder in folders)
        if self.python and shutil.which(self.python):  # a cluster's worker may have only its own
            return OtherPython(self.python, path, self.source, folders)
        return Loaded(path, self.source, folders)
