"""A lab: Markdown whose numbered steps end in comments that say how each is checked."""

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ogive.core.errors import OgiveError
from ogive.core.randomness import stream
from ogive.formats.tables.files.decoding import detect_encoding, text_chunks
from ogive.project.labs.conditions import Condition, is_path
from ogive.project.resources import RESOURCES
from ogive.runners.home import home

_STEP = re.compile(
    r"^\d+\. +(.*?)<!--\s*(done:|number:|(?:predict|choice|words)(?=\s*-->))(.*?)-->"
    r"((?:\s*<!--\s*(?:hint|reason|within|marks):.*?-->)*)",
    re.DOTALL | re.MULTILINE,
)
_NOTE = re.compile(r"<!--\s*(\w+):(.*?)-->", re.DOTALL)
_SETTING = re.compile(r"<!--\s*(draw|data|curve|fit|arrivals|station|runs):(.*?)-->", re.DOTALL)
_OPTION = re.compile(r"^[ \t]*[-*] +\[([ xX])\] +(.+)$", re.MULTILINE)
_DRAW = re.compile(r"(\w+) = (-?\d{1,9}(?:\.(\d{1,6}))?) to (-?\d{1,9}(?:\.\d{1,6})?)")
_AMOUNT = re.compile(r"(\d+(?:\.\d+)?) ?(%?)")
_LONGEST_ID = 100


@dataclass(frozen=True)
class Step:
    text: str
    kind: str = "done"
    """One of done, predict, number, choice and words."""
    conditions: tuple[Condition, ...] = ()
    """All must hold."""
    path: str = ""
    """Where the answer to a number is."""
    within: float = 0.5
    is_relative: bool = True
    """Whether `within` is a percentage."""
    options: tuple[str, ...] = ()
    right: tuple[str, ...] = ()
    hint: str = ""
    reason: str = ""
    marks: float = 1.0

    @property
    def lasting(self) -> tuple[Condition, ...]:
        """The conditions that a saved project can bear out."""
        return tuple(each for each in self.conditions if not each.is_of_window)


@dataclass(frozen=True)
class Lab:
    """As one student gets it, with their numbers in its text."""

    name: str
    student: str
    source: str
    title: str
    opening: str
    steps: tuple[Step, ...]
    closing: str
    settings: tuple[tuple[str, str], ...] = ()
    """How its project is made: each a kind, such as data, and what follows that."""
    project: Path | None = None
    numbers: Mapping[str, str] = field(default_factory=dict)

    @property
    def is_personal(self) -> bool:
        return bool(self.numbers or self.settings)

    @property
    def seed(self) -> int:
        return int(stream(0, "lab", student_key(self.student), self.title).random() * 2**31)

    def doing_after(self, prediction: int) -> int | None:
        """The step that shows how a prediction turns out."""
        later = range(prediction + 1, len(self.steps))
        return next((index for index in later if self.steps[index].kind == "done"), None)


def student_key(student: str) -> str:
    """Capitals and spacing do not make another student."""
    return " ".join(unicodedata.normalize("NFKC", student).casefold().split())


def checked_student(student: str) -> str:
    student = " ".join(student.split())
    if not student or len(student) > _LONGEST_ID or not student.isprintable():
        raise OgiveError(f"Give a name or a student number, of at most {_LONGEST_ID} characters.")
    return student


def lab_files() -> list[Path]:
    """Ogive's own, then an instructor's."""
    return [
        path
        for folder in (RESOURCES / "labs", home() / "labs")
        for path in sorted(folder.glob("*.md"))
    ]


def find_lab(wanted: str) -> Path:
    """By its path, or by the number or the name of an installed lab."""
    if wanted.lower().endswith(".md"):
        return Path(wanted)
    for path in lab_files():
        if wanted in (path.stem, path.stem.partition("-")[0]):
            return path
    names = ", ".join(path.stem for path in lab_files())
    raise OgiveError(
        f"There is no lab “{wanted}”. Give a .md file, or the number of one of {names}."
    )


def title_of(path: Path) -> str:
    with suppress(OgiveError):
        return _title(text_of(path), path.stem)
    return path.stem


