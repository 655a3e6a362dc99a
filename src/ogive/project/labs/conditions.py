"""What a lab can ask of a project or the window: dotted paths, and comparisons."""

import operator
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from typing import Any, NamedTuple

from ogive.core.errors import OgiveError
from ogive.project.state import Project

WINDOW_FACTS = ("page", "tab", "sentence", "did")
_CONDITION = re.compile(r"\s*([\w.*]+)\s+(=|!=|>=|<=|has|lacks)\s+(.+?)\s*")
_OF_NUMBERS: dict[str, Callable[[float, float], bool]] = {
    ">=": operator.ge,
    "<=": operator.le,
    "=": operator.eq,
    "!=": operator.ne,
}
_OF_TEXT: dict[str, Callable[[str, str], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "has": operator.contains,
    "lacks": lambda text, part: part not in text,
}


class Condition(NamedTuple):
    path: str
    comparison: str
    wanted: str

    @classmethod
    def parse(cls, text: str) -> "Condition":
        found = _CONDITION.fullmatch(text)
        if not found or not (found[1].split(".")[0] in WINDOW_FACTS or is_path(found[1])):
            raise OgiveError(f"the condition “{text.strip()}” should read like “page = posterior”.")
        return cls(*found.groups())

    @property
    def is_of_window(self) -> bool:
        return self.path in WINDOW_FACTS

    def holds(self, project: Project, window: Mapping[str, str]) -> bool:
        reached = [window[self.path]] if self.path in window else values_at(project, self.path)
        return any(map(self._is_met_by, reached))

    def _is_met_by(self, found: Any) -> bool:
        with suppress(ValueError, TypeError, KeyError):
            return _OF_NUMBERS[self.comparison](float(found), float(self.wanted))
        compare = _OF_TEXT.get(self.comparison)
        return compare is not None and compare(str(found).lower(), self.wanted.lower())


def is_path(text: str) -> bool:
    starts = [each.name for each in fields(Project)]
    return bool(re.fullmatch(r"[\w.*]+", text)) and text.split(".")[0] in starts


def values_at(project: Project, path: str) -> Iterator[Any]:
    """Only saved fields and a fixed list of measures can be reached, so a lab can run nothing."""
    return _follow(project, project, path.split("."))


def _follow(project: Project, value: Any, path: list[str]) -> Iterator[Any]:
    if not path:
        yield value
        return
    for part in _parts(project, value, path[0]):
        yield from _follow(project, part, path[1:])


def _parts(project: Project, value: Any, name: str) -> list[Any]:
    from ogive.project.labs.measures import measured  # it needs scipy, which starts late

    if isinstance(value, tuple):
        return _entries(value, name)
    if isinstance(value, Mapping):
        return [value[key] for key in value if name in (key, _spelt(key))]
    if is_dataclass(value) and name in ("family", *(each.name for each in fields(value))):
        return [getattr(value, name, None)]
    try:
        found = measured(project, value, name)
    except OgiveError:
        return []
    return [] if found is None else [found]


def _entries(entries: tuple[Any, ...], name: str) -> list[Any]:
    if name == "*":
        return list(entries)
    if name == "count":
        return [len(entries)]
    if name.isdecimal():
        return list(entries[int(name) : int(name) + 1])
    paired = [each[-1] for each in entries if isinstance(each, tuple) and each[:1] == (name,)]
    return paired or [each for each in entries if _spelt(_name_of(each)) == name.lower()]


def _name_of(entry: Any) -> str:
    """Of an input or a data set, of an output's findings, or of a plain fit's family."""
    if (request := getattr(entry, "request", None)) and request.is_plain and not request.shift:
        return str(request.family)
    return str(getattr(entry, "name", "") or getattr(entry, "output", ""))


def _spelt(name: object) -> str:
    return re.sub(r"\W+", "_", str(name).lower())
