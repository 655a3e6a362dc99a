"""The sentence on the chosen column, with buttons for what its table suggests."""

from collections.abc import Callable
from functools import partial

from ogive.core.wording import listed
from ogive.formats.tables.derive import is_worded
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.exclusions import Rule
from ogive.formats.tables.gaps import shares_moments
from ogive.formats.tables.hints import Hint, counts_of_intervals, date_and_time, outcome_column
from ogive.formats.tables.options import DecimalMark
from ogive.formats.tables.recipe import NewColumn, batch_step, difference_step, gaps_step
from ogive.formats.tables.values.intervals import holds_intervals, possible_marks
from ogive.project.data.edits import added_column
from ogive.project.state import DataLink, Dataset
from ogive.views.data.column_preview import ColumnPreview
from ogive.views.data.new_column import other_ways
from ogive.views.message import Message, Offers

_MOST_OFFERS = 4
_GAPS = "Use the gaps between them"
_LEAVE_OUT = "Leave them out"
_BATCHES = "Count batch sizes"
_MARKS = {".": "decimal point", ",": "decimal comma"}
_GUESSES = {
    "counts": ("says how often each value occurred", "counts"),
    "upper": ("holds the upper ends of intervals", "upper ends"),
    "censored": ("marks censored values with 1", "censoring"),
    "observed": ("marks observed values with 1 and censored ones with 0", "censoring"),
}


def advice(
    dataset: Dataset,
    link: DataLink,
    preview: ColumnPreview,
    add_column: Callable[[NewColumn], None],
    add_intervals: Callable[[DecimalMark], None],
    accept: Callable[[list[Hint]], None],
    take_as_missing: Callable[[str], None],
    change_column: Callable[[NewColumn], None],
    mark_outcome: Callable[[str, str], None],
    leave_out: Callable[[Rule], object] = lambda rule: None,
) -> Message:
    if link.flag and is_worded(dataset.table.column(link.flag)):
        return _on_outcomes("", dataset, link.flag, mark_outcome)
    if dataset.table.column(link.column).kind in ("timestamp", "clock"):
        return _on_moments(dataset, link.column, preview, add_column)
    if holds_intervals(dataset.table.column(link.column)):
        return _on_intervals(dataset, link.column, add_intervals)
    hints = [hint for hint in preview.hints if _is_open(link, hint)]
    if preview.refusal and hints and dataset.table.column(link.column).kind == "text":
        return _on_hints(f"“{link.column}” holds text.", hints, accept)
    if preview.refusal:
        return Message(_joined(preview.refusal, preview.skipped), "error")
    added = added_column(dataset, link.column)
    reversed_ = "Some are negative: check which column is the later one."
    doubt = reversed_ if preview.negative and added and added.minus else ""
    note = dataset.table.column(link.column).note
    text = _joined(preview.summary, preview.skipped, note or doubt)
    ways = other_ways(dataset.table, added) if added else {}
    offers: Offers = tuple((label, partial(change_column, step)) for label, step in ways.items())
    if preview.negatives and not (preview.code and dataset.origin and not added):
        text = _joined(preview.negatives.sentence, note, preview.skipped)
        cure = _LEAVE_OUT, partial(leave_out, preview.negatives.rule)
        return Message(text, "warning", (cure, *offers))
    if ways:
        return Message(text, "warning" if note or preview.skipped else "info", offers)
    if preview.code and dataset.origin and not added:
        offers = ((f"Treat {preview.code} as missing", partial(take_as_missing, preview.code)),)
        return Message(
            f"{text} {preview.code} looks like a code for “no value”.", "warning", offers
        )
    if hints:
        return _on_hints(text, hints, accept)
    if not link.flag and (outcomes := outcome_column(dataset.table, link.column)):
        return _on_outcomes(text, dataset, outcomes, mark_outcome)
    if far := preview.outliers:
        text, offers = _joined(text, far.sentence), ((_LEAVE_OUT, partial(leave_out, far.rule)),)
    return Message(text, "warning" if preview.skipped or doubt else "info", offers)


def _on_outcomes(
    text: str, dataset: Dataset, name: str, mark: Callable[[str, str], None]
) -> Message:
    words = dataset.table.column(name).labels[:_MOST_OFFERS]
    question = f"If “{name}” tells which times were cut short, which word marks the full ones?"
    offers = tuple((f"“{shortened(word, 20)}”", partial(mark, name, word)) for word in words)
    return Message(_joined(text, question), "warning", offers)


def _on_hints(text: str, hints: list[Hint], accept: Callable[[list[Hint]], None]) -> Message:
    guess = listed([f"“{name}” {_GUESSES[role][0]}" for role, name in hints])
    offer = f"Use as {listed([_GUESSES[role][1] for role, _ in hints])}"
    return Message(f"{text} It looks as if {guess}.", "warning", ((offer, partial(accept, hints)),))


def _on_moments(
    dataset: Dataset, name: str, preview: ColumnPreview, add_column: Callable[[NewColumn], None]
) -> Message:
    table = dataset.table
    kind, position = table.column(name).kind, table.names.index(name)
    steps = {_GAPS: gaps_step(table, name, "min")}
    if shares_moments(table.column(name)):
        steps[_BATCHES] = batch_step(table, name)
    alike = [index for index, c in enumerate(table.columns) if c.kind == kind and c.name != name]
    if alike:
        nearest = min(alike, key=lambda index: abs(index - position))
        earlier, later = (table.names[index] for index in sorted((position, nearest)))
        steps[f"Use {later[:16]} − {earlier[:16]}"] = difference_step(later, earlier, "min")
    text = f"“{name}” holds moments in time. Model them as arrivals, or take the time between two."
    joined = {(step.source, step.plus) for step in dataset.steps if isinstance(step, NewColumn)}
    if (pair := date_and_time(table, name)) and pair not in joined:
        text = f"It looks as if “{pair[1]}” holds the times of day for the dates in “{pair[0]}”."
        del steps[_GAPS]  # which would be wrong across days
        steps.pop(_BATCHES, None)
        steps = {"Join date and time": NewColumn("", pair[0], plus=pair[1]), **steps}
    offers = tuple((t, partial(add_column, step.named_for(table))) for t, step in steps.items())
    return Message(_joined(text, preview.skipped), "warning" if preview.skipped else "info", offers)


def _on_intervals(dataset: Dataset, name: str, add: Callable[[DecimalMark], None]) -> Message:
    for step in dataset.steps:
        if isinstance(step, NewColumn) and (step.source, step.end) == (name, "lower"):
            return Message(f"To fit the intervals in “{name}”, choose the column “{step.name}”.")
    marks = possible_marks(dataset.table.column(name))
    counts = counts_of_intervals(dataset.table, name)
    text = f"It looks as if “{name}” holds intervals"
    if counts:
        text += f", and “{counts}” their counts"
    if len(marks) == 1:
        return Message(f"{text}.", "warning", (("Use as intervals", partial(add, marks[0])),))
    offers = tuple((f"Use with a {_MARKS[mark]}", partial(add, mark)) for mark in marks)
    return Message(f"{text}. Their decimal mark could be a point or a comma.", "warning", offers)


def _is_open(link: DataLink, hint: Hint) -> bool:
    taken = {"counts": link.counts, "upper": link.upper}.get(hint.role, link.flag)
    return taken is None and hint.column not in (link.counts, link.upper, link.flag)


def _joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))
