"""Taking answers into the project, with a line of report for each."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Literal

from ogive.core.elicitation.opinion import Opinion
from ogive.core.errors import Cancelled, OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.wording import listed
from ogive.formats.tables.files.source import Source
from ogive.project import edits
from ogive.project.elicitation.edits import close_round, import_experts, in_meeting
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.remote.entries import Entry, not_understood, read_entries
from ogive.project.elicitation.remote.matching import alike, expert_for, quantity_for
from ogive.project.elicitation.remote.opinions import opinion_of
from ogive.project.elicitation.remote.troubles import spare_answers, trouble_with
from ogive.project.elicitation.workshop import panel_of, round_number
from ogive.project.state import Project

Result = Literal["refused", "doubtful", "taken", "passed"]
"""What is doubtful was taken, but has no curve or one that misses. What is passed adds nothing."""
_SUFFIXES = (".json", ".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".parquet")
_MOST_FILES = 500


@dataclass(frozen=True)
class Line:
    file: str
    result: Result
    remark: str = ""
    expert: str = ""
    quantity: str = ""
    round: int | None = None


def files_in(folder: Path) -> list[Path]:
    """Less the hidden files and locks that other programs leave."""
    try:
        paths = sorted(p for p in folder.iterdir() if not p.name.startswith((".", "~$")))
    except OSError as error:
        raise OgiveError(f"Cannot read the folder “{folder.name}”: {error.strerror}.") from error
    if not paths or len(paths) > _MOST_FILES:
        held = f"{len(paths):,} files" if paths else "nothing"
        raise OgiveError(f"“{folder.name}” holds {held}. Choose the folder with the answers.")
    return paths


def import_answers(
    project: Project, paths: Sequence[Path], when: datetime, progress: Progress = no_progress
) -> tuple[Project, list[Line]]:
    entries, lines = _read(paths, portion(progress, 0, 0.3))
    groups: dict[tuple[int, str, str], list[Entry]] = defaultdict(list)
    for entry in entries:
        try:
            if entry.problem:
                raise OgiveError(entry.problem)
            if entry.is_blank:
                lines.append(_line(entry, "passed", "Left blank."))
                continue
            item, name = quantity_for(project, entry), expert_for(project, entry)
        except OgiveError as error:
            lines.append(_line(entry, "refused", str(error)))
            continue
        turn = entry.round or round_number((item and item.meeting) or Meeting())
        groups[turn, alike(item.name if item else entry.quantity), alike(name)].append(entry)
    for done, key in enumerate(sorted(groups, key=lambda key: key[0])):
        progress(0.3 + 0.7 * done / len(groups))
        chosen, others = _one_of(groups[key])
        if chosen:
            try:
                project, line = _take(project, replace(chosen, round=key[0]), when)
            except OgiveError as error:
                line = _line(chosen, "refused", str(error))
            lines.append(line)
        lines += others
    return project, lines


def _read(paths: Sequence[Path], progress: Progress) -> tuple[list[Entry], list[Line]]:
    entries, lines = [], []
    for done, path in enumerate(paths):
        progress(done / len(paths))
        if path.suffix.lower() in (".html", ".htm"):
            why = "This page holds no answers. They are in the file that Save my answers makes."
            lines.append(Line(path.name, "passed", why))
            continue
        if len(paths) > 1 and (path.suffix.lower() not in _SUFFIXES or not path.is_file()):
            lines.append(Line(path.name, "passed", "Not an answer file, a workbook or a sheet."))
            continue
        try:
            found = read_entries(Source.from_file(path))
        except Cancelled:
            raise
        except OgiveError as error:
            lines.append(Line(path.name, "refused", str(error)))
            continue
        if all(entry.is_blank for entry in found.entries):
            lines.append(Line(path.name, "passed", "Nothing is filled in."))
            continue
        entries += found.entries
        if found.ignored:
            lines.append(Line(path.name, "refused", not_understood(found.ignored)))
        for sheet in found.idle_sheets:
            lines.append(Line(path.name, "passed", f"Sheet “{sheet}” has no judgements."))
    return entries, lines


def _one_of(rivals: list[Entry]) -> tuple[Entry | None, list[Line]]:
    """A file's own date is no guide to which is later, since mail and copying change it."""
    latest = max(rivals, key=lambda entry: entry.saved or 0)
    lines = []
    for entry in rivals:
        if entry is latest:
            continue
        if (entry.answers, entry.rationale) == (latest.answers, latest.rationale):
            lines.append(_line(entry, "passed", f"A duplicate of “{latest.file}”."))
        elif entry.saved and latest.saved and entry.saved < latest.saved:
            lines.append(_line(entry, "passed", f"“{latest.file}” was saved later."))
        else:
            files = listed([f"“{each.file}”" for each in rivals])
            why = f"The answers in {files} differ. Import only the right one."
            return None, [_line(each, "refused", why) for each in rivals]
    return latest, lines


