"""From the cells of one sheet to its table, with what was guessed on the way."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, portion
from ogive.core.wording import listed, listed_rows
from ogive.formats.tables import pooling
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.files.grid import Block, Sheet, is_blank, rows_after
from ogive.formats.tables.layout import body
from ogive.formats.tables.layout.header import Layout, column_names, find_layout, no_data_below
from ogive.formats.tables.layout.header_guesses import reconsidered
from ogive.formats.tables.layout.stacked import stacked_tables, title_of
from ogive.formats.tables.layout.summaries import summary_rows, without_last
from ogive.formats.tables.options import Alternative, ReadOptions
from ogive.formats.tables.table import Table, no_column
from ogive.formats.tables.values import disguised
from ogive.formats.tables.values.cells import MissingMarks, clean_text
from ogive.formats.tables.values.columns import ColumnParser
from ogive.formats.tables.values.raw_column import RawColumn

_MOST_TABLES_OFFERED = 20
_T = TypeVar("_T")


@dataclass(frozen=True)
class Reading:
    """A table, and how its file was understood."""

    table: Table
    options: ReadOptions
    """The options as resolved. Those that nothing in the file called for stay None."""
    sheets: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    """Sentences on what was skipped or assumed."""
    alternatives: tuple[Alternative, ...] = ()

    def saying(self, note: str, *alternatives: Alternative) -> "Reading":
        notes = (*self.notes, note) if note else self.notes
        return replace(self, notes=notes, alternatives=(*self.alternatives, *alternatives))


def read_sheet(sheet: Sheet, progress: Progress) -> Reading:
    options, marks = sheet.options, MissingMarks(sheet.options.missing)
    layout = Layout(None, 0, frozenset({0}), 1) if sheet.is_list else find_layout(sheet, marks)
    is_single = "tables" in options.plain or sheet.is_log
    parts = [sheet] if is_single else stacked_tables(sheet, layout)
    if options.table is not None and options.table > len(parts):
        raise OgiveError(f"There is no table {options.table}: Ogive finds {len(parts)}.")
    if len(parts) == 1:
        return _read_table(sheet, layout, progress)
    reading = _read_stacked(parts, [find_layout(part, marks) for part in parts], progress)
    return reading.saying("", Alternative("Read all rows as one table", "plain", "tables"))


def _read_stacked(parts: list[Sheet], layouts: list[Layout], progress: Progress) -> Reading:
    options = parts[0].options
    names = [
        column_names(each.header, each.header.filled() if each.header else ()) for each in layouts
    ]
    if options.table is None and all(each == names[0] for each in names):
        readings, labelled = [], []
        for index, (part, layout) in enumerate(zip(parts, layouts, strict=True)):
            label = title_of(part, layout) or f"Table {index + 1}"
            whole = replace(part, options=replace(part.options, columns=None))
            share = portion(progress, index / len(parts), (index + 1) / len(parts))
            readings.append(_read_table(whole, layout, share))
            labelled.append(pooling.Part(label, readings[-1].table))
        notes = tuple(dict.fromkeys(note for each in readings for note in each.notes))
        reading = replace(readings[0], table=pooling.pooled(labelled, "Table"), notes=notes)
        chosen, note = -1, f"{len(parts)} tables with the same names were pooled."
    else:
        wanted = set(map(clean_text, options.columns or ()))
        holding = (index for index, each in enumerate(names) if wanted <= set(each))
        chosen = options.table - 1 if options.table else next(holding, 0)
        reading = _read_table(parts[chosen], layouts[chosen], progress)
        first, last = reading.table.rows[[0, -1]]
        note = f"Of {len(parts)} tables one below another, that in rows {first} to {last} was read."
    others = (
        Alternative(
            f"Read table {index + 1}: {shortened(', '.join(each))}", "table", str(index + 1)
        )
        for index, each in enumerate(names[:_MOST_TABLES_OFFERED])
        if index != chosen
    )
    return reading.saying(note, *others)


def _read_table(sheet: Sheet, layout: Layout, progress: Progress) -> Reading:
    options, guess = sheet.options, ""
    if options.header_row is None and "names" not in options.plain and not sheet.is_list:
        layout, guess = reconsidered(sheet, layout)
    is_bare = sheet.is_list or sheet.is_log
    blocks, body_notes = _body(sheet, layout, is_bare)
    raw_columns = _raw_columns(blocks, layout, options)
    rows = np.concatenate([block.rows for block in blocks], dtype=np.int64)
    rows.flags.writeable = False
    parser = ColumnParser(raw_columns, rows, options)
    table = Table(parser.parse(_chosen(raw_columns, layout, options), progress), rows)
    resolved = replace(
        options,
        header_row=layout.header.number if layout.header else _no_header(layout),
        decimal=options.decimal or _only(parser.decimals),
        dates=options.dates or _only(parser.date_orders),
    )
    titles = [f"Titles above the table were skipped: {listed_rows(layout.titles)}."]
    notes = (*sheet.notes, *(titles if layout.titles else ()), *layout.notes, *body_notes)
    reading = Reading(table, resolved, sheet.sheets, notes)
    if guess:
        reading = reading.saying(guess, Alternative("Do not guess at the names", "plain", "names"))
    if not is_bare:
        reading = _without_summaries(reading)
    reading = replace(reading, notes=(*reading.notes, *parser.notes))
    if "times" not in options.plain:
        reading = _with_disguised_times(reading, options)
    return _with_blocks(reading, layout, [raw.index for raw in raw_columns])


def _without_summaries(reading: Reading) -> Reading:
    table = reading.table
    if "summaries" not in reading.options.plain and (count := summary_rows(table)):
        rows = listed_rows(table.rows[-count:].tolist())
        return replace(reading, table=without_last(table, count)).saying(
            f"A mean or other statistics of the rows above were left out: {rows}.",
            Alternative("Keep the last rows as data", "plain", "summaries"),
        )
    if not body.ends_in_sums(table.columns):
        return reading
    note = f"Row {table.rows[-1]} holds the sum of the rows above and was left out."
    return replace(reading, table=without_last(table, 1)).saying(note)


def _with_disguised_times(reading: Reading, asked: ReadOptions) -> Reading:
    table, declared = reading.table, dict(asked.kinds)
    free = [column for column in table.columns if column.name not in declared]
    found = disguised.unmasked_columns(free, asked.dates)
    if found:
        columns = tuple(
            disguised.with_slips(c, found[c.name].column, table.rows) if c.name in found else c
            for c in table.columns
        )
        outdated = tuple(f"“{name}” was read as hours:minutes" for name in found)
        notes = tuple(note for note in reading.notes if not note.startswith(outdated))
        reading = replace(reading, table=replace(table, columns=columns), notes=notes)
        for how in dict.fromkeys(each.how for each in found.values()):
            names = [f"“{name}”" for name, each in found.items() if each.how == how]
            reading = reading.saying(f"Read {listed(names)} as {how}.")
        reading = reading.saying("", Alternative("Do not guess at times", "plain", "times"))
    if doubtful := tuple(
        c.name for c in free if c.name not in found and disguised.may_be_dotted(c)
    ):
        quoted = listed([f"“{name}”" for name in doubtful])
        return reading.saying(
            f"Fractions in {quoted} stay below .60, so these decimals may be times.",
            Alternative("Read 12.30 as 12:30", "kinds", "clock", doubtful),
            Alternative("Read 2.35 as 2 min 35 s", "kinds", "minutes", doubtful),
        )
    return reading


def _with_blocks(reading: Reading, layout: Layout, places: list[int]) -> Reading:
    blocks = pooling.side_blocks(layout)
    if reading.options.pool != "blocks":
        offer = Alternative(
            f"Pool the {len(blocks)} blocks that stand side by side", "pool", "blocks"
        )
        return reading.saying("", offer) if blocks else reading
    if not blocks:
        raise OgiveError("There are no blocks to pool: the header does not repeat its names.")
    table = pooling.pooled_blocks(reading.table, places, blocks)
    return replace(reading, table=table).saying(f"{len(blocks)} blocks side by side were pooled.")


def _body(sheet: Sheet, layout: Layout, is_bare: bool) -> tuple[list[Block], list[str]]:
    blocks = rows_after(sheet.blocks, layout.last_skipped)
    if not blocks:
        raise no_data_below(layout.last_skipped)
    if is_bare:
        return blocks, []
    if first := layout.first_values:
        blocks = [Block.from_rows([first.number], [first.cells]), *blocks]
    blocks, notes = body.trimmed(blocks, layout)
    if not blocks:
        raise OgiveError("The file holds totals, but no rows of data.")
    if (delimiter := sheet.options.delimiter) in (",", " "):
        blocks = [body.with_overlong_rows_spoiled(block, layout, delimiter) for block in blocks]
    return blocks, notes


def _raw_columns(blocks: Sequence[Block], layout: Layout, options: ReadOptions) -> list[RawColumn]:
    """The columns that have a name or some content."""
    indices = set(layout.header.filled() if layout.header else ())
    for block in blocks:
        unseen = set(range(len(block.columns))) - indices
        indices.update(index for index in unseen if not is_blank(block.columns[index]))
    if not indices:
        raise OgiveError("The file holds no data.")
    names = column_names(layout.header, ordered := sorted(indices))
    marks, kinds = MissingMarks(options.missing), dict(options.kinds)
    pairs = zip(names, ordered, strict=True)
    return [RawColumn(name, index, blocks, marks, kinds.get(name)) for name, index in pairs]


def _chosen(columns: list[RawColumn], layout: Layout, options: ReadOptions) -> list[RawColumn]:
    """A column of a two-row header also answers to the name that one row gives it."""
    if options.columns is None:
        return columns
    by_name = {column.name: column for column in columns}
    short = column_names(layout.single_header or layout.header, [c.index for c in columns])
    known = {n: replace(c, name=n) for n, c in zip(short, columns, strict=True)} | by_name
    wanted = dict.fromkeys(map(clean_text, options.columns))
    for name in wanted:
        if name not in known:
            raise no_column(name, by_name)
    return [known[name] for name in wanted]


def _no_header(layout: Layout) -> int | None:
    """A header row of 0 means that data start at the top, which is not so below a title."""
    return None if layout.last_skipped else 0


def _only(values: set[_T]) -> _T | None:
    return next(iter(values)) if len(values) == 1 else None
