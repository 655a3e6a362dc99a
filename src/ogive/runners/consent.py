"""The scripts and commands that the user has agreed to run on this machine."""

import hashlib
from pathlib import Path

from ogive.core.errors import OgiveError
from ogive.core.simulation.spec import ModelSpec
from ogive.runners.home import home


def is_allowed(spec: ModelSpec) -> bool:
    return not spec.runs_code or _mark(spec).exists()


def allow(spec: ModelSpec) -> None:
    try:
        _mark(spec).parent.mkdir(parents=True, exist_ok=True)
        _mark(spec).write_text(f"{spec.kind}: {spec.text}\n", "utf-8")
    except OSError as error:
        raise OgiveError(f"Cannot record your agreement in {home()}: {error.strerror}.") from error


def _mark(spec: ModelSpec) -> Path:
    """A relative name can mean another program in another folder, so the folder is part of it."""
    meant = Path(spec.text).absolute() if spec.kind == "script" else f"{Path.cwd()}\0{spec.text}"
    return home() / "allowed" / hashlib.sha256(f"{spec.kind}\0{meant}".encode()).hexdigest()
