"""What a file says, before it is known whether the project can take it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.wording import listed
from ogive.formats.forms import returned
from ogive.formats.forms.cells import decimal_mark, number_in, sheets_of
from ogive.formats.forms.form import Stamp
from ogive.formats.forms.layouts import Said, judgements_in
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import DecimalMark

LAYOUT = (
    "a row or a column for each expert, with headings such as expert, min, max, 25%, median, 75%, "
    "weight and rationale"
)
_MOST_EXPERTS = 100


@dataclass
class Entry:
    """One expert's answers about one quantity in one round."""

    file: str
    expert: str
    quantity: str = ""
    round: int | None = None
    """None is whichever is open."""
    unit: str = ""
    parts: list[str] = field(default_factory=list)
    answers: dict[str, float] = field(default_factory=dict)
    in_percent: set[str] = field(default_factory=set)
    """The keys of the answers that had that sign."""
    rationale: str = ""
    weight: float | None = None
    problem: str = ""
    stamp: Stamp | None = None
    """Only a form has this and what follows."""
    workshop: str = ""
    saved: float | None = None
    keys: tuple[str, ...] = ()

    @property
    def is_blank(self) -> bool:
        return not (self.answers or self.rationale or self.problem) and self.weight is None


@dataclass
class Contents:
    entries: list[Entry] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)
    """Headings that were not understood."""
    idle_sheets: list[str] = field(default_factory=list)


def read_entries(source: Source, progress: Progress = no_progress) -> Contents:
    """From an answer file, a filled workbook or a sheet; the content says which."""
    if returned.is_answer_file(source):
        return Contents([_of_reply(source.name, r) for r in returned.read_answer_file(source)])
    found, tables = Contents(), {}
    for name, rows in sheets_of(source).items():
        progress(0)
        if (replies := returned.read_filled(rows)) is not None:
            found.entries += [_of_reply(source.name, reply) for reply in replies]
            continue
        said, ignored = judgements_in(rows)
        if said:
            tables[name] = said
            found.ignored += ignored
        else:
            found.idle_sheets.append(name)
    for name, said in tables.items():
        found.entries += _of_sheet(source.name, said, name if len(tables) > 1 else "")
    if not found.entries:
        raise OgiveError(f"No judgements were found in “{source.name}”. It needs {LAYOUT}.")
    if (count := len({entry.expert for entry in found.entries})) > _MOST_EXPERTS:
        raise OgiveError(f"“{source.name}” has {count:,} experts, too many. It needs {LAYOUT}.")
    return found


def not_understood(headings: Sequence[str]) -> str:
    return f"These headings were not understood: {listed(headings)}."


def _of_reply(file: str, reply: returned.Reply) -> Entry:
    stamp = reply.stamp
    entry = Entry(file, reply.expert, stamp.quantity, stamp.round, stamp.unit, list(stamp.parts))
    entry.stamp, entry.workshop, entry.saved = stamp, reply.workshop, reply.saved
    entry.keys = tuple(key for key in reply.cells if key != "rationale")
    for key, cell in reply.cells.items():
        try:
            _note(entry, key, cell)
        except OgiveError as error:
            entry.problem = str(error)
    return entry


def _of_sheet(file: str, cells: Sequence[Said], sheet: str) -> list[Entry]:
    """Of several sheets, each is named for its expert, round or quantity if it does not say."""
    entries: dict[tuple[str, ...], Entry] = {}
    seen: dict[tuple[str, ...], Said] = {}
    mark = decimal_mark(said.cell for said in cells if said.key != "rationale")
    for said in cells:
        context = {_named_by(sheet, said): sheet, **said.context}
        name, quantity, turn, part = (
            context.get(k, "") for k in ("name", "quantity", "round", "part")
        )
        whose = name.casefold(), quantity.casefold(), turn
        entry = entries.setdefault(whose, Entry(file, name, quantity))
        entry.unit = entry.unit or context.get("unit", "")
        key = said.key
        if part and key not in ("rationale", "weight"):
            entry.parts += [] if part in entry.parts else [part]
            key = f"{entry.parts.index(part)}:{key}"
        try:
            entry.round = _round(turn)
            _note(entry, key, said.cell, mark)
        except OgiveError as error:
            entry.problem = f"{said.place}, “{said.heading}”: {error}"
        first = seen.setdefault((*whose, part, key), said)
        if first.cell.strip() != said.cell.strip():
            noun = said.place.split()[0].lower() if first.place != said.place else "place"
            entry.problem = f"“{name}” has more than one {noun} in “{file}”, and they differ."
        if not name:
            entry.problem = "No expert is named. Add a column headed “expert”."
    return list(entries.values())


def _named_by(sheet: str, said: Said) -> str:
    if re.fullmatch(r"round\s*\d+", sheet, re.I):
        return "round"
    return "quantity" if "name" in said.context else "name"


def _round(text: str) -> int | None:
    if not text:
        return None
    if not (match := re.fullmatch(r"(?:round|r)? ?0*([1-9]\d?)(?:[.,]0+)?", text, re.I)):
        raise OgiveError(f"“{text}” is not a round. Number them from 1.")
    return int(match[1])


def _note(entry: Entry, key: str, cell: str, mark: DecimalMark | None = None) -> None:
    if key == "rationale":
        entry.rationale = cell.strip()
    elif (value := number_in(cell, mark)) is None:
        return
    elif key == "weight":
        if value < 0:
            raise OgiveError(f"A weight must be 0 or more; it is {value:g}.")
        entry.weight = value
    else:
        entry.answers[key] = value
        if "%" in cell:
            entry.in_percent.add(key)
