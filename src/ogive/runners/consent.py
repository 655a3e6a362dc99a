"""The scripts and commands that the user has agreed to run on this machine."""

import hashlib
import json
from pathlib import Path

from ogive.core.errors import OgiveError
from ogive.core.simulation.spec import ModelSpec
from ogive.runners import locations
from ogive.runners.home import home


def is_allowed(spec: ModelSpec, folder: str = "") -> bool:
    return not spec.runs_code or _mark(spec, folder).exists()


def allow(spec: ModelSpec, folder: str = "") -> None:
    mark = _mark(spec, folder)
    try:
        mark.parent.mkdir(parents=True, exist_ok=True)
        mark.write_text(f"{spec.kind}: {described(spec, folder)}\n", "utf-8")
    except OSError as error:
        raise OgiveError(f"Cannot record your agreement in {home()}: {error.strerror}.") from error


def described(spec: ModelSpec, folder: str) -> str:
    """All that is agreed to. A command can mean another program in another folder."""
    if spec.kind == "command":
        words = " ".join(locations.command_words(spec, folder))
        return f"“{words}” in {locations.absolute('', folder)}"
    python = locations.python_path(spec, folder)
    script = f"“{locations.script_path(spec, folder)}”"
    return f"{script} with “{python}”" if python else script


def _mark(spec: ModelSpec, folder: str) -> Path:
    code = [described(spec, folder)]
    if spec.kind == "command":  # saving respells its paths, and must not withdraw the agreement
        code = [locations.absolute("", folder), *locations.whole_words(spec, folder)]
    meant = json.dumps([spec.owner, spec.kind, *code])
    return home() / "allowed" / hashlib.sha256(meant.encode()).hexdigest()
