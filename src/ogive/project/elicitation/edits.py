"""Edits of a meeting, each of which writes its own line in the record."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from ogive.core.elicitation.curves import families_for
from ogive.core.elicitation.judgements import name_of
from ogive.core.elicitation.opinion import Opinion
from ogive.core.elicitation.questions import METHODS
from ogive.core.errors import OgiveError
from ogive.core.wording import number
from ogive.project import edits
from ogive.project.elicitation.curves import CONSENSUS
from ogive.project.elicitation.meeting import Expert, Meeting, Revision, Round
from ogive.project.state import Project

_DEPARTED = "departed"
"""The source of an adopted curve whose expert has been removed."""
Change = Callable[[Meeting], Meeting]
_SAME_BREATH = 5
"""Changes to one thing within this many seconds, such as nudges, are one revision."""


def in_meeting(project: Project, key: str, change: Change) -> Project:
    item = edits.existing_input(project, key)
    return edits.change_input(project, key, meeting=change(item.meeting or Meeting()))


def revise(meeting: Meeting, key: str, when: datetime, **changes: Any) -> Meeting:
    before = meeting.find(key)
    if before is None:
        raise OgiveError("That expert has been removed.")
    after = replace(before, **changes)
    if not after.name or any(e.name == after.name and e.id != key for e in meeting.experts):
        raise OgiveError("Each expert needs a name of their own.")
    if not 0 <= after.weight < math.inf:
        raise OgiveError(f"A weight must be 0 or more; it is {after.weight:g}.")
    if (after.opinion.answers, after.opinion.chips) != (
        before.opinion.answers,
        before.opinion.chips,
    ):
        after = replace(after, carried=False)
    if key == CONSENSUS:
        meeting = replace(meeting, consensus=after)
    elif after.name != before.name:
        meeting = _renamed_in_the_past(meeting, before.name, after.name)
    meeting = replace(meeting, experts=tuple(after if e.id == key else e for e in meeting.experts))
    for difference in _differences(before, after):
        meeting = _noted(meeting, when, after.name, *difference)
    return meeting


def add_expert(meeting: Meeting, when: datetime, name: str = "") -> Meeting:
    """They are asked in the same way as the last, without any of the last's answers."""
    key = _next_key(meeting)
    name = name or edits.unused(f"Expert {key}", [e.name for e in meeting.experts])
    added = Expert(key, name, unanswered(meeting.experts[-1].opinion))
    return _noted(replace(meeting, experts=(*meeting.experts, added)), when, added.name, "joined")


def unanswered(opinion: Opinion) -> Opinion:
    return replace(opinion, answers=(), chips=(0,) * len(opinion.chips), branch=0)


def is_unused(expert: Expert) -> bool:
    """Whether it is a place that nobody has taken."""
    return not expert.has_spoken and expert.name == f"Expert {expert.id}"


def rename_expert(meeting: Meeting, name: str, new_name: str, when: datetime) -> Meeting:
    if expert := next((e for e in meeting.experts if e.name == name), None):
        return revise(meeting, expert.id, when, name=new_name)
    return _renamed_in_the_past(meeting, name, new_name)


def remove_expert(meeting: Meeting, key: str, when: datetime) -> Meeting:
    leaving = meeting.find(key)
    staying = tuple(e for e in meeting.experts if e.id != key)
    if not leaving or not staying:
        raise OgiveError("A meeting needs at least one expert.")
    meeting = replace(
        meeting, experts=staying, consensus=None if key == CONSENSUS else meeting.consensus
    )
    if meeting.adopted == key:  # the next to join may be given the same key
        meeting = replace(meeting, adopted=_DEPARTED)
    return _noted(meeting, when, leaving.name, "removed")


def import_experts(meeting: Meeting, experts: Sequence[Expert], when: datetime) -> Meeting:
    """One who is already there is revised. Places that nobody has used yet are given up."""
    used = tuple(e for e in meeting.experts if not is_unused(e))
    meeting = replace(meeting, experts=used)
    for expert in experts:
        known = next((e for e in meeting.experts if e.name == expert.name), None)
        if known is None:
            known = Expert(_next_key(meeting), expert.name)
            meeting = replace(meeting, experts=(*meeting.experts, known))
        meeting = _noted(meeting, when, expert.name, "imported")
        meeting = revise(
            meeting,
            known.id,
            when,
            opinion=replace(expert.opinion, scale=meeting.scale, parts=meeting.parts),
            rationale=expert.rationale or known.rationale,
            weight=expert.weight,
            carried=False,
        )
    return meeting


