"""The report's first page, and what else is made from the table of inputs."""

from collections.abc import Collection, Iterator, Sequence

from ogive.core.wording import counted
from ogive.formats.exports.export import target_named
from ogive.formats.exports.registry import TITLES
from ogive.project.decision import selection
from ogive.project.state import Project
from ogive.project.uncertainty import studies
from ogive.views.decision.selection import labels, selection_view
from ogive.views.input.table import InputRow
from ogive.views.plots.inks import Inks
from ogive.views.report.page import Answer, Block, Entry, Grid, Listing, Words
from ogive.views.report.svg import outline_svg
from ogive.views.uncertainty.tabs import result_view
from ogive.views.view import View

_MOST_ANSWERS, _LONGEST_EXPRESSION = 3, 70


def answer_blocks(project: Project, rows: Sequence[InputRow]) -> Iterator[Block]:
    """What the runs found, or without runs the state of the inputs. Nothing stale is quoted."""
    views, study, saved = [], project.study, project.contest
    if saved and selection.is_current(saved, project):
        views.append(selection_view(saved, labels(project)))
    if study and studies.is_current(study, project):
        views += [result_view(study, found) for found in study.findings[:_MOST_ANSWERS]]
    elif study:
        text = "The inputs or the model have changed since the runs, so their result is not quoted."
        yield View([], text, doubtful=True)
    for view in views:
        yield Answer(*view.gist, view.sentence, view.doubtful)
    if rows and not views:
        cautions = sum(map(_has_caution, rows))
        with_data = sum(row.n is not None for row in rows)
        yield Answer(
            counted(len(rows), "input"),
            f"of which {with_data or 'none'} from data, and {cautions or 'none'} with a caution",
        )


def inputs_table(
    rows: Sequence[InputRow], target: str | None, anchors: Collection[str], inks: Inks
) -> Iterator[Block]:
    """With expressions, if there is a `target`."""
    entries = []
    for row in rows:
        name = f"{row.name} *" if _has_caution(row) else row.name
        cells = [name, row.curve, "" if row.n is None else f"{row.n:,}", row.mean]
        if target:
            cells.append(_brief(row))
        anchor = anchor_of(row.key) if anchor_of(row.key) in anchors else ""
        picture = outline_svg(row.picture, row.has_bars, inks[row.name])
        entries.append(Entry(cells, anchor, picture))
    headings = ["Input", "Curve", "Values", "Mean"]
    if target:
        yield Grid([*headings, f"For {TITLES[target]}"], entries, (165, 120, 52, 100, 0), code=4)
    else:
        yield Grid(headings, entries, (0, 200, 60, 140))
    if any(map(_has_caution, rows)):
        yield Words("* Read its caution before relying on it.", quiet=True)


def caution_blocks(rows: Sequence[InputRow]) -> list[Block]:
    entries = [Entry([row.name, row.warning or row.refusal]) for row in rows if _has_caution(row)]
    return [Grid(["Input", "Caution"], entries, (180, 0))] if entries else []


def expression_blocks(rows: Sequence[InputRow], target: str) -> Iterator[Block]:
    general = target_named(target).notes.get("", "")
    yield View([], f"Each is in the unit of its input. {general}".strip())
    for row in rows:
        remarks = [row.refusal, *row.notes]
        if not row.verified:
            remarks.append(f"This syntax is unverified: check its results in {TITLES[target]}.")
        name = f"{row.name} ({row.unit})" if row.unit and not row.is_arrivals else row.name
        yield Listing(name, row.expression, " ".join(filter(None, remarks)))


def anchor_of(key: str) -> str:
    return f"input-{key}"


def _has_caution(row: InputRow) -> bool:
    return bool(row.warning or not (row.distribution or row.rates))


def _brief(row: InputRow) -> str:
    if not row.expression:
        return "–"
    is_whole = len(row.expression) <= _LONGEST_EXPRESSION and "\n" not in row.expression
    return row.expression if is_whole else "See Expressions"
