"""The paths in a model's settings: what they mean from a folder, and how to write them there."""

import os
import re
import shlex
from dataclasses import replace
from pathlib import Path

from ogive.core.errors import OgiveError
from ogive.core.simulation.spec import ModelSpec

# An apostrophe opens a quotation only where a word or an option's value begins.
_WINDOWS_PIECE = re.compile(r"""(?<![^\s=])'([^']*)'(?!\S)|"([^"]*)"|([^\s"])""")
_WINDOWS_WORD = re.compile(f"(?:{_WINDOWS_PIECE.pattern})+")


def words_of(command: str, windows: bool = os.name == "nt") -> list[str]:
    """Quotes group words. No shell is involved, so nothing else is special."""
    if not windows:
        try:
            return shlex.split(command)
        except ValueError as error:
            raise OgiveError(f"The command cannot be read: {str(error).lower()}.") from None
    if _WINDOWS_WORD.sub("", command).strip():
        raise OgiveError("The command cannot be read: no closing quotation.")
    return [
        "".join(map("".join, _WINDOWS_PIECE.findall(word[0])))
        for word in _WINDOWS_WORD.finditer(command)
    ]


def script_path(spec: ModelSpec, folder: str) -> str:
    if not spec.text:
        return ""
    return _found(spec.text, folder, spec.given_text) or absolute(spec.text, folder)


def python_path(spec: ModelSpec, folder: str) -> str:
    """A bare name is left for the system to find."""
    if not _has_folder(spec.python):
        return spec.python
    return _found(spec.python, folder) or absolute(spec.python, folder)


def command_words(spec: ModelSpec, folder: str) -> list[str]:
    """As they must be in `folder`: a file that is only elsewhere gets its whole path."""
    words, given = words_of(spec.text), words_of(spec.given_text)
    if len(given) != len(words):
        given = words
    for place, word in enumerate(words):
        found = _found(word, folder, given[place]) if _is_path(word, place) else ""
        if found and found != absolute(word, folder):
            words[place] = found
    return words


def whole_words(spec: ModelSpec, folder: str) -> list[str]:
    """With whatever could be a path made absolute."""
    return [
        absolute(word, folder) if _is_path(word, place) else word
        for place, word in enumerate(command_words(spec, folder))
    ]


def moved(spec: ModelSpec, old: str, new: str) -> ModelSpec:
    """The same files from the folder `new`: relative if they are within it."""
    text = spec.text
    if spec.kind == "script":
        text = _rewritten(text, old, new, spec.given_text)
    elif spec.kind == "command":
        text = _command_moved(spec, old, new)
    # An environment cannot be copied with its folder, so its whole path is kept.
    if old != new and _has_folder(spec.python):
        spec = replace(spec, python=_found(spec.python, old) or spec.python)
    if text != spec.text:
        spec = replace(spec, text=text, rewritten=(spec.given_text, text))
    return spec


def absolute(name: str, folder: str) -> str:
    return os.path.normpath(Path(folder, name).absolute())


def relative(path: str, folder: str) -> str:
    """With slashes, which every system reads. A path outside the folder stays whole."""
    for inner, outer in ((path, folder), (_real_folder(path), os.path.realpath(folder))):
        if Path(inner).is_relative_to(outer):
            return Path(inner).relative_to(outer).as_posix()
    return path


def _real_folder(path: str) -> str:
    return str(Path(os.path.realpath(Path(path).parent), Path(path).name))


def _found(name: str, folder: str, given: str = "") -> str:
    """In the project's folder, or else where it was first chosen, or where Ogive was started."""
    places = [absolute(name, folder), absolute(given or name, "")]
    # Unlike Path's, this takes any text for a name.
    return next(filter(os.path.exists, places), "")


def _rewritten(name: str, old: str, new: str, given: str) -> str:
    is_right = old == new and not Path(name).is_absolute()
    if not name or is_right or not (found := _found(name, old, given)):
        return name
    return relative(found, new)


def _command_moved(spec: ModelSpec, old: str, new: str) -> str:
    try:
        before, words = words_of(spec.text), command_words(spec, old)
    except OgiveError:
        return spec.text
    for place, word in enumerate(words):
        if _is_path(word, place):
            words[place] = _rewritten(word, old, new, word)
            if not _is_path(words[place], place):
                words[place] = f"./{words[place]}"
    return spec.text if words == before else " ".join(map(_quoted, words))


def _is_path(word: str, place: int) -> bool:
    """A bare word may be a program on the system's path, or a subcommand named as a folder is."""
    if place == 0 and os.name != "nt":
        return _has_folder(word)
    return _has_folder(word) or "." in word.strip(".")


def _has_folder(name: str) -> bool:
    return "/" in name or os.sep in name


def _quoted(word: str) -> str:
    if os.name == "nt" and '"' not in word:
        return word if re.fullmatch(r"[^\s']+", word) else f'"{word}"'
    return word if re.fullmatch(r"""[^\s'"\\]+""", word) else shlex.quote(word)