def reveal(meeting: Meeting, when: datetime) -> Meeting:
    return _noted(
        replace(meeting, revealed=not meeting.revealed, shows_pool=False),
        when,
        "",
        "judgements " + ("hidden" if meeting.revealed else "revealed"),
    )


def confirm(meeting: Meeting, key: str, when: datetime) -> Meeting:
    """The expert stands by the answers of the last round."""
    meeting = revise(meeting, key, when, carried=False)
    name = next(expert.name for expert in meeting.experts if expert.id == key)
    return _noted(meeting, when, name, "confirmed")


def close_round(meeting: Meeting, when: datetime) -> Meeting:
    """The next opens hidden, with the same answers for each expert to change or confirm."""
    closed = Round(meeting.experts, when.replace(microsecond=0).isoformat())
    meeting = replace(
        meeting,
        rounds=(*meeting.rounds, closed),
        experts=tuple(replace(e, carried=bool(e.opinion.answers)) for e in meeting.experts),
        revealed=False,
        shows_pool=False,
    )
    return _noted(meeting, when, "", f"round {len(meeting.rounds)} closed")


def open_consensus(meeting: Meeting) -> Meeting:
    """The experts are asked afresh, within the widest limits that any of them gave."""
    opinion = Opinion(scale=meeting.scale, parts=meeting.parts)
    for key, widest in (("low", min), ("high", max)):
        limits = [e.opinion.given[key] for e in meeting.experts if key in e.opinion.given]
        opinion = opinion.answered(key, widest(limits, default=None))
    return replace(meeting, consensus=meeting.consensus or Expert(CONSENSUS, "Consensus", opinion))


def note_adoption(meeting: Meeting, source: str, origin: str, when: datetime) -> Meeting:
    return _noted(replace(meeting, adopted=source), when, "", "adopted", "", origin)


def _renamed_in_the_past(meeting: Meeting, name: str, new_name: str) -> Meeting:
    """Rounds are compared by name."""
    rounds = []
    for closed in meeting.rounds:
        names = [expert.name for expert in closed.experts]
        if name in names and new_name in names:
            raise OgiveError(f"Another expert was called “{new_name}” in an earlier round.")
        experts = (replace(e, name=new_name) if e.name == name else e for e in closed.experts)
        rounds.append(replace(closed, experts=tuple(experts)))
    record = (replace(r, expert=new_name) if r.expert == name else r for r in meeting.record)
    return replace(meeting, rounds=tuple(rounds), record=tuple(record))


def _next_key(meeting: Meeting) -> str:
    return str(max((int(expert.id) for expert in meeting.experts), default=0) + 1)


def _noted(
    meeting: Meeting, when: datetime, expert: str, subject: str, before: str = "", after: str = ""
) -> Meeting:
    record, when = meeting.record, when.replace(microsecond=0)
    if record and after and (record[-1].expert, record[-1].subject) == (expert, subject):
        soon = (
            abs(when.timestamp() - datetime.fromisoformat(record[-1].time).timestamp())
            <= _SAME_BREATH
        )
        if subject == "rationale" or (
            soon and subject != "adopted" and (record[-1].before or subject == "chips")
        ):
            record, before = record[:-1], record[-1].before
            if before == after:
                return replace(meeting, record=record)
    return replace(
        meeting, record=(*record, Revision(when.isoformat(), expert, subject, before, after))
    )


def _differences(before: Expert, after: Expert) -> Iterator[tuple[str, str, str]]:
    old, new = described(before), described(after)
    for subject in {**old, **new}:
        if old.get(subject) != new.get(subject):
            yield subject, old.get(subject, ""), new.get(subject, "")


def described(expert: Expert) -> dict[str, str]:
    opinion = expert.opinion
    return {
        "name": expert.name,
        "method": METHODS[opinion.method][0],
        "curve": families_for(opinion.method)[opinion.family]
        + (f", solution {opinion.branch + 1}" if opinion.branch else ""),
        **{name_of(key): number(value, 6) for key, value in opinion.given.items()},
        **({"chips": " ".join(map(str, opinion.chips))} if any(opinion.chips) else {}),
        "weight": number(expert.weight),
        "rationale": expert.rationale,
    }
