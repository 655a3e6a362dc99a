"""Forms that have come back: the page's answer file, or the filled workbook."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from ogive.core.errors import OgiveError
from ogive.formats.forms.form import Stamp
from ogive.formats.forms.workbook import ANSWER_HEADING, TAG
from ogive.formats.tables.files.grid import Row
from ogive.formats.tables.files.source import Source

_VERSION = 1
_KEY = re.compile(
    r"(\d{1,3}:)?(low|high|mode|mean|sd|variance|width|lowest|highest|best|confidence|"
    r"[01]\.\d+|\d(\.\d+)?e-\d+)|chip\d{1,3}|rationale"
)


@dataclass(frozen=True)
class Reply:
    """One expert's answers about one quantity, as they were typed."""

    workshop: str
    expert: str
    stamp: Stamp
    cells: dict[str, str] = field(default_factory=dict)
    saved: float | None = None
    """In seconds since 1970. A workbook does not say."""


def is_answer_file(source: Source) -> bool:
    start = source.content[:64].translate(None, b"\0\xef\xbb\xbf\xff\xfe \t\r\n")
    return start.startswith(b"{") or source.name.lower().endswith(".json")


def read_answer_file(source: Source) -> list[Reply]:
    with _refusing_damage():
        whole = json.loads(source.content[:])
        if not isinstance(whole, dict) or "ogive_answers" not in whole:
            raise OgiveError("It is not an answer file saved from one of Ogive’s forms.")
        if int(whole["ogive_answers"]) > _VERSION:
            raise OgiveError("It is from a form of a newer Ogive. Update Ogive to read it.")
        saved = datetime.fromisoformat(whole["saved"]).timestamp()
        workshop, expert = _text(whole["workshop"]), _text(whole["expert"])
        return [
            Reply(workshop, expert, _stamp(each), _cells(each["answers"]), saved)
            for each in whole["quantities"]
        ]


def read_filled(rows: Sequence[Row]) -> list[Reply] | None:
    """None if the sheet is not a form."""
    tagged = [(row, cell) for row in rows for cell in row.cells if cell.startswith(TAG + "{")]
    if not tagged:
        return None
    replies: dict[str, Reply] = {}
    with _refusing_damage():
        tags = [(row, json.loads(cell.removeprefix(TAG))) for row, cell in tagged]
        cover = tags[0][1]
        headed = [row.cells for row in rows if ANSWER_HEADING in row.cells]
        answers = headed[0].index(ANSWER_HEADING)
        for row, tag in tags[1:]:
            if "stamp" in tag:
                stamp = _stamp(tag["stamp"])
                replies[stamp.id] = Reply(_text(cover["workshop"]), _text(cover["expert"]), stamp)
            else:
                replies[tag["id"]].cells.update(_cells({tag["key"]: row.cell(answers)}))
    return list(replies.values())


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except OgiveError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
        raise OgiveError(
            "The file is damaged or cut short. Ask the expert to save it and send it again."
        ) from None


def _stamp(fields: dict[str, Any]) -> Stamp:
    texts = {name: _text(fields[name]) for name in ("id", "quantity", "unit", "method", "scale")}
    return Stamp(**texts, round=int(fields["round"]), parts=tuple(map(_text, fields["parts"])))


def _cells(answers: dict[str, Any]) -> dict[str, str]:
    if not all(map(_KEY.fullmatch, answers)):
        raise ValueError("no form asks this")
    return {key: "" if value is None else _text(str(value)) for key, value in answers.items()}


def _text(value: str) -> str:
    """Half of a surrogate pair, which JSON allows, could not be saved."""
    return value.encode("utf-8", errors="replace").decode()
