"""The .ogive file: a ZIP of versioned JSON and arrays. Opening one never runs code."""

import hashlib
import json
import os
import zipfile
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ogive import __version__
from ogive.core.errors import OgiveError
from ogive.formats.atomic import replacing
from ogive.project.simulation import folders
from ogive.project.state import Project
from ogive.project.storage import codec
from ogive.project.storage.integrity import check_project

SUFFIX = ".ogive"
FORMAT_VERSION = 2
"""Version 1 needs no migration, but its Ogive would silently ignore rows left out and groups."""
_MANIFEST = "project.json"
_MOST_BYTES = 8 * 2**30
_MOST_MANIFEST_BYTES = 2**29

Stamp = tuple[tuple[str, int], ...]


def save_project(project: Project, path: str | os.PathLike[str]) -> Stamp:
    record, arrays = codec.encode(folders.as_saved(project, str(Path(path).parent)))
    header = {"format": "ogive", "version": FORMAT_VERSION, "written_by": __version__}
    with (
        replacing(path) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        archive.writestr(_MANIFEST, json.dumps({**header, "project": record}, indent=1))
        for name, array in arrays.items():
            with archive.open(name, "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)
    return _stamp(archive)


def stamp_of(path: str | os.PathLike[str]) -> Stamp | None:
    """What tells one content of a project's file from another, or None without a file.

    It is the archive's own checksums, so a file that was only touched or copied back is unchanged.
    """
    try:
        with zipfile.ZipFile(path) as archive:
            return _stamp(archive)
    except FileNotFoundError:
        return None
    except Exception:  # whatever is there now, it is no project
        return ()


def is_project_file(path: str | os.PathLike[str]) -> bool:
    return any(name == _MANIFEST for name, _ in stamp_of(path) or ())


def open_project(path: str | os.PathLike[str]) -> Project:
    """Read a saved project. `project.input(name).distribution` is an input's distribution."""
    name = Path(path).name
    try:
        stream = Path(path).open("rb")  # noqa: SIM115 (a missing file is not a damaged one)
    except OSError as error:
        raise OgiveError(f"Cannot open “{name}”: {error.strerror}.") from error
    try:
        with stream, zipfile.ZipFile(stream) as archive:
            owner = hashlib.sha256(ascii((os.path.realpath(path), _stamp(archive))).encode())
            project = _read(archive, name)
            return folders.as_opened(project, str(Path(path).parent), owner.hexdigest()[:32])
    except _Newer:
        raise
    except Exception as error:  # damage surfaces as whatever zipfile, zlib, json or numpy raise
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise OgiveError(f"“{name}” is damaged or is not an Ogive project: {cause}.") from error


class _Newer(OgiveError):
    """The file is sound, but of a format this version does not know."""


def _stamp(archive: zipfile.ZipFile) -> Stamp:
    return tuple((member.filename, member.CRC) for member in archive.infolist())


def _read(archive: zipfile.ZipFile, name: str) -> Project:
    sizes = {member.filename: member.file_size for member in archive.infolist()}
    if sizes[_MANIFEST] > _MOST_MANIFEST_BYTES or sum(sizes.values()) > _MOST_BYTES:
        raise OgiveError(f"it would unpack to {sum(sizes.values()) / 2**30:.1f} GB")
    manifest = json.loads(archive.read(_MANIFEST))
    if manifest["format"] != "ogive" or manifest["version"] < 1:
        raise OgiveError("its format is unknown")
    if manifest["version"] > FORMAT_VERSION:
        raise _Newer(
            f"“{name}” was saved by a newer Ogive ({manifest.get('written_by')}, file format "
            f"{manifest['version']}). This is Ogive {__version__}: update it to open the file."
        )

    @cache
    def load(member: str) -> NDArray[Any]:
        with archive.open(member) as stream:
            array = np.lib.format.read_array(stream, allow_pickle=False)
            if stream.read(1):  # reading to the end also verifies the checksum
                raise OgiveError(f"{member} is longer than it says")
        array.flags.writeable = False
        return array

    project = codec.decode(manifest["project"], load)
    check_project(project)
    return project
