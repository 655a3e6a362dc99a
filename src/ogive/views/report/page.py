"""The report's blocks as HTML. Every piece of text is escaped here, and nowhere else."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from html import escape

from ogive.core.errors import Cancelled, OgiveError
from ogive.core.progress import Progress
from ogive.core.wording import counted
from ogive.views.plots.layers import Figure
from ogive.views.report.svg import figure_svg, svg_size
from ogive.views.view import View

WIDTH = 760
PICTURE_COLUMN, PAGE_COLUMN = 62, 44
STYLE = """
body { font-family: sans-serif; font-size: 12px; color: #1c2128; background: #fff; }
h1 { font-size: 28px; margin: 0; } h2 { font-size: 19px; color: #0072b2; } h3 { font-size: 14px; }
table { border-collapse: collapse; font-size: 10px; }
td, th { border-bottom: 1px solid #dfe3e8; padding: 3px 6px; vertical-align: top; }
th { color: #4a535e; background: #f1f4f7; }
.doubt { background: #fff6dc; } .quiet { color: #626b76; } .code { font-family: monospace; }
.box td { font-size: 12px; border: none; padding: 6px 8px; }
.answer { background: #eaf4fa; } .value { font-size: 20px; font-weight: bold; }
.lines td { font-size: 12px; }
"""
_SCREEN = """
body { max-width: 760px; margin: 3em auto; padding: 0 1em; overflow-wrap: break-word;
  font-size: 14px; line-height: 1.4; }
h2 { margin-top: 1.6em; } table { font-size: 12px; margin: 8px 0; }
.box td, .lines td { font-size: 14px; } .code { overflow-wrap: anywhere; font-size: 11px; }
svg { max-width: 100%; height: auto; } a { color: #0072b2; text-decoration: none; }
"""
_TALLEST_PICTURE = 800
_MOST_PRINTED_LINES, _MOST_PRINTED_LETTERS = 40, 3000
_NUMBER = re.compile(r"[-−+<>]?[\d.,]+(e[-−+]?\d+)?%?|∞|–|")


@dataclass(frozen=True)
class Heading:
    level: int
    text: str
    anchor: str = ""
    """What rows of a `Grid` lead to it by."""
    starts_page: bool = False


@dataclass(frozen=True)
class Words:
    """A paragraph that keeps its line breaks."""

    text: str
    quiet: bool = False


@dataclass(frozen=True)
class Answer:
    value: str
    qualifier: str = ""
    reason: str = ""
    doubtful: bool = False


@dataclass(frozen=True)
class Listing:
    """Text for another program, under its name."""

    name: str
    text: str
    remark: str = ""


@dataclass(frozen=True)
class Picture:
    svg: str
    """With its text already escaped. It is shrunk to fit a page."""


@dataclass(frozen=True)
class Entry:
    cells: Sequence[str]
    anchor: str = ""
    """Of the heading that it leads to: by a link on the screen, and by a page number in print."""
    picture: str = ""
    """SVG, which stands before the cells."""


@dataclass(frozen=True)
class Grid:
    """A table. Without headings it is a list, in the type of the text."""

    headings: Sequence[str]
    entries: Sequence[Entry]
    widths: Sequence[int] = ()
    """In pixels, and 0 for a column that takes the rest."""
    code: int | None = None
    """The column of expressions."""
    _numeric: list[bool] = field(init=False, default_factory=list)

    def __post_init__(self) -> None:
        for column in zip(*(entry.cells for entry in self.entries), strict=False):
            self._numeric.append(any(column) and all(map(_NUMBER.fullmatch, column)))

    def html(self, part: slice = slice(None), pages: dict[str, int] | None = None) -> str:
        """With `pages` it is for print, where the pictures are painted over their empty cells."""
        is_paged = pages is not None and any(entry.anchor for entry in self.entries)
        has_pictures = any(entry.picture for entry in self.entries)
        rows = []
        if self.headings:
            cells = [self._cell("th", i, escape(text)) for i, text in enumerate(self.headings)]
            before, after = "<th></th>" * has_pictures, "<th align=right>Page</th>" * is_paged
            rows.append(f"<tr>{before}{''.join(cells)}{after}</tr>")
        for entry in self.entries[part]:
            texts = list(map(escape, entry.cells))
            if entry.anchor and pages is None:
                texts[0] = f'<a href="#{escape(entry.anchor)}">{texts[0]}</a>'
            cells = [self._cell("td", i, text) for i, text in enumerate(texts)]
            if has_pictures:
                picture = entry.picture if pages is None else ""
                cells.insert(0, f"<td width={PICTURE_COLUMN}>{picture}</td>")
            if pages is not None and is_paged:
                page = pages.get(entry.anchor, "")
                cells.append(f"<td align=right width={PAGE_COLUMN}>{page}</td>")
            rows.append(f"<tr>{''.join(cells)}</tr>")
        look = "" if self.headings else " class=lines"
        return f'<table width="100%"{look}>{"".join(rows)}</table>'

    def _cell(self, tag: str, column: int, html: str) -> str:
        is_numeric = column > 0 and self._numeric[column : column + 1] == [True]
        width = f" width={self.widths[column]}" if self.widths and self.widths[column] else ""
        look = " class=code" if tag == "td" and column == self.code else ""
        return f"<{tag} align={'right' if is_numeric else 'left'}{width}{look}>{html}</{tag}>"


Block = Heading | View | Words | Answer | Listing | Grid | Picture
Piece = str | list[str] | Grid
"""HTML, a row of SVG pictures, or a table, which pages may part."""


def made(blocks: Iterable[Block], progress: Progress) -> list[Block]:
    """A part that cannot be made says why."""
    found = []
    try:
        for block in blocks:
            progress(0)
            found.append(block)
    except Cancelled:
        raise
    except OgiveError as error:
        found.append(View([], f"This part could not be made. {error}", doubtful=True))
    return found


def paragraphs(notes: str) -> Iterator[str]:
    """Pages break between them, so a long list is parted too."""
    for paragraph in re.split(r"\n\s*\n", notes):
        lines = paragraph.splitlines()
        yield from ("\n".join(lines[start : start + 12]) for start in range(0, len(lines), 12))


def byline(author: str) -> str:
    today = date.today()
    return " · ".join(filter(None, [author, f"{today.day} {today:%B %Y}"]))


def report_html(blocks: Sequence[Block]) -> str:
    """Self-contained: it has no script, and may fetch nothing."""
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    head = (
        '<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" '
        f'content="{policy}"><title>{escape(title_of(blocks))}</title>'
        f"<style>{STYLE}{_SCREEN}</style>"
    )
    body = "\n".join(_on_screen(piece) for block in blocks for piece in pieces(block))
    return f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n'


def title_of(blocks: Sequence[Block]) -> str:
    return next(block.text for block in blocks if isinstance(block, Heading))


def footer(title: str, page: int, pages: int) -> str:
    return (
        f'<table width="100%" class=quiet><tr><td style="border: none">{escape(title)}</td>'
        f'<td style="border: none" align=right>Page {page} of {pages}</td></tr></table>'
    )


def pieces(block: Block, printed: bool = False) -> Iterator[Piece]:
    match block:
        case Heading(level, text, anchor):
            mark = f' id="{escape(anchor)}"' if anchor else ""
            yield f"<h{level}{mark}>{escape(text)}</h{level}>"
        case Words(text, quiet):
            yield f"<p{' class=quiet' * quiet}>{_lines(text)}</p>"
        case Answer(value, qualifier, reason, doubtful):
            html = f"<span class=value>{escape(value)}</span> &nbsp;{escape(qualifier)}"
            html += f"<br>{escape(reason)}" if reason else ""
            yield _box(html, "doubt" if doubtful else "answer")
        case Listing():
            yield _listing(block, printed)
        case Grid():
            yield block
        case Picture(svg):
            yield [_within_page(svg)]
        case View():
            yield from _view(block)


def _view(view: View) -> Iterator[Piece]:
    if view.sentence:
        text = escape(view.sentence)
        yield _box(text, "doubt") if view.doubtful else f"<p>{text}</p>"
    for row in _in_pairs(view.figures):
        yield [figure_svg(figure, WIDTH // len(row), max(map(_height, row))) for figure in row]
    if len(view.table) > 1:
        yield Grid(view.table[0], [Entry(row) for row in view.table[1:]])


def _within_page(svg: str) -> str:
    width, height = svg_size(svg)
    scale = min(WIDTH / width, _TALLEST_PICTURE / height)
    if scale >= 1:
        return svg
    width, height = round(scale * width), round(scale * height)
    size = f'viewBox="0 0 {width} {height}" width="{width}" height="{height}"'
    opening, _, body = svg.removesuffix("</svg>").partition(">")
    opening = re.sub(r'viewBox="[^"]*" width="\d+" height="\d+"', size, opening)
    return f'{opening}><g transform="scale({scale:.4f})">{body}</g></svg>'


def _listing(listing: Listing, printed: bool) -> str:
    text, lines = listing.text, len(listing.text.splitlines())
    code = f"<div class=code>{_lines(text)}</div>" if text else ""
    if lines > _MOST_PRINTED_LINES or len(text) > _MOST_PRINTED_LETTERS:
        size = counted(lines, "line") if lines > 1 else counted(len(text), "character")
        code = f"<details><summary>{size}</summary>{code}</details>"
        if printed:
            code = f"<div>Too long to print, at {size}. The report as HTML has it whole.</div>"
    remark = f"<div class=quiet>{escape(listing.remark)}</div>" if listing.remark else ""
    name = f'<td width="24%"><b>{escape(listing.name)}</b></td>'
    return f'<table width="100%"><tr>{name}<td width="76%">{code}{remark}</td></tr></table>'


def _on_screen(piece: Piece) -> str:
    if isinstance(piece, Grid):
        return piece.html()
    return piece if isinstance(piece, str) else f"<div>{''.join(piece)}</div>"


def _box(html: str, look: str) -> str:
    return f'<table width="100%" class=box><tr><td class={look}>{html}</td></tr></table>'


def _lines(text: str) -> str:
    """Blanks and tabs are kept, since another program may need them."""
    lines = "<br>".join(map(escape, text.splitlines()))
    return f'<span style="white-space: pre-wrap">{lines}</span>'


def _in_pairs(figures: Sequence[Figure]) -> Iterator[Sequence[Figure]]:
    """Of an odd number, the first has a row to itself."""
    alone = len(figures) % 2
    if alone:
        yield figures[:1]
    for start in range(alone, len(figures), 2):
        yield figures[start : start + 2]


def _height(figure: Figure) -> int:
    if figure.rows:
        return 70 + 24 * max(len(figure.rows), 3)
    is_tiled = bool(figure.x_marks and figure.y_marks)
    return 380 if is_tiled else 220
