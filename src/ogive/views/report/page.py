"""The report's blocks as HTML. Every piece of text is escaped here, and nowhere else."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape

from ogive.views.plots.layers import Figure
from ogive.views.report.svg import figure_svg
from ogive.views.view import View

WIDTH = 760
STYLE = """
body { font-family: sans-serif; font-size: 13px; color: #1c2128; background: #fff; }
h1 { font-size: 24px; } h2 { font-size: 19px; color: #0072b2; } h3 { font-size: 15px; }
table { border-collapse: collapse; font-size: 11px; margin: 6px 0; }
td, th { border-bottom: 1px solid #d0d5db; padding: 2px 8px; vertical-align: top; }
.doubt { background: #fff3cd; }
"""
_SCREEN = """
body { max-width: 760px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }
svg { max-width: 100%; height: auto; }
"""


@dataclass(frozen=True)
class Heading:
    level: int
    text: str


Block = Heading | View


def report_html(blocks: Sequence[Block]) -> str:
    """Self-contained: it has no script, and may fetch nothing."""
    title = next(block.text for block in blocks if isinstance(block, Heading))
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    head = (
        '<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" '
        f'content="{policy}"><title>{escape(title)}</title><style>{STYLE}{_SCREEN}</style>'
    )
    body = "\n".join(
        part if isinstance(part, str) else f"<div>{''.join(part)}</div>"
        for block in blocks
        for part in pieces(block)
    )
    return f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'


def pieces(block: Block, table_rows: int = 1_000_000) -> Iterator[str | list[str]]:
    """HTML, or a row of SVG pictures. A long table comes in parts, so that pages can break."""
    if isinstance(block, Heading):
        yield f"<h{block.level}>{escape(block.text)}</h{block.level}>"
        return
    if block.sentence:
        look = "doubt" if block.doubtful else ""
        yield f'<p class="{look}">{escape(block.sentence)}</p>'
    for row in _in_pairs(block.figures):
        yield [figure_svg(figure, WIDTH // len(row), max(map(_height, row))) for figure in row]
    for start in range(1, len(block.table), table_rows):
        rows = [
            _row(block.table[0], "th"),
            *(_row(row, "td") for row in block.table[start : start + table_rows]),
        ]
        yield f'<table width="100%">{"".join(rows)}</table>'


def _in_pairs(figures: Sequence[Figure]) -> Iterator[Sequence[Figure]]:
    """Of an odd number, the first has a row to itself."""
    alone = len(figures) % 2
    if alone:
        yield figures[:1]
    for start in range(alone, len(figures), 2):
        yield figures[start : start + 2]


def _height(figure: Figure) -> int:
    return 70 + 24 * max(len(figure.rows), 3) if figure.rows else 240


def _row(cells: Sequence[str], tag: str) -> str:
    return f"<tr>{''.join(f'<{tag} align=left>{escape(cell)}</{tag}>' for cell in cells)}</tr>"
