"""The answer at the head of the Fit many page, and the sentence at its foot."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ogive.core.wording import counted, listed
from ogive.formats.tables.derive import unit_of
from ogive.formats.tables.hints import names_a_time
from ogive.project.state import Project
from ogive.views.fitting.many import sentences
from ogive.views.fitting.many.board import Board, Whole
from ogive.views.fitting.many.side_by_side import SideBySide
from ogive.views.message import Message

NOTHING_TO_FIT = (
    "These data have no column of values or categories to fit. From dates and times, first work "
    "out a column of durations or gaps."
)


def first_shown(board: Board) -> str:
    """A time before another quantity, that before a category, and one that is split first."""

    def interest(name: str) -> tuple[bool, ...]:
        column = board.table.column(board.entries[name].link.column)
        is_time = bool(unit_of(column)) or names_a_time(column)
        is_quantity = name not in board.splitters
        return board.entries[name].usual, is_time, is_quantity, bool(board.by(name))

    return max(board.entries, key=interest)


def answer(board: Board, name: str, look: SideBySide | Whole) -> tuple[str, str, str]:
    """The result, what qualifies it, and the reason."""
    found = board.entries[name].explanations
    if isinstance(look, Whole):
        return name, "as one input", f"{look.summary} {sentences.explanations_text(found)}".strip()
    inputs = f"{counted(len(look.groups), 'group')}, {counted(len(board.pools(name)), 'input')}"
    if (comparison := look.comparison) is None:
        return f"{name} by {look.by}", inputs, sentences.UNTESTED
    others = [each for each in found if each.matters and each.column != look.by]
    reasons = [sentences.test_text(comparison), sentences.proposal_text(comparison)]
    if others:
        reasons.append(f"Besides, {sentences.explanations_text(others)}")
    return sentences.headline(name, comparison), inputs, " ".join(filter(None, reasons))


def advice(board: Board, name: str, project: Project, go: Callable[[str], None]) -> Message:
    if not board.entries:
        return Message("There is nothing to fit yet.")
    look = board.look(name)
    comparison = look.comparison if isinstance(look, SideBySide) else None
    chosen = comparison and replace(comparison, pools=board.pools(name))
    if chosen and (caution := sentences.caution_text(chosen)):
        return Message(caution, "warning")
    if _has_only_moments_and_classes(board):
        offers = ("Discover", partial(go, "discover")), ("Add a column", partial(go, "data"))
        text = "These data hold dates and times, but no durations yet. Discover can work them out."
        return Message(text, offers=offers)
    if not (wanted := board.wanted(project)):
        return Message("Tick the columns to fit. Those that have inputs already are not ticked.")
    names = [each.name for each in board.new_inputs(name, project)]
    if not names or not board.is_ticked(name, project):
        return Message(f"The ticked columns will give {counted(len(wanted), 'input')}.")
    more = [f"{len(wanted) - len(names[:2]):,} more"] if len(wanted) > len(names[:2]) else []
    return Message(f"This will make {listed([*(f'“{each}”' for each in names[:2]), *more])}.")


def _has_only_moments_and_classes(board: Board) -> bool:
    kinds = [board.table.column(name).kind for name in board.refused]
    usual = [name for name, entry in board.entries.items() if entry.usual]
    return kinds.count("timestamp") > 1 and set(usual) <= set(board.splitters)
