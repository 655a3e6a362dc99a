"""One quantity in the record: what was asked, what was said and why, and what was agreed."""

from collections.abc import Iterator
from typing import NamedTuple

from ogive.core.distributions.families.categories import Categories
from ogive.core.elicitation.judgements import name_of
from ogive.core.readable import readable
from ogive.core.wording import capitalised, counted, listed, percent
from ogive.project.elicitation.curves import CONSENSUS, POOL, curve_of, doubts, in_the_pool, outcome
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.state import Input, Project
from ogive.views.elicitation.figures import needs_log_axis
from ogive.views.elicitation.people import label_of
from ogive.views.elicitation.room import bars_figure
from ogive.views.elicitation.rounds import rounds_sentence
from ogive.views.elicitation.scoring import weight_text
from ogive.views.input import descriptions
from ogive.views.plots.curves import Curve, curve_figures
from ogive.views.report.page import Answer, Block, Entry, Grid, Words, paragraphs
from ogive.views.view import View

_KINDS = {"varies": "It varies from {noun} to {noun}.", "unknown": "It is one unknown number."}
_ORDER = {"low": -2, "lowest": -1, "best": 0.5, "mode": 0.5, "mean": 0.5, "highest": 2, "high": 3}
"""Among the quantiles' levels. Any other answer comes last."""


class _Turn(NamedTuple):
    label: str
    round: str
    expert: Expert
    is_latest: bool


def is_hidden(meeting: Meeting) -> bool:
    return len(meeting.experts) > 1 and not meeting.revealed


def source_of(project: Project, item: Input, meeting: Meeting) -> str:
    """Whose curve the input took. Empty if it took none."""
    if not (meeting.adopted and item.distribution):
        return ""
    expert = meeting.find(meeting.adopted)
    if meeting.adopted in (POOL, CONSENSUS):
        source = f"The {meeting.adopted}"
    else:
        source = f"{label_of(project, expert.name)}’s curve" if expert else "A former expert’s"
    return source if _is_current(item, meeting) else f"{source}, changed since"


def quantity_blocks(project: Project, item: Input, meeting: Meeting) -> Iterator[Block]:
    yield from map(Words, paragraphs(meeting.definition or "No definition was written down."))
    if meeting.evidence:
        yield from map(Words, paragraphs(f"Evidence: {meeting.evidence}"))
    yield Words(_KINDS[meeting.kind].format(noun=meeting.noun), quiet=True)
    turns = _turns(project, meeting)
    if is_hidden(meeting):
        experts = counted(len(meeting.experts), "expert")
        text = f"The judgements of {experts} are still hidden, so they are left out."
        yield View([], text, doubtful=True)
    elif not turns:
        yield Words("Nobody has answered yet.", quiet=True)
    else:
        yield from _judgements(meeting, turns)
        moves = "" if meeting.scale == "shares" else rounds_sentence(project, item)
        yield View([bars_figure(project, item)], moves)
        yield from _doubts(turns)
        yield from _rationale(turns, bool(meeting.rounds))
        if meeting.truth is not None:
            yield Answer(f"True value {readable(meeting.truth, 6)} {item.unit}".strip())
    if meeting.truth is None or meeting.adopted:
        yield from _agreed(project, item, meeting)


def _is_current(item: Input, meeting: Meeting) -> bool:
    return item.distribution == curve_of(meeting, meeting.adopted)


def _turns(project: Project, meeting: Meeting) -> list[_Turn]:
    """Each expert's rounds together, so that a change of mind is read downwards."""
    rounds = [*(closed.experts for closed in meeting.rounds), meeting.experts]
    turns = [
        _Turn(label_of(project, name), str(number), expert, number == len(rounds))
        for name in dict.fromkeys(expert.name for expert in meeting.everyone)
        for number, experts in enumerate(rounds, 1)
        for expert in experts
        if expert.name == name and expert.has_spoken
    ]
    if meeting.consensus and outcome(meeting.consensus.opinion).curve:
        turns.append(_Turn("Consensus", "", meeting.consensus, False))
    return turns


def _judgements(meeting: Meeting, turns: list[_Turn]) -> Iterator[Block]:
    if meeting.scale != "shares":
        # Methods ask different questions, too many for the columns of one table.
        for method in dict.fromkeys(turn.expert.opinion.method for turn in turns):
            alike = [turn for turn in turns if turn.expert.opinion.method == method]
            yield _table(meeting, alike, [turn.expert.opinion.given for turn in alike])
        return
    for index, part in enumerate(meeting.parts):
        prefix = f"{index}:"
        answers = [
            {
                key.removeprefix(prefix): value
                for key, value in turn.expert.opinion.given.items()
                if key.startswith(prefix)
            }
            for turn in turns
        ]
        yield _table(meeting, turns, answers, f"Share of {part}")


