"""Each expert's form. Nothing here reads a seed's true value or another expert's answers."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from pathlib import Path

from ogive.core.elicitation import idea
from ogive.core.elicitation.judgements import SPREADS, level_of, name_of, part_of
from ogive.core.elicitation.opinion import BY_PERCENTILES, Opinion
from ogive.core.elicitation.questions import question
from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.core.wording import capitalised, counted
from ogive.formats.atomic import replacing
from ogive.formats.forms.form import Form, Question, Rule, Section, Stamp
from ogive.formats.forms.page import page_of
from ogive.formats.forms.workbook import workbook_of
from ogive.project.edits import unused
from ogive.project.elicitation.curves import outcome
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.workshop import agenda, panel_of, round_number
from ogive.project.resources import RESOURCES
from ogive.project.state import Input, Project

_LONGEST_NAME = 50


def write_forms(
    project: Project, parent: Path, progress: Progress = no_progress
) -> tuple[Path, int]:
    """A new folder, so that no filled workbook is written over, and the number of experts."""
    if not (asked := agenda(project)):
        raise OgiveError("There is nothing to ask yet. Add a quantity to the agenda.")
    turn = max(round_number(meeting) for _, meeting in asked)
    try:
        folder = parent / unused(f"Forms for round {turn}", [p.name for p in parent.iterdir()])
        folder.mkdir()
    except OSError as error:
        raise OgiveError(f"Cannot make a folder in {parent}: {error.strerror}.") from error
    panel, taken = panel_of(project), list[str]()
    for done, name in enumerate(panel):
        progress(done / len(panel))
        stem = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "_", name)[:_LONGEST_NAME]
        while stem.casefold() in taken:
            stem += "_"
        taken.append(stem.casefold())
        form = form_for(project, name)
        with replacing(folder / f"Form for {stem}.html") as stream:
            stream.write(page_of(form, RESOURCES / "forms"))
        with replacing(folder / f"Form for {stem}.xlsx") as stream:
            stream.write(workbook_of(form))
    return folder, len(panel)


def form_for(project: Project, name: str) -> Form:
    asked = agenda(project)
    if any(meeting.rounds for _, meeting in asked):
        asked = [(item, meeting) for item, meeting in asked if not _has_sat(meeting, name)] or asked
    sections = tuple(_section(item, meeting, name) for item, meeting in asked)
    invitation = (
        f"You are invited to give your judgement in {counted(len(sections), 'set')} of questions. "
        "Please answer alone and in the order asked. Being unsure is expected: a wide range that "
        "is honest is worth more than a narrow one that misses. Leave blank what you cannot judge."
    )
    return Form(project.workshop.title, name, invitation, sections)


def _has_sat(meeting: Meeting, name: str) -> bool:
    """A seed question is answered once, before any discussion."""
    own = (e for e in meeting.experts if e.name == name and not e.carried)
    return meeting.truth is not None and any(outcome(expert.opinion).curve for expert in own)


def _section(item: Input, meeting: Meeting, name: str) -> Section:
    """One who has no place in this meeting yet is asked in the way that its first expert is."""
    way = meeting.experts[0].opinion
    stranger = Expert("", name, replace(way, answers=(), chips=(0,) * len(way.chips)))
    own = next((expert for expert in meeting.experts if expert.name == name), stranger)
    parts = meeting.parts if meeting.scale == "shares" else ()
    opinion = replace(own.opinion, scale=meeting.scale, parts=parts)
    if meeting.scale == "shares":
        opinion = replace(opinion, method=opinion.share(0).method, parts=opinion.part_names)
    turn = round_number(meeting)
    last_title = f"In round {turn - 1}" if own.carried else "So far"
    return Section(
        Stamp(item.id, item.name, item.unit, turn, opinion.method, meeting.scale, opinion.parts),
        meeting.definition,
        meeting.evidence,
        meeting.noun if meeting.kind == "varies" and not parts else "",
        tuple(_questions(item, meeting, opinion)),
        tuple(_rules(opinion)),
        last_title if opinion.answers else "",
        own.rationale,
    )


def _keys(opinion: Opinion) -> list[str]:
    """Limits come after the IDEA protocol's four questions, which do without them."""
    asked = list(opinion.asked)
    if opinion.method == "idea" and opinion.scale != "shares":
        return asked[2:] + asked[:2]
    return asked


def _questions(item: Input, meeting: Meeting, opinion: Opinion) -> Iterator[Question]:
    def wording(key: str) -> str:
        return question(key, item.name, meeting.noun, meeting.kind, meeting.scale, opinion.parts)

    for key in _keys(opinion):
        plain, last = part_of(key)[1], opinion.given.get(key)
        unit = {"confidence": "%", "variance": item.unit and f"{item.unit}²"}.get(plain, item.unit)
        factor = 100 if plain == "confidence" else 1
        before = "" if last is None else f"{last * factor:.10g}"
        label = capitalised(name_of(plain))
        if plain in ("low", "high") and opinion.method in BY_PERCENTILES:
            label += ", if there is one"
        elif key in opinion.optional:
            label += ", if you know it"
        yield Question(key, label, wording(key), unit, before)
    if opinion.method == "roulette":
        for index, count in enumerate(opinion.chips):
            text = "" if index else f"{wording('chips')} The bins split your range equally."
            label = f"Chips in bin {index + 1} of {len(opinion.chips)}"
            yield Question(f"chip{index}", label, text, last=str(count or ""))


def _rules(opinion: Opinion) -> Iterator[Rule]:
    """For every two answers that have an order, since those between them may still be blank."""
    places = [key for key in _keys(opinion) if part_of(key)[1] not in (*SPREADS, "confidence")]
    for lower, upper in combinations(sorted(places, key=_rank), 2):
        (part, below), (other_part, above) = part_of(lower), part_of(upper)
        has_limit = below == "low" or above == "high"
        if part != other_part or (not has_limit and {below, above} & {"mode", "mean"}):
            continue
        may_touch = opinion.method == "three_point" or (below, above) in (
            ("low", "lowest"),
            ("highest", "high"),
        )
        may_tie = (opinion.scale == "count" or may_touch) and (below, above) != ("low", "high")
        may_tie |= "0.0" in (below, above) or "1.0" in (below, above)
        side = "at least" if may_tie else "above"
        complaint = f"The {name_of(above)} must be {side} the {name_of(below)}."
        yield Rule(lower, upper, may_tie, complaint)


def _rank(key: str) -> float:
    plain = part_of(key)[1]
    named = {"low": -1.0, "high": 2.0, "mode": 0.5, "mean": 0.5, **idea.levels_of(0.8)}
    return named.get(plain, level_of(plain) or 0.0)
