"""The report's part on the data: where they are from, and what was left out."""

from collections.abc import Iterator, Sequence

from ogive.core.wording import counted, listed
from ogive.project.state import Dataset, Project
from ogive.views.data.left_out import amounts_left_out, left_out_rows
from ogive.views.data.spellings import respellings_text
from ogive.views.report.page import Block, Entry, Grid, Heading
from ogive.views.view import View

_MOST_COLUMNS, _MOST_RUNS = 12, 200


def data_blocks(project: Project) -> Iterator[Block]:
    table = [["Data", "Rows used", "Columns", "Credit"]]
    for dataset in project.datasets:
        names = dataset.table.names
        more = [f"{len(names) - _MOST_COLUMNS} more"] if len(names) > _MOST_COLUMNS else []
        columns = listed([*names[:_MOST_COLUMNS], *more])
        table.append([dataset.name, f"{len(dataset.table):,}", columns, dataset.credit])
    has_credit = any(dataset.credit for dataset in project.datasets)
    yield View([], "", table if has_credit else [row[:-1] for row in table])
    for dataset in project.datasets:
        if blocks := list(_preparation(project, dataset)):
            yield Heading(3, dataset.name)
            yield from blocks


def row_ranges(rows: Sequence[int]) -> str:
    """As in "3, 8–12, 40"."""
    runs: list[list[int]] = []
    for row in rows:
        if runs and row == runs[-1][-1] + 1:
            runs[-1].append(row)
        else:
            runs.append([row])
    texts = [f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_RUNS]]
    more = sum(map(len, runs[_MOST_RUNS:]))
    return ", ".join(texts) + (f" and {more:,} more" if more else "")


def _notes(dataset: Dataset) -> list[str]:
    read = dataset.origin.notes if dataset.origin else ()
    notes = dict.fromkeys([*read, *(column.note for column in dataset.table.columns)])
    return [note for note in notes if note]


def _preparation(project: Project, dataset: Dataset) -> Iterator[Block]:
    parent = project.find_dataset(dataset.parent)
    told = _notes(parent) if parent else []
    if text := " ".join(note for note in _notes(dataset) if note not in told):
        yield View([], text)
    if dataset.respellings:
        yield View([], f"Spellings merged: {respellings_text(dataset.respellings)}.")
    if reasons := [each for each in left_out_rows(project, dataset) if each.rows]:
        rows, values = amounts_left_out(dataset)
        parts = [f"{rows:,} of {counted(len(dataset.all_rows), 'row')}"] if rows else []
        if values:
            parts.append(f"{counted(values, 'value')} in rows that otherwise count")
        yield View([], f"Left out: {', and '.join(parts)}.")
        entries = [Entry([r.reason, f"{len(r.rows):,}", row_ranges(r.rows)]) for r in reasons]
        yield Grid(["Why", "Rows", "Their numbers in the file"], entries, (240, 50, 0))
