"""Keeping out of the data what is not data: totals, footnotes, and rows that are out of line."""

import re
from collections.abc import Sequence

import numpy as np

from ogive.core.arrays import FloatArray
from ogive.core.wording import listed_rows
from ogive.formats.tables.files.grid import Block, Row, is_blank, last_rows, without_rows
from ogive.formats.tables.layout.header import Layout
from ogive.formats.tables.table import Column
from ogive.formats.tables.values.cells import cell_kind, is_value

_LONGEST_FOOTER = 30
_TOTAL_WORDS = (
    r"(?:grand |sub-?)?tota(?:ls?|le|al|ux)|sum|summe|zwischensumme|gesamt(?:summe|ergebnis)?"
    r"|insgesamt|somme|suma|soma|итого|合计|合計"
)
_PARTS_OF_TOTAL_WORDS = ("tota", "sum", "som", "gesamt")
_STATISTIC_WORDS = (
    r"mean|average|avg|median|std\.? ?(?:dev)?|st\.? ?dev|sd|standard deviation|variance|count|n"
    r"|min(?:imum)?|max(?:imum)?|overall|all|mittelwert|durchschnitt|anzahl|moyenne|media|promedio"
)
_TOTAL = re.compile(rf"\n *+(?:{_TOTAL_WORDS}) *+:? *+(?=\n)", re.I)
_STARTS_WITH_TOTAL = re.compile(rf"\s*(?:{_TOTAL_WORDS})\b|.*\btotal:?\s*$", re.I)
_STATISTIC = re.compile(rf"\s*(?:{_STATISTIC_WORDS})\b", re.I)
_ONLY_STATISTIC = re.compile(rf"\s*(?:mean|average|avg|median|{_TOTAL_WORDS})\W*", re.I)
_LETTER = re.compile(r"[^\W\d_]")


def trimmed(blocks: list[Block], layout: Layout) -> tuple[list[Block], list[str]]:
    """The blocks without totals and footnotes, and notes on what was left out."""
    if not layout.value_columns:
        return blocks, []
    tail = last_rows(blocks, _LONGEST_FOOTER)
    totals, footnotes = _footer(tail, layout)
    first_column = min(index for row in tail for index in [*row.filled(), *layout.value_columns])
    subtotals = [row for block in blocks for row in _total_rows(block, first_column)]
    if 2 * len(subtotals) < sum(len(block.rows) for block in blocks):
        totals = sorted({*totals, *subtotals})
    notes = [f"Totals were left out: {listed_rows(totals)}."] if totals else []
    if footnotes:
        notes.append(f"Text below the table was left out: {listed_rows(footnotes)}.")
    return without_rows(blocks, totals + footnotes) if notes else blocks, notes


def with_overlong_rows_spoiled(block: Block, layout: Layout, delimiter: str) -> Block:
    """Make the values unreadable in rows that an unquoted 1,234 or "Smith, J" has shifted."""
    if all(map(is_blank, block.columns[layout.width :])):
        return block
    rows = []
    for row in block.to_rows():
        cells = list(row.cells)
        if any(is_value(cell) for cell in cells[layout.width :] if cell):
            spoiled = f"too many cells: {delimiter.join(cells).rstrip(delimiter)}"
            kept = enumerate(cells[: layout.width])
            cells = [spoiled if index in layout.value_columns else cell for index, cell in kept]
        rows.append(cells)
    return Block.from_rows(block.rows, rows)


def ends_in_sums(columns: Sequence[Column]) -> bool:
    """Whether the last row holds the sums of the others."""
    filled = [column for column in columns if not np.isnan(column.values[-1])]
    if any(column.kind not in ("number", "duration") for column in filled):
        return False
    terms = [_terms_of_last(column.values) for column in filled]
    # A few small counts add up to the next one by chance, but seldom in the only row without an id.
    lacks_id = any(np.isnan(c.values[-1]) and not np.isnan(c.values[:-1]).any() for c in columns)
    return bool(terms) and min(terms) >= 2 and sum(terms) >= (3 if lacks_id else 6)


def _terms_of_last(values: FloatArray) -> int:
    """How many values other than zero the last one is the sum of; 0 if it is not their sum."""
    above, present = values[:-1], ~np.isnan(values[:-1])
    with np.errstate(over="ignore", invalid="ignore"):
        total = above.sum(where=present)
        is_sum = values[-1] != 0 and np.isclose(total, values[-1], rtol=1e-6, atol=0)
    # Where signs are mixed or one value dwarfs the rest, equality means little.
    is_largest = is_sum and abs(values[-1]) > np.abs(above[present]).max() * 1.001
    return int(np.count_nonzero(above[present])) if is_largest else 0


def _total_rows(block: Block, index: int) -> list[int]:
    text = f"\n{block.column(index)}\n"
    if text.isascii() and not _may_hold_total(text):
        return []
    rows, line, position = [], 0, 0
    for match in _TOTAL.finditer(text):
        line, position = line + text.count("\n", position, match.start()), match.start()
        rows.append(int(block.rows[line]))
    return rows


def _may_hold_total(text: str) -> bool:
    """The quickest tests first: one letter that each word has, then parts of the words."""
    has_letter = any(letter in text for letter in "oOmM")
    return has_letter and any(map(text.lower().__contains__, _PARTS_OF_TOTAL_WORDS))


def _footer(tail: Sequence[Row], layout: Layout) -> tuple[list[int], list[int]]:
    """The rows of totals and the rows of text that end the table."""
    totals, footnotes = list[int](), list[int]()
    for index in range(len(tail) - 1, 0, -1):
        row = tail[index]
        if _is_summary(row, tail[:index], layout):
            totals.insert(0, row.number)
        elif _is_footnote(row, tail[index - 1], layout):
            footnotes.insert(0, row.number)
        else:
            break
    return totals, footnotes


def _is_summary(row: Row, above: Sequence[Row], layout: Layout) -> bool:
    words = [index for index in row.filled() if cell_kind(row.cell(index)) == "text"]
    if not words:
        return False
    index, label = words[0], row.cell(words[0])
    if not (_STARTS_WITH_TOTAL.match(label) or _STATISTIC.match(label)):
        return False
    if index in layout.value_columns:
        return True
    # Among words, "Max" or "Average" may be a name, a grade or a remark.
    if any(other.cell(index) == label for other in above):
        return False
    is_first = index == row.filled()[0]
    is_apart = row.number > above[-1].number + 1
    previous = above[-1].cell(index)
    follows_summary = bool(_STATISTIC.match(previous) or _STARTS_WITH_TOTAL.match(previous))
    follows_summary &= all(other.cell(index) != previous for other in above[:-1])
    is_plain = bool(_ONLY_STATISTIC.fullmatch(label) or _STARTS_WITH_TOTAL.match(label))
    return is_first and (is_plain or is_apart or follows_summary or label.rstrip().endswith(":"))


def _is_footnote(row: Row, above: Row, layout: Layout) -> bool:
    filled = row.filled()
    if not filled or cell_kind(text := row.cell(filled[0])) != "text" or not _LETTER.search(text):
        return False
    if text.rstrip().endswith(":"):
        return True
    if any(is_value(row.cell(index)) for index in layout.value_columns):
        return False
    is_prose = len(text.split()) > 2 or ":" in text
    is_misplaced = filled[0] in layout.value_columns and layout.width > 1
    return row.number > above.number + 1 or ((is_prose or is_misplaced) and len(filled) == 1)
