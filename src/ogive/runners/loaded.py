"""The user's files that a model's runs have loaded, as digests by absolute path."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path

from ogive.core.progress import Progress
from ogive.core.simulation.simulator import Batch, Done, Runner
from ogive.runners.guest.watching import WRITTEN, digest_of_file, is_users, merge

CODE = {".py", ".r", ".jl", ".m", ".js", ".rb", ".pl", ".lua", ".sh", ".bat", ".cmd", ".ps1"}
_NEVER_READ = (".log", ".ogive")
_MOST_SEARCHED_BYTES = 2**22


class Tracked:
    """Wraps a runner, and gathers what its runs load."""

    def __init__(self, runner: Runner, earlier: Mapping[str, str] | None = None) -> None:
        self._runner, self._files = runner, dict(earlier or {})

    @property
    def loaded(self) -> dict[str, str]:
        return read_only(self._files)

    def run(self, batch: Batch, progress: Progress) -> Iterator[Done]:
        for done in self._runner.run(batch, progress):
            for name, digest in done.loaded.items():
                merge(self._files, name, digest)
            yield done


def read_only(files: Mapping[str, str]) -> dict[str, str]:
    return {name: digest for name, digest in files.items() if digest != WRITTEN}


def changed(loaded: Mapping[str, str]) -> list[str]:
    """Those that have been edited or are gone."""
    return [name for name, digest in loaded.items() if digest_of_file(name) != digest]


def mentioned_by(programs: Iterable[str], folder: str) -> list[str]:
    """These files and, in turn, those that their code names: for what cannot be watched."""
    found = list(dict.fromkeys(programs))
    for name in found:  # which grows meanwhile
        path = Path(name)
        if path.suffix.lower() not in CODE and not is_program(name):
            continue
        for word in _words_in(path):
            for home in {str(path.parent), folder}:
                other = os.path.normpath(Path(home, word))
                # Unlike Path's, this takes any text for a name.
                is_file = os.path.isfile(other)  # noqa: PTH113
                if is_file and other not in found and is_users(other):
                    found.append(other)
    return [name for name in found if not name.endswith(_NEVER_READ)]


def is_program(name: str) -> bool:
    suffix = Path(name).suffix.lower()
    return suffix in {*CODE, ".exe", ".jar"} or (not suffix and os.access(name, os.X_OK))


def _words_in(path: Path) -> set[str]:
    """What could be the relative name of a file, or of a Python module's."""
    text = ""
    with suppress(OSError), path.open("rb") as stream:
        text = stream.read(_MOST_SEARCHED_BYTES).decode(errors="replace")
    words = set(re.findall(r"\w[\w./-]{0,200}", text))
    words |= set(re.findall(r"""["']([^"'\n\0]{1,200})["']""", text))
    names = {word for word in words if "." in word and not Path(word).is_absolute()}
    if path.suffix == ".py":
        for line in re.findall(r"(?m)^\s*(?:from|import) .*", text):
            for module in re.findall(r"\w[\w.]*", line):
                route = module.replace(".", "/")
                names |= {f"{route}.py", f"{route}/__init__.py"}
    return names
