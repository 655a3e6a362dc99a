"""What the window says of forms and of imported answers."""

from collections.abc import Sequence
from typing import get_args

from ogive.core.wording import counted, listed
from ogive.project.elicitation.remote.importing import Line, Result
from ogive.project.elicitation.workshop import agenda, panel_of, round_number
from ogive.project.state import Project
from ogive.views.message import Message

REPORT_HEADERS = ("Result", "Expert", "Quantity", "Round", "File", "Remarks")
PANEL_HEADERS = ("Expert", "Answered", "Still to answer")
_RESULTS = {
    "refused": "Not taken",
    "doubtful": "Taken; check it",
    "taken": "Taken",
    "passed": "Passed over",
}


def report_rows(lines: Sequence[Line]) -> list[list[str]]:
    """What needs attention comes first."""
    ordered = sorted(lines, key=lambda line: get_args(Result).index(line.result))
    return [
        [_RESULTS[x.result], x.expert, x.quantity, str(x.round or ""), x.file, x.remark]
        for x in ordered
    ]


def headline(lines: Sequence[Line]) -> tuple[str, str]:
    taken = [line for line in lines if line.result in ("taken", "doubtful")]
    refused = sum(line.result == "refused" for line in lines)
    rest = [f"from {counted(len({line.expert for line in taken}), 'expert')}"] if taken else []
    if refused:
        rest.append(f"{refused:,} not taken")
    return f"{counted(len(taken), 'answer')} taken" if taken else "Nothing taken", "; ".join(rest)


def import_message(lines: Sequence[Line]) -> Message:
    """It names everyone whose answers give no curve, or whose curve misses them."""
    lead, rest = headline(lines)
    sentences = [f"{lead}, {rest}." if rest.startswith("from") else f"{lead}."]
    doubtful: dict[str, dict[str, None]] = {}
    for line in lines:
        if line.result == "doubtful":
            doubtful.setdefault(line.expert, {})[line.quantity] = None
    if doubtful:
        whose = [f"{name} ({', '.join(quantities)})" for name, quantities in doubtful.items()]
        sentences.append(
            f"There is no curve, or one that misses what was said, for {listed(whose)}."
        )
    refused = [line for line in lines if line.result == "refused"]
    if len(refused) == 1:
        sentences.append(f"In “{refused[0].file}”: {refused[0].remark}")
    elif refused or doubtful:
        sentences.append("The table says why.")
    return Message(" ".join(sentences), "warning" if refused or doubtful else "info")


def unanswered(project: Project) -> dict[str, list[str]]:
    """For each expert, the quantities on which they have not spoken in the open round."""
    waiting: dict[str, list[str]] = {name: [] for name in panel_of(project)}
    for item, meeting in agenda(project):
        heard = {e.name for e in meeting.experts if e.opinion.answers and not e.carried}
        turn = f" (round {round_number(meeting)})" if meeting.rounds else ""
        for name in waiting.keys() - heard:
            waiting[name].append(item.name + turn)
    return waiting


def panel_rows(project: Project) -> list[list[str]]:
    total = len(agenda(project))
    return [
        [name, f"{total - len(left)} of {total}", ", ".join(left)]
        for name, left in unanswered(project).items()
    ]


def waiting_message(project: Project) -> Message:
    if not agenda(project):
        return Message("Forms ask about the quantities on the agenda. A sheet can make them.")
    if not (names := [name for name, left in unanswered(project).items() if left]):
        return Message("Everyone has answered in this round.")
    return Message(
        f"Answers are still to come from {listed(names)}. Write the forms, send each expert their "
        "own, and import what comes back."
    )
