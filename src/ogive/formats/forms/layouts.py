"""Finding the judgements in a sheet, whichever way round it is laid out."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ogive.core.errors import OgiveError
from ogive.formats.forms.headings import CONTEXT, NOT_JUDGEMENTS, likeness, meaning
from ogive.formats.tables.files.grid import Row, is_blank
from ogive.formats.tables.values.cells import clean_text, is_value

_MOST_PREAMBLE = 8
_SURE = 0.9
_CHANCE = 0.07
"""The score of one number that could be anything."""


@dataclass(frozen=True)
class Said:
    """One filled cell. `context` has those of `headings.CONTEXT` that the sheet gives."""

    context: dict[str, str]
    key: str
    heading: str
    cell: str
    place: str


@dataclass(frozen=True)
class _Layout:
    """A line is a row, or a column if the sheet is turned."""

    header: Row
    lines: Sequence[Row]
    noun: str
    score: float
    questions: int | None = None
    """Where each line names its judgement, if the header does not."""


def judgements_in(rows: Sequence[Row]) -> tuple[list[Said], list[str]]:
    """Every judgement, and the headings that were not understood."""
    rows = list(rows)
    while rows and len(rows[0].filled()) < 2:  # a title
        del rows[0]
    if len(rows) < 2:  # headings alone
        return [], []
    width = max((len(row.cells) for row in rows), default=0)
    columns = [Row(i + 1, [row.cell(i) for row in rows]) for i in range(width)]
    layouts = [*_layouts(rows, "Row"), *_layouts([c for c in columns if c.filled()], "Column")]
    best = max(layouts, key=lambda layout: layout.score, default=None)
    if best is None or not best.score:
        return [], []
    said, ignored = _across(best) if best.questions is None else _down(best, best.questions)
    labels = {each.context.get(key, "") for each in said for key in ("name", "quantity")}
    asides = {
        label for label in labels if meaning(label) in ("unused", "rationale")
    }  # a total, say
    kept = [each for each in said if asides.isdisjoint(each.context.values())]
    return kept, [*ignored, *sorted(asides)]


def _layouts(lines: Sequence[Row], noun: str) -> Iterator[_Layout]:
    for index, header in enumerate(lines[:-1][:_MOST_PREAMBLE]):
        body = lines[index + 1 :]
        keys = [meaning(cell) for cell in header.cells]
        named = len(set(keys) & {*CONTEXT, "question"}) / 10
        # Bare numbers head a table only beside a word such as "expert", or alone on its first line.
        is_plain = index == 0 and all(keys[place] for place in header.filled())
        if score := _score(header.cells, 0 if named or is_plain else _SURE):
            yield _Layout(header, body, noun, score + named)
        for place, key in enumerate(keys):
            is_unheaded = (
                key is None and place <= len(CONTEXT) and {"quantity", "round"} & set(keys)
            )
            is_inner = key == "name" and _follows_content(keys, body, place)
            if key == "question" or is_unheaded or is_inner:
                least = 0 if key == "question" else _SURE
                score = _score((line.cell(place) for line in body), least)
                yield _Layout(header, body, noun, score and score + 2 * named, place)


def _follows_content(keys: list[str | None], body: Sequence[Row], place: int) -> bool:
    """Whether a known heading or an answer comes before, and not just a caption."""
    return any(keys[:place]) or any(is_value(cell) for line in body for cell in line.cells[:place])


def _score(headings: Iterable[str], least: float) -> float:
    total = sum({meaning(h): score for h in headings if (score := likeness(h)) > least}.values())
    return total if total > _CHANCE else 0


def _across(layout: _Layout) -> tuple[list[Said], list[str]]:
    """Each judgement has its own heading."""
    headings = [clean_text(cell) for cell in layout.header.cells]
    keys = [meaning(heading) for heading in headings]
    if "name" not in keys:
        _guess_names(layout, keys)
    used = {
        i: key for i, key in enumerate(keys) if key not in (None, "question", "answer", "unused")
    }
    for place, key in list(used.items()):
        first = keys.index(key)
        if first != place and key == "rationale":
            del used[place]
        elif first != place:
            raise OgiveError(
                f"The headings “{headings[first]}” and “{headings[place]}” mean the same. For "
                "several quantities, name each under the heading “quantity”."
            )
    said = []
    for count, (line, context) in enumerate(_in_context(layout, keys), 1):
        context["name"] = context.get("name") or f"Expert {count}"
        if "name" not in keys and {"quantity", "round", "part"} & set(keys):
            del context["name"]  # the lines are not experts
        said += [
            Said(context, key, headings[i], line.cell(i), f"{layout.noun} {line.number}")
            for i, key in used.items()
            if key and key not in CONTEXT and not is_blank(line.cell(i))
        ]
    return said, [heading for i, heading in enumerate(headings) if heading and i not in used]


def _guess_names(layout: _Layout, keys: list[str | None]) -> None:
    """They are the first cells of the lines, if those are words that have no other meaning."""
    first = min(line.filled()[0] for line in layout.lines)
    if first < len(keys) and keys[first] in (None, "question"):
        has_words = not all(is_value(line.cell(first)) for line in layout.lines)
        if has_words or is_blank(layout.header.cell(first)):
            keys[first] = "name"


def _down(layout: _Layout, questions: int) -> tuple[list[Said], list[str]]:
    """Each line names its judgement. The other headings are "answer", experts or quantities."""
    headings = [clean_text(cell) for cell in layout.header.cells]
    keys = [meaning(heading) for heading in headings]
    keys[questions] = "question"
    spread = "quantity" if "name" in keys else "name"
    places = [i for i, key in enumerate(keys) if key == "answer"]
    if not places and spread not in keys:
        places = [i for i, key in enumerate(keys) if key not in NOT_JUDGEMENTS and headings[i]]
    ignored = [
        heading
        for i, heading in enumerate(headings)
        if heading and i not in (questions, *places) and keys[i] not in CONTEXT
    ]
    said = []
    for line, context in _in_context(layout, keys):
        question = clean_text(line.cell(questions))
        key = meaning(question)
        if key is None or key in (*CONTEXT, "question", "answer", "unused"):
            ignored.append(question or f"{layout.noun.lower()} {line.number}")
            continue
        each = Said(context, key, question, "", f"{layout.noun} {line.number}")
        for i in places:
            whose = context if keys[i] == "answer" else {**context, spread: headings[i]}
            if not is_blank(line.cell(i)):
                said.append(replace(each, context=whose, cell=line.cell(i)))
    return said, list(dict.fromkeys(ignored))


def _in_context(layout: _Layout, keys: list[str | None]) -> Iterator[tuple[Row, dict[str, str]]]:
    """A blank repeats the line before, as if merged. A unit or part ends with its quantity."""
    places = {key: i for i, key in enumerate(keys) if key and key in CONTEXT}
    names_repeat = layout.questions is not None or bool({"quantity", "round"} & set(places))
    header = [clean_text(cell) for cell in layout.header.cells]
    context: dict[str, str] = {}
    for line in layout.lines:
        if [clean_text(cell) for cell in line.cells] == header:
            continue
        given = {key: text for key, i in places.items() if (text := clean_text(line.cell(i)))}
        if given.get("quantity", context.get("quantity")) != context.get("quantity"):
            context = {key: text for key, text in context.items() if key not in ("unit", "part")}
        if not names_repeat:
            context.pop("name", None)
        context = {**context, **given}
        yield line, dict(context)
