"""Many expressions as one text, each labelled in the way that its target allows."""

import keyword
import re
from collections.abc import Sequence
from typing import NamedTuple

from ogive.formats.exports.names import identifiers, one_line
from ogive.formats.samples import inert


class Entry(NamedTuple):
    name: str
    unit: str
    text: str
    """Empty if there is none, and the remarks then say why."""
    remarks: tuple[str, ...]
    is_arrivals: bool = False

    @property
    def label(self) -> str:
        # A target may count arrivals in a unit of its own, which the remarks then give.
        return f"{self.name} ({self.unit})" if self.unit and not self.is_arrivals else self.name


class _Code(NamedTuple):
    comment: str
    input: str = "{text}"
    arrivals: str = "{text}"
    preamble: str = ""


_NUMPY = "import numpy as np\n{}\nrng = np.random.default_rng()"
_STATS = "from scipy import stats\n"
# Text that draws a value becomes a function, or its name would stand for one draw only.
_FUNCTION, _OBJECT = "def {name}():\n    return {text}", "{name} = {text}"
_CODE = {
    "anylogic": _Code("//"),
    "flexsim": _Code("//"),
    "jaamsim": _Code("#"),
    "r": _Code("#", "{name} <- function(n = 1) {text}", "{name} <- function() {text}"),
    "numpy": _Code("#", _FUNCTION, _FUNCTION, _NUMPY.format("")),
    "scipy": _Code("#", _OBJECT, _FUNCTION, _NUMPY.format(_STATS)),
    "salabim": _Code("#", _OBJECT, _FUNCTION, _NUMPY.format("import salabim as sim\n" + _STATS)),
    "ciw": _Code("#", _OBJECT, _OBJECT, "import ciw"),
}
_SPREADSHEETS = ("excel", "risk")
_RESERVED = (
    *keyword.kwlist,
    *("np", "rng", "stats", "sim", "ciw"),
    *("function", "repeat", "next", "null", "na", "nan", "inf"),
    *("NA_integer", "NA_real", "NA_character"),
)


def listing(entries: Sequence[Entry], target: str) -> str:
    called = {word for entry in entries for word in re.findall(r"\b([A-Za-z]\w*)\(", entry.text)}
    names = identifiers((entry.name for entry in entries), (*_RESERVED, *called))
    pairs = zip(entries, names, strict=True)
    if code := _CODE.get(target):
        blocks = [code.preamble, *(_as_code(entry, name, code) for entry, name in pairs)]
        return "\n\n".join(filter(None, blocks)) + "\n"
    if target in _SPREADSHEETS:
        return "".join(_as_row(entry, entry.label) for entry in entries)
    return "".join(_as_row(entry, name) for entry, name in pairs)


def _as_code(entry: Entry, name: str, code: _Code) -> str:
    lines = [f"{code.comment} {one_line(text)}" for text in (entry.label, *entry.remarks)]
    if entry.text:
        form = code.arrivals if entry.is_arrivals else code.input
        lines.append(form.format(name=name, text=entry.text))
    return "\n".join(lines)


def _as_row(entry: Entry, name: str) -> str:
    """Name, expression and remarks, with tabs between. A table goes below its name."""
    remarks = entry.remarks if name == entry.label else (f"{entry.label}.", *entry.remarks)
    said = _cell(" ".join(remarks))
    if entry.text and (entry.is_arrivals or "\t" in entry.text or "\n" in entry.text):
        return f"{_cell(name)}\t\t{said}\n{entry.text}\n\n"
    return f"{_cell(name)}\t{entry.text}\t{said}".rstrip("\t") + "\n"


def _cell(text: str) -> str:
    """A spreadsheet takes a leading quotation mark to open a cell, which may hold a formula."""
    text = inert(one_line(text))
    return "'" + text if text.startswith('"') else text
