"""A study's warnings, with those that differ only in their input said once."""

import re
from collections.abc import Iterable, Sequence

from ogive.core.wording import counted, listed
from ogive.project.state import Study
from ogive.views.view import View

_NAME = re.compile("“.*?”")
_NUMBER = re.compile(r"\d[\d,.]*")
_MOST_NAMES, _MOST_IN_A_SENTENCE = 4, 2


def all_warnings(study: Study) -> list[str]:
    return list(dict.fromkeys(text for found in study.findings for text in found.warnings))


def gathered(warnings: Iterable[str]) -> list[str]:
    """The first of each kind, with the names in the others."""
    kinds: dict[str, list[str]] = {}
    for text in warnings:
        kinds.setdefault(_NUMBER.sub("0", _NAME.sub("“”", text)), []).append(text)
    found = []
    for first, *others in kinds.values():
        names = [match[0] for text in others if (match := _NAME.search(text))]
        found.append(f"{first} Likewise {some_of(names)}." if names else first)
    return found


def in_brief(warnings: Iterable[str]) -> list[str]:
    """As many as the foot of the window has room for."""
    kinds = gathered(warnings)
    said = kinds[:_MOST_IN_A_SENTENCE]
    if more := len(kinds) - len(said):
        said.append(f"The Warnings tab has {counted(more, 'more kind')}.")
    return said


def warnings_view(study: Study) -> View:
    warnings = all_warnings(study)
    text = f"{counted(len(warnings), 'warning')} about what the study rests on."
    if not all(found.sure for found in study.findings):
        text += " Its intervals may miss the truth more often than their level says."
    return View([], text, [["Warning"], *([each] for each in warnings)], True)


def known_sentence(names: Sequence[str]) -> str:
    if not names:
        return ""
    more = " and more" if len(names) > 6 else ""
    return f"Treated as known: {listed(names[:6])}{more}."


def some_of(names: Sequence[str]) -> str:
    if len(names) <= _MOST_NAMES + 1:
        return listed(names)
    return listed([*names[:_MOST_NAMES], f"{len(names) - _MOST_NAMES} more"])
