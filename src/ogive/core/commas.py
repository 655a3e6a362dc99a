"""What the commas in a typed number mean: decimals, thousands, or either."""

import re

from ogive.core.errors import OgiveError

_LEADING_GROUP = r"[-+−]?[1-9]\d{0,2}"


class AmbiguousNumber(OgiveError):
    """`typed` could be either of `readings`, each of which is plain when typed in its place."""

    def __init__(self, typed: str, readings: tuple[str, str]) -> None:
        super().__init__(typed, readings)
        self.typed, self.readings = typed, readings

    def __str__(self) -> str:
        first, second = self.readings
        return f"“{self.typed}” could mean {first} or {second}. Give the one you mean."


def with_decimal_point(text: str) -> str:
    """One number, without its thousands separators and with a point before its decimals."""
    if unclear := re.fullmatch(rf"({_LEADING_GROUP},\d{{3}})([eE].*)?", text):
        typed = unclear[1]
        decimal = typed.replace(",", ".").rstrip("0").rstrip(".")
        raise AmbiguousNumber(typed, (typed.replace(",", ""), decimal))
    if _has_thousands_commas(text):
        return text.replace(",", "")
    if re.fullmatch(rf"{_LEADING_GROUP}((\.\d{{3}})+,\d+|(\.\d{{3}}){{2,}})", text):
        text = text.replace(".", "")
    return text.replace(",", ".")


def split_at_commas(word: str) -> list[str]:
    """The numbers in a word of a list: three in "5,50,95", but one in "2,5" or "1,500,000"."""
    if word.count(",") < 2:
        return [word]
    if not _has_thousands_commas(word):
        return word.split(",")
    if ",0" in word:  # nobody lists a number as 000 or 050
        return [word]
    raise AmbiguousNumber(word, (word.replace(",", ""), word.replace(",", "; ")))


def _has_thousands_commas(text: str) -> bool:
    return bool(re.fullmatch(rf"{_LEADING_GROUP}(,\d{{3}})+(\.\d*)?", text))