def _take(project: Project, entry: Entry, when: datetime) -> tuple[Project, Line]:
    name, remarks = expert_for(project, entry), []
    if name not in panel_of(project):
        remarks.append("A new expert.")
    project, key = _with_quantity(project, entry, remarks)
    item = edits.existing_input(project, key)
    meeting = item.meeting or Meeting()
    entry = replace(entry, expert=name, quantity=item.name)
    turn, now_open = entry.round or 1, round_number(meeting)
    experts = meeting.rounds[turn - 1].experts if turn < now_open else meeting.experts
    before = next((expert for expert in experts if expert.name == name), Expert("", name))
    after = _revised(before, entry, meeting)
    if turn <= now_open and after == before and before.id:
        return project, _line(entry, "passed", "Already in the project.")
    if turn < now_open:
        raise OgiveError(f"Round {turn} is closed. Send a form for round {now_open}.")
    if turn > now_open:
        has_begun = any(e.opinion.answers and not e.carried for e in meeting.experts)
        if entry.stamp or turn > now_open + 1 or not has_begun:
            raise OgiveError(f"Round {turn} has not begun; round {now_open} is open.")
        project = in_meeting(project, key, lambda old: close_round(old, when))
        remarks.append(f"This closed round {now_open}.")
    elif before.opinion.answers and not before.carried and before.opinion != after.opinion:
        remarks.append("It replaces their earlier answers in this round.")
    project = in_meeting(project, key, lambda old: import_experts(old, [after], when))
    if spare := spare_answers([after.opinion]):
        remarks.append(spare)
    trouble = trouble_with(after.opinion)
    remark = " ".join(filter(None, [trouble, *remarks]))
    return project, _line(entry, "doubtful" if trouble else "taken", remark)


def _with_quantity(project: Project, entry: Entry, remarks: list[str]) -> tuple[Project, str]:
    item = quantity_for(project, entry)
    fresh = Meeting(scale="shares", parts=tuple(entry.parts)) if entry.parts else Meeting()
    if item is None:
        remarks.append("A new quantity.")
        added = edits.add_input(project, entry.quantity, unit=entry.unit, meeting=fresh)
        return added, edits.next_id(project)
    if entry.quantity and alike(entry.quantity) != alike(item.name):
        remarks.append(f"It was asked as “{entry.quantity}”.")
    if entry.unit and not item.unit:
        remarks.append(f"The answers are in {entry.unit}, and the quantity has no unit.")
    elif entry.stamp and item.unit and not entry.unit:
        remarks.append(f"The form named no unit; check that the answers are in {item.unit}.")
    return edits.change_input(project, item.id, meeting=item.meeting or fresh), item.id


def _revised(before: Expert, entry: Entry, meeting: Meeting) -> Expert:
    """A rationale or a weight alone leaves the answers as they were."""
    opinion: Opinion = before.opinion
    if entry.answers:
        model = before if before.id else meeting.experts[0]
        opinion = opinion_of(entry, meeting, model.opinion)
        if (opinion.method, opinion.answers, opinion.chips) == (
            before.opinion.method,
            before.opinion.answers,
            before.opinion.chips,
        ):
            opinion = before.opinion
    return replace(
        before,
        opinion=opinion,
        rationale=entry.rationale or before.rationale,
        weight=before.weight if entry.weight is None else entry.weight,
        carried=False,
    )


def _line(entry: Entry, result: Result, remark: str) -> Line:
    return Line(entry.file, result, remark, entry.expert, entry.quantity, entry.round)
