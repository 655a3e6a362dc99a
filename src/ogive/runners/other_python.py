"""A script run in a Python that the user names, for packages that Ogive lacks."""

import base64
import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.simulation.inputs import Inputs
from ogive.runners.console import creation_flags
from ogive.runners.guest.messages import receive, send
from ogive.runners.guest.watching import WATCH

# Under a name of its own, so that nothing else of Ogive's shadows that Python's packages.
_START = """
import sys, types
if sys.version_info < (3, 9): sys.exit("Ogive needs Python 3.9 or later.")
sys.path[:] = filter(None, sys.path)
sys.modules["ogive_guest"] = package = types.ModuleType("ogive_guest")
package.__path__ = [sys.argv.pop()]
from ogive_guest.serving import serve
serve()
"""


class OtherPython:
    """Its process is the worker's child, so it ends with the worker."""

    def __init__(self, python: str, path: str, source: bytes, folders: Sequence[str]) -> None:
        self._python = python
        self._script = {
            "path": path,
            "source": base64.b64encode(source).decode(),
            "folders": folders,
            "version": sys.version_info[:2],
            "libraries": str(Path(np.__file__).parents[1]),
        }
        self._process: subprocess.Popen[bytes] | None = None

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> Any:
        is_new = self._process is None
        process = self._process = self._process or self._started()
        assert process.stdin and process.stdout
        run = {"run": inputs.run, "seed": inputs.seed, "decisions": inputs.decisions}
        try:
            if is_new:
                send(process.stdin, self._script)
            send(process.stdin, run | {"names": list(inputs.distributions)})
            while "request" in (message := receive(process.stdout, rng)):
                if message["state"]:
                    rng.bit_generator.state = message["state"]
                try:
                    reply = {"value": _answer(inputs, *message["request"])}
                    send(process.stdin, reply | {"state": rng.bit_generator.state})
                except (OgiveError, AttributeError, TypeError, ValueError) as error:
                    send(process.stdin, {"error": str(error), "state": None})
        except (EOFError, OSError, ValueError):
            self._process = None
            with suppress(subprocess.TimeoutExpired):
                process.wait(1)
            process.kill()
            raise OgiveError(
                f"its Python, {self._python}, ended with code {process.wait()}"
            ) from None
        for name, digest in message["loaded"].items():
            WATCH.note(name, digest)
        if "error" in message:
            raise OgiveError(message["error"])
        return message["result"]

    def _started(self) -> subprocess.Popen[bytes]:
        environment = {name: text for name, text in os.environ.items() if name != "PYTHONHOME"}
        if getattr(sys, "frozen", False):  # the bundle's libraries are not that Python's
            environment["LD_LIBRARY_PATH"] = environment.get("LD_LIBRARY_PATH_ORIG", "")
        try:
            return subprocess.Popen(
                [self._python, "-c", _START, str(Path(__file__).with_name("guest"))],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL if creation_flags() else None,
                env=environment,
                creationflags=creation_flags(),
            )
        except OSError as error:
            raise OgiveError(f"“{self._python}” cannot be started: {error.strerror}") from None


def _answer(inputs: Inputs, kind: str, subject: Any, attribute: str = "", *call: Any) -> Any:
    if kind == "sample":
        return inputs.sample(subject)
    if kind == "arrivals":
        return inputs.arrivals(subject)
    found = getattr(inputs.distributions[subject], attribute)
    if call:
        arguments, options = call
        return found(*arguments, **options)
    return (True, None) if callable(found) else (False, found)