def _table(
    meeting: Meeting, turns: list[_Turn], answers: list[dict[str, float]], title: str = "Expert"
) -> Grid:
    columns = {title: [turn.label for turn in turns]}
    if meeting.rounds:
        columns["Round"] = [turn.round for turn in turns]
    for key in sorted({key for given in answers for key in given}, key=_place):
        columns[capitalised(name_of(key))] = [_answer(key, given.get(key)) for given in answers]
    columns["Chips, from low to high"] = [
        " ".join(map(str, turn.expert.opinion.chips)) * (turn.expert.opinion.method == "roulette")
        for turn in turns
    ]
    if len({expert.weight for expert in meeting.experts}) > 1:
        columns["Weight"] = [_weight(meeting, turn) for turn in turns]
    columns["Fitted"] = [_fitted(turn.expert) for turn in turns]
    filled = {heading: cells for heading, cells in columns.items() if any(cells)}
    return Grid(list(filled), [Entry(row) for row in zip(*filled.values(), strict=True)])


def _place(key: str) -> tuple[float, str]:
    return float(key) if key[0].isdigit() else _ORDER.get(key, 4), key


def _answer(key: str, value: float | None) -> str:
    if value is None:
        return "–"
    return percent(value) if key == "confidence" else readable(value, 6)


def _weight(meeting: Meeting, turn: _Turn) -> str:
    """Their share of the pool, which holds only those who have a curve."""
    pooled = [expert for expert in meeting.experts if outcome(expert.opinion).curve]
    total = sum(expert.weight for expert in pooled)
    if not (turn.is_latest and turn.expert in pooled and total):
        return ""
    return weight_text(turn.expert.weight / total)


def _fitted(expert: Expert) -> str:
    found = outcome(expert.opinion)
    if found.curve:
        text = "Dirichlet" if found.dirichlet else descriptions.short_name(found.curve)
    else:
        text = "no curve: the answers conflict" if found.conflict else "no curve: unfinished"
    return f"{text} (carried over, not confirmed)" if expert.carried else text


def _doubts(turns: list[_Turn]) -> Iterator[Block]:
    """Of the curves that can still be used."""
    usable = [turn for turn in turns if turn.is_latest or turn.expert.id == CONSENSUS]
    found = [f"{turn.label}: {text}" for turn in usable if (text := doubts(turn.expert.opinion))]
    if found:
        yield View([], " ".join(found), doubtful=True)


def _rationale(turns: list[_Turn], has_rounds: bool) -> Iterator[Block]:
    """A reason that was carried into the next round is given once."""
    entries = []
    last: dict[str, str] = {}
    for turn in turns:
        reason = turn.expert.rationale.strip()
        if reason and reason != last.get(turn.label):
            who = f"{turn.label}, round {turn.round}" if has_rounds and turn.round else turn.label
            entries.append(Entry([who, reason]))
        last[turn.label] = reason
    if entries:
        yield Grid(["Expert", "Rationale"], entries, (170, 0))


def _agreed(project: Project, item: Input, meeting: Meeting) -> Iterator[Block]:
    source, curve = source_of(project, item, meeting), item.distribution
    if not source or curve is None:
        yield View([], "No curve has been agreed yet.", doubtful=True)
        return
    reason = f"{source}."
    if meeting.adopted != POOL and meeting.scale != "shares":
        name = capitalised(descriptions.short_name(curve))
        reason += f" {name}: {descriptions.parameter_text(curve)}."
    is_current = _is_current(item, meeting)
    if not is_current:
        reason += " This is the curve in use, which the latest answers and weights do not give."
    elif meeting.adopted == POOL and not is_hidden(meeting):
        pooled = in_the_pool(meeting)
        how = "equally" if len({e.weight for e in pooled}) == 1 else "by the weights above"
        reason = f"The pool of {listed([label_of(project, e.name) for e in pooled])}, {how}."
    if isinstance(curve, Categories):
        shares = zip(curve.labels, curve.mass(curve.values).tolist(), strict=True)
        means = listed([f"{part} {percent(share)}" for part, share in shares])
        yield Answer("Agreed shares", means, reason, not is_current)
        return
    low, median, high = (readable(x, 3) for x in curve.ppf([0.05, 0.5, 0.95]).tolist())
    value = f"Agreed: median {median} {item.unit}".strip()
    chance = "at least a 90% chance" if curve.discrete else "a 90% chance"
    yield Answer(value, f"with {chance} of {low} to {high}", reason, not is_current)
    log = needs_log_axis([curve])
    yield View(curve_figures(item.axis_label, [Curve(curve)], None, log=log), "")
