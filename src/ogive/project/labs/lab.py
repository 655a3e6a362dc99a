"""Guided labs: Markdown whose numbered steps end in conditions on the project or the window."""

import operator
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path
from typing import Any

from ogive.core.errors import OgiveError
from ogive.formats.tables.files.decoding import detect_encoding, text_chunks
from ogive.project.resources import RESOURCES
from ogive.project.state import Project
from ogive.runners.home import home

_STEP = re.compile(r"^\d+\. +(.*?)<!--\s*done:(.*?)-->", re.DOTALL | re.MULTILINE)
_CONDITION = re.compile(r"\s*([\w.*]+)\s+(=|!=|>=|<=|has)\s+(.+?)\s*")
_OF_NUMBERS: dict[str, Callable[[float, float], bool]] = {
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
}
WINDOW_FACTS = ("page", "tab", "sentence", "did")


@dataclass(frozen=True)
class Step:
    text: str
    conditions: tuple[tuple[str, ...], ...]
    """Each is a path, a comparison and a value. All must hold."""

    def is_done(self, project: Project, window: Mapping[str, str]) -> bool:
        return all(
            any(
                _holds(found, comparison, wanted)
                for found in (
                    [window[path]] if path in window else _follow(project, path.split("."))
                )
            )
            for path, comparison, wanted in self.conditions
        )


@dataclass(frozen=True)
class Lab:
    title: str
    opening: str
    steps: tuple[Step, ...]
    closing: str
    project: Path | None


def lab_files() -> list[Path]:
    """Ogive's own, then an instructor's."""
    return [
        path
        for folder in (RESOURCES / "labs", home() / "labs")
        for path in sorted(folder.glob("*.md"))
    ]


def title_of(path: Path) -> str:
    with suppress(OSError, OgiveError):
        return _text_of(path).partition("\n")[0].lstrip("# ").strip()[:80] or path.stem
    return path.stem


def read_lab(path: Path) -> Lab:
    try:
        text = _text_of(path).partition("\n")[2]
    except OSError as error:
        raise OgiveError(f"Cannot read the lab “{path.name}”: {error.strerror}.") from error
    if not (matches := list(_STEP.finditer(text))):
        raise OgiveError(f"“{path.name}” has no numbered step that ends in <!-- done: … -->.")
    steps = tuple(
        Step(" ".join(m[1].split()), tuple(_condition(part, path) for part in m[2].split(";")))
        for m in matches
    )
    project = path.with_suffix(".ogive")
    return Lab(
        title_of(path),
        text[: matches[0].start()].strip(),
        steps,
        text[matches[-1].end() :].strip(),
        project if project.exists() else None,
    )


def _text_of(path: Path) -> str:
    content = path.read_bytes()
    return "".join(text_chunks(content, detect_encoding(content)))


def _condition(text: str, path: Path) -> tuple[str, ...]:
    found = _CONDITION.fullmatch(text)
    if not found or found[1].split(".")[0] not in (
        *WINDOW_FACTS,
        *(each.name for each in fields(Project)),
    ):
        raise OgiveError(
            f"In “{path.name}”, the condition “{text.strip()}” should read like “page = posterior”."
        )
    return found.groups()


def _follow(value: Any, path: list[str]) -> Iterator[Any]:
    """Only saved fields can be reached, so a lab can run nothing."""
    if not path:
        yield value
    elif isinstance(value, tuple) and path[0] in ("*", "count"):
        for each in value if path[0] == "*" else [len(value)]:
            yield from _follow(each, path[1:])
    elif isinstance(value, tuple):  # pairs of a name and a value
        for each in value:
            if isinstance(each, tuple) and each[:1] == (path[0],):
                yield from _follow(each[-1], path[1:])
    elif is_dataclass(value) and path[0] in ("family", *(each.name for each in fields(value))):
        yield from _follow(getattr(value, path[0], None), path[1:])
    elif isinstance(value, Mapping) and path[0] in value:
        yield from _follow(value[path[0]], path[1:])


def _holds(found: Any, comparison: str, wanted: str) -> bool:
    with suppress(ValueError, TypeError, KeyError):
        return _OF_NUMBERS[comparison](float(found), float(wanted))
    text, wanted = str(found).lower(), wanted.lower()
    return {"=": text == wanted, "!=": text != wanted, "has": wanted in text}.get(comparison, False)
