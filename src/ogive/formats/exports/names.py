"""Users' names as other programs' identifiers, and their words as harmless comments."""

import re
import unicodedata
from collections.abc import Iterable

_LONGEST = 60
_SPELLED = {">=": " from ", "≥": " from ", "<=": " to ", "≤": " to ", ">": " over ", "<": " under "}


def identifiers(names: Iterable[str], reserved: Iterable[str] = ()) -> list[str]:
    """Plain letters, digits and underscores. No two are alike, even to a program blind to case."""
    taken = {word.lower() for word in reserved}
    found = []
    for name in names:
        stem = word = _identifier(name)
        count = 1
        while word.lower() in taken:
            count += 1
            word = f"{stem}_{count}"
        taken.add(word.lower())
        found.append(word)
    return found


def one_line(text: str) -> str:
    """Without backslashes too, since Java reads an escaped line break even in a comment."""
    printable = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(printable.replace("\\", "/").split())


def _identifier(name: str) -> str:
    for sign, words in _SPELLED.items():
        name = name.replace(sign, words)
    bare = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    word = "_".join(re.findall("[A-Za-z0-9]+", bare))[:_LONGEST]
    return word if word[:1].isalpha() else f"input_{word}".rstrip("_")
