"""A model that is another program: it reads one run from a JSON file, and prints its outputs."""

import json
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.simulation.inputs import Inputs
from ogive.formats.experiments import run_record
from ogive.formats.tables.files.decoding import without_invisibles
from ogive.runners.console import creation_flags
from ogive.runners.guest.loading import Folders
from ogive.runners.guest.watching import WATCH, WRITTEN, digest_of_file, is_users
from ogive.runners.loaded import is_program, mentioned_by
from ogive.runners.locations import absolute
from ogive.runners.parcel import SCRATCH

PLACEHOLDER = "{inputs}"
_LACKS_A_FILE = re.compile(r"No such file|FileNotFound|cannot find the (file|path)")


@dataclass(frozen=True)
class Command:
    words: tuple[str, ...]
    variates: int
    folder: str
    started_in: str
    _runs_made: list[int] = field(default_factory=list, compare=False)

    @classmethod
    def of(cls, words: Sequence[str], variates: int, folder: str) -> "Command":
        if not words:
            raise OgiveError("Type the command that makes one run.")
        if not any(PLACEHOLDER in word for word in words):
            words = [*words, PLACEHOLDER]
        return cls(tuple(words), variates, absolute("", folder), str(Path.cwd()))

    def __call__(self, inputs: Inputs, rng: np.random.Generator) -> Any:
        with tempfile.TemporaryDirectory(prefix="ogive-", dir=os.environ.get(SCRATCH)) as folder:
            path = Path(folder) / "run.json"
            path.write_text(json.dumps(run_record(inputs, self.variates)), "utf-8")
            try:
                with self._watched(inputs.run):
                    printed = self._folders.call(lambda: self._printed(path), None)
            except FileNotFoundError as error:
                raise OgiveError(str(error)) from None
        return _outputs_in(printed)

    def named_files(self) -> dict[int, str]:
        """The user's, by the place of the word that names each."""
        found = {}
        for place, word in enumerate(self.words):
            names = [absolute(word, self.folder), absolute(word.partition("=")[2], self.folder)]
            if place == 0 and (program := shutil.which(word)):
                names.append(absolute(program, ""))
            if (name := next(filter(os.path.isfile, names), "")) and is_users(name):
                found[place] = name
        return found

    def _printed(self, inputs: Path) -> str:
        words = [word.replace(PLACEHOLDER, str(inputs)) for word in self.words]
        if Path.cwd() != Path(self.folder):
            for place, name in self.named_files().items():
                words[place] = words[place] if "=" in words[place] else name
        try:
            ended = subprocess.run(
                words,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=False,
                creationflags=creation_flags(),
                env=os.environ | {"PYTHONDONTWRITEBYTECODE": "1"},  # cached code can miss an edit
            )
        except OSError as error:
            raise OgiveError(f"“{words[0]}” cannot be started: {error.strerror}") from None
        if ended.returncode:
            errors = _decoded(ended.stderr)
            kind = FileNotFoundError if _LACKS_A_FILE.search(errors) else OgiveError
            raise kind(f"the command ended with code {ended.returncode}: {_last_line(errors):.200}")
        return _decoded(ended.stdout)

    @contextmanager
    def _watched(self, run: int) -> Iterator[None]:
        """A file that changes during the first run is taken for the program's own output."""
        before = {name: _touched(name) for name in self._files}
        for name in self._files:
            WATCH.note(name, digest_of_file(name))
        try:
            yield
        finally:
            if not self._runs_made:
                self._runs_made.append(run)
                for name in self._files:
                    if _touched(name) != before[name] and not is_program(name):
                        WATCH.note(name, WRITTEN)

    @cached_property
    def _files(self) -> list[str]:
        return mentioned_by(self.named_files().values(), self.folder)

    @cached_property
    def _folders(self) -> Folders:
        homes = [str(Path(name).parent) for name in self.named_files().values()]
        return Folders([self.folder, *homes[:2], self.started_in])


def _touched(name: str) -> tuple[int, int] | None:
    with suppress(OSError):
        status = Path(name).stat()
        return status.st_mtime_ns, status.st_size
    return None


def _decoded(printed: bytes) -> str:
    """Windows programs may print UTF-16, a byte-order mark, or accents in a code page."""
    text = printed.decode(json.detect_encoding(printed), "ogive.western")
    return re.sub(r"\r\n?", "\n", without_invisibles(text))


def _outputs_in(printed: str) -> Any:
    if not (last := _last_line(printed)):
        raise OgiveError("it printed nothing, where a number or a JSON object is needed")
    if last == "}":  # an object that is indented over several lines
        start = printed.rfind("\n{") + 1
        with suppress(ValueError):
            return json.loads(printed[start:])
    try:
        return json.loads(last)
    except ValueError:
        raise OgiveError(f"its last line, “{last:.80}”, is not a number or a JSON object") from None


def _last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2]
