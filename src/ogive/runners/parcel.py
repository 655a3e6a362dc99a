"""A script's own files, packed for a machine that does not share the user's disk."""

import hashlib
import os
import tempfile
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ogive.runners.guest.watching import digest_of_file

MOST_BYTES = 2**28
SCRATCH = "OGIVE_SCRATCH"
"""The variable that names a worker's temporary folder, which goes when the worker does."""


@dataclass(frozen=True)
class Parcel:
    digests: Mapping[str, str]
    """Of the files, by their paths on the user's machine."""
    contents: Mapping[str, bytes]
    """Of those that fit within `MOST_BYTES`."""
    routes: Mapping[str, tuple[str, ...]]
    """For the files and the folders: each path's parts, which any system can join."""

    @classmethod
    def of(cls, files: Iterable[str], folders: Iterable[str]) -> "Parcel":
        digests = {name: digest for name in files if (digest := digest_of_file(name))}
        contents, room = {}, MOST_BYTES
        for name in digests:
            with suppress(OSError):
                if (size := Path(name).stat().st_size) <= room:
                    contents[name], room = Path(name).read_bytes(), room - size
                    digests[name] = hashlib.sha256(contents[name]).hexdigest()
        return cls(digests, contents, {name: _route(name) for name in (*digests, *folders)})

    def is_here(self) -> bool:
        return all(digest_of_file(name) == digest for name, digest in self.digests.items())

    def unpacked(self) -> dict[str, str]:
        """Where each file and folder now is. They stand to one another as the originals do."""
        root = Path(tempfile.mkdtemp(dir=os.environ.get(SCRATCH)))
        places = {name: root.joinpath(*route) for name, route in self.routes.items()}
        for name, place in places.items():
            (place.parent if name in self.digests else place).mkdir(parents=True, exist_ok=True)
        for name, content in self.contents.items():
            places[name].write_bytes(content)
        return {name: str(place) for name, place in places.items()}


def _route(name: str) -> tuple[str, ...]:
    anchor, *parts = Path(os.path.normpath(name)).parts
    return "".join(filter(str.isalnum, anchor)) or "root", *parts
