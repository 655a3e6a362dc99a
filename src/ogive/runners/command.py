"""A model that is another program: it reads one run from a JSON file, and prints its outputs."""

import json
import os
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.simulation.inputs import Inputs
from ogive.formats.experiments import run_record
from ogive.runners.console import creation_flags

PLACEHOLDER = "{inputs}"


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]
    variates: int

    @classmethod
    def parse(cls, text: str, variates: int) -> "Command":
        """Quotes group words. No shell is involved, so nothing else is special."""
        try:
            words = shlex.split(text.replace("\\", "\\\\") if os.name == "nt" else text)
        except ValueError as error:
            raise OgiveError(f"The command cannot be read: {str(error).lower()}.") from None
        if not words:
            raise OgiveError("Type the command that makes one run.")
        return cls(tuple(words if PLACEHOLDER in text else [*words, PLACEHOLDER]), variates)

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> Any:
        with tempfile.TemporaryDirectory(prefix="ogive-") as folder:
            path = Path(folder) / "run.json"
            path.write_text(json.dumps(run_record(inputs, self.variates)), "utf-8")
            words = [word.replace(PLACEHOLDER, str(path)) for word in self.words]
            try:
                ended = subprocess.run(
                    words,
                    stdin=subprocess.DEVNULL,
                    capture_output=True,
                    encoding="utf-8",
                    errors="replace",
                    check=False,
                    creationflags=creation_flags(),
                )
            except OSError as error:
                raise OgiveError(f"“{words[0]}” cannot be started: {error.strerror}") from None
        if ended.returncode:
            raise OgiveError(
                f"the command ended with code {ended.returncode}: {_last_line(ended.stderr):.200}"
            )
        try:
            return json.loads(_last_line(ended.stdout))
        except ValueError:
            raise OgiveError(
                f"its last line, “{_last_line(ended.stdout):.80}”, is not a number or a JSON object"
            ) from None


def _last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2]