def text_of(path: Path) -> str:
    try:
        content = path.read_bytes()
    except OSError as error:
        raise OgiveError(f"Cannot read the lab “{path.name}”: {error.strerror}.") from error
    text = "\n".join("".join(text_chunks(content, detect_encoding(content))).splitlines())
    # Students' data follow from the title, so what an editor changes unseen must not count.
    text = unicodedata.normalize("NFC", text).replace("\N{NO-BREAK SPACE}", " ")
    return text.lstrip() if text.lstrip().startswith("#") else text


def read_lab(path: Path, student: str = "") -> Lab:
    project = path.with_suffix(".ogive")
    return parse_lab(text_of(path), path.stem, student, project if project.exists() else None)


def parse_lab(source: str, name: str, student: str = "", project: Path | None = None) -> Lab:
    title, text = _title(source, name), source.partition("\n")[2]
    try:
        numbers = _drawn(text, title, student)
        text = re.sub(r"\{(\w+)\}", lambda found: numbers.get(found[1], found[0]), text)
        settings = tuple(each for each in _settings(text) if each[0] != "draw")
        text = _SETTING.sub("", text)
        matches = list(_STEP.finditer(text))
        steps = tuple(map(_step, matches))
    except OgiveError as error:
        raise OgiveError(f"In “{name}.md”, {error}") from None
    if not steps:
        raise OgiveError(f"“{name}.md” has no numbered step that ends in <!-- done: … -->.")
    opening, closing = text[: matches[0].start()].strip(), text[matches[-1].end() :].strip()
    return Lab(name, student, source, title, opening, steps, closing, settings, project, numbers)


def _title(source: str, name: str) -> str:
    return source.partition("\n")[0].lstrip("# ").strip()[:80] or name


def _settings(text: str) -> list[tuple[str, str]]:
    return [(kind, _one_line(rest)) for kind, rest in _SETTING.findall(text)]


def _drawn(text: str, title: str, student: str) -> dict[str, str]:
    """Each has as many decimals as its lower limit is written with."""
    numbers = {}
    for line in (rest for kind, rest in _settings(text) if kind == "draw"):
        for part in line.split(";"):
            if not (found := _DRAW.fullmatch(part.strip())):
                raise OgiveError(f"“{part.strip()}” should read like “scale = 1.5 to 3.0”.")
            name, low, decimals, high = found.groups("")
            share = stream(0, "lab", student_key(student), title, name).random()
            numbers[name] = f"{float(low) + share * (float(high) - float(low)):.{len(decimals)}f}"
    return numbers


def _step(found: re.Match[str]) -> Step:
    body, kind, argument = found[1], found[2].rstrip(":"), found[3].strip()
    notes = {name: _one_line(text) for name, text in _NOTE.findall(found[4])}
    listed = _OPTION.findall(body) if kind in ("choice", "predict") else []
    right = tuple(text.strip() for mark, text in listed if mark != " ")
    text = _one_line(_OPTION.sub("", body) if listed else body)
    conditions = tuple(map(Condition.parse, argument.split(";"))) if kind == "done" else ()
    if kind == "choice" and not (right and len(listed) > 1):
        raise OgiveError(f"“{text[:40]}” needs options, as “- [ ] wrong” and “- [x] right”.")
    if kind == "number" and not is_path(argument):
        raise OgiveError(f"the number “{argument}” should read like “inputs.0.sample.mean”.")
    within, is_relative = _amount(notes.get("within", "0.5%"))
    is_unmarked = kind == "words" or (kind == "done" and all(c.is_of_window for c in conditions))
    return Step(
        text,
        kind,
        conditions,
        argument if kind == "number" else "",
        within,
        is_relative,
        tuple(text.strip() for _, text in listed),
        right,
        notes.get("hint", ""),
        notes.get("reason", ""),
        0.0 if is_unmarked else _amount(notes.get("marks", "1"))[0],
    )


def _amount(text: str) -> tuple[float, bool]:
    if not (found := _AMOUNT.fullmatch(text)):
        raise OgiveError(f"“{text}” should be a number, such as 2 or 0.5%.")
    return float(found[1]), bool(found[2])


def _one_line(text: str) -> str:
    return " ".join(text.split())
