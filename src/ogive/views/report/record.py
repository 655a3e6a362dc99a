"""The record of an elicitation: a document of its own, and the report's section on experts."""

from collections.abc import Iterator
from dataclasses import replace

from ogive.core.progress import Progress, no_progress
from ogive.core.readable import readable
from ogive.core.wording import counted, listed
from ogive.project.elicitation import scoring
from ogive.project.elicitation.meeting import Meeting, Revision
from ogive.project.elicitation.workshop import agenda, panel_of, round_number
from ogive.project.state import Input, Project
from ogive.views.elicitation.people import label_of
from ogive.views.elicitation.scoring import MEANING, STALE, scores_view
from ogive.views.report.inputs import asked_blocks
from ogive.views.report.page import Block, Entry, Grid, Heading, Words, byline, made
from ogive.views.report.record_quantity import is_hidden, quantity_blocks, source_of
from ogive.views.view import View

UNTITLED = "Elicitation record"


def record_blocks(
    project: Project,
    with_log: bool = False,
    with_hidden: bool = False,
    progress: Progress = no_progress,
) -> list[Block]:
    if with_hidden:
        project = replace(project, inputs=tuple(map(_revealed, project.inputs)))
    blocks: list[Block] = [
        Heading(1, project.workshop.title or UNTITLED),
        Words(byline(project.report.author), quiet=True),
        *made(expert_blocks(project, 2, progress), lambda _: None),
    ]
    elicited = {item.id for item, _ in agenda(project)}
    if groups := [group for group in project.vectors if elicited.intersection(group.members)]:
        blocks.append(Heading(2, "Dependence"))
        for group in groups:
            blocks += made(asked_blocks(project, group, every_pair=True), lambda _: None)
    if with_log:
        blocks += _log(project)
    return blocks


def expert_blocks(project: Project, level: int, progress: Progress) -> Iterator[Block]:
    """`level` is that of its headings. The seed questions come last."""
    quantities = sorted(agenda(project), key=lambda pair: pair[1].truth is not None)
    has_panel = len(panel_of(project)) > 1
    if has_panel or len(quantities) > 1:
        yield Heading(level, "The panel")
        yield from _panel(project)
        yield Heading(level, "Overview")
        yield Grid(
            ["Quantity", "Rounds", "Agreed curve", "5%", "Median", "95%"],
            [
                _overview(project, item, meeting)
                for item, meeting in quantities
                if _is_wanted(meeting)
            ],
        )
    if project.workshop.weighting:
        yield Heading(level, "How the experts were weighed")
        yield from _scores(project)
    unseen = [
        item for item, meeting in quantities if is_hidden(meeting) and not _is_wanted(meeting)
    ]
    for done, (item, meeting) in enumerate(quantities):
        progress(done / len(quantities))
        if item in unseen:
            continue
        seed = "" if meeting.truth is None else "Seed question: "
        fills_page = has_panel and meeting.revealed and _is_wanted(meeting)
        yield Heading(level, seed + item.axis_label, _anchor(item), fills_page)
        yield from made(quantity_blocks(project, item, meeting), lambda _: None)
    if unseen:
        yield Heading(level, "Seed questions")
        names = listed([item.axis_label for item in unseen])
        yield Words(f"The judgements of these are still hidden, so they are left out: {names}.")


def _revealed(item: Input) -> Input:
    return replace(item, meeting=replace(item.meeting, revealed=True)) if item.meeting else item


def _is_wanted(meeting: Meeting) -> bool:
    """For its curve, and not only to score the experts."""
    return meeting.truth is None or bool(meeting.adopted)


def _anchor(item: Input) -> str:
    return f"record-{item.id}"


def _panel(project: Project) -> Iterator[Block]:
    meetings, names = [meeting for _, meeting in agenda(project)], panel_of(project)
    seeds = [meeting for meeting in meetings if meeting.truth is not None]
    kinds = {"Quantities": [meeting for meeting in meetings if meeting.truth is None]}
    if seeds:
        kinds["Seed questions"] = seeds
    rounds = max(map(round_number, meetings))
    text = (
        f"{counted(len(names), 'expert')}, {counted(len(meetings), 'question')}, "
        f"{counted(rounds, 'round')}."
    )
    if not project.workshop.shows_names:
        text += " The experts appear by letter."
    rows = [
        [label_of(project, name), *(_answered(name, asked) for asked in kinds.values())]
        for name in names
    ]
    yield View([], text, [["Expert", *(f"{kind} answered" for kind in kinds)], *rows])


def _answered(name: str, meetings: list[Meeting]) -> str:
    count = sum(any(e.name == name and e.opinion.answers for e in m.everyone) for m in meetings)
    return f"{count} of {len(meetings)}"


def _overview(project: Project, item: Input, meeting: Meeting) -> Entry:
    source, points = source_of(project, item, meeting), ["–"] * 3
    if source and item.distribution and meeting.scale != "shares":
        points = [readable(value, 3) for value in item.distribution.ppf([0.05, 0.5, 0.95]).tolist()]
    cells = [item.axis_label, str(round_number(meeting)), source or "None yet", *points]
    return Entry(cells, _anchor(item))


def _scores(project: Project) -> Iterator[Block]:
    exam = scoring.exam_of(project)
    if not (scheme := scoring.scheme_in_use(project, exam)):
        yield View([], f"{STALE} Each quantity shows the weights that it has.", doubtful=True)
        return
    view = scores_view(project, exam, scheme)
    kind = "Item weights, which differ by quantity," if scheme.weighting == "item" else "Weights"
    text = f"{kind} were earned on {counted(len(exam.seeds), 'seed question')}. {MEANING}"
    yield View(view.figures, text, view.table)
    yield View([], view.sentence, doubtful=view.doubtful)


def _log(project: Project) -> Iterator[Block]:
    yield Heading(2, "Appendix: the log of edits", starts_page=True)
    for item, meeting in agenda(project):
        yield Heading(3, item.axis_label)
        if is_hidden(meeting):
            yield Words("Left out, since the judgements are still hidden.", quiet=True)
        elif meeting.record:
            entries = [_logged(project, revision) for revision in meeting.record]
            headings = ["Time", "Expert", "Subject", "Before", "After"]
            yield Grid(headings, entries, (125, 110, 130, 0, 0))
        else:
            yield Words("No edits were logged.", quiet=True)


def _logged(project: Project, revision: Revision) -> Entry:
    values = revision.before, revision.after
    if not project.workshop.shows_names and revision.subject in ("name", "adopted"):
        values = "", ""  # these spell out names
    who = label_of(project, revision.expert)
    return Entry([revision.time.replace("T", " "), who, revision.subject, *values])
