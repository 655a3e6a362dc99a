"""Putting a new file under a data set, in place of its rows or after them."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress, portion
from ogive.core.wording import counted, listed
from ogive.formats.tables import appending
from ogive.formats.tables.derive import categories, taken
from ogive.formats.tables.describe import shortened
from ogive.formats.tables.exclusions import Picked, Rule, takes_cells
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.options import ReadOptions
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.pooling import are_alike
from ogive.formats.tables.recipe import NewColumn, Subset
from ogive.formats.tables.spellings import respelled
from ogive.formats.tables.table import KIND_NAMES, Table
from ogive.project import edits
from ogive.project.arrivals import source as arrivals
from ogive.project.data import lineage
from ogive.project.data.edits import reading_name
from ogive.project.data.moves import moves_between
from ogive.project.data.refitting import redo
from ogive.project.data.renewal_record import Appended, Renewal
from ogive.project.data.slips import slips_in
from ogive.project.data.staleness import changed_inputs, columns_of, lack_in, marked_stale
from ogive.project.state import Dataset, Project

_MOST_NAMED = 8


def renew(
    project: Project, key: str, path: Path, append: bool = False, progress: Progress = no_progress
) -> Project:
    """The file goes under the data set's root, whose `renewal` then tells what happened."""
    root = lineage.root_of(project, lineage.existing_dataset(project, key))
    origin, table = read_like(root, path, portion(progress, 0, 0.15))
    try:
        return renewed(project, root, origin, table, append, portion(progress, 0.15, 1))
    except _Unsuited as error:
        raise OgiveError(f"“{origin.name}” does not suit “{root.name}”. {error}") from None


def likeliest_roots(project: Project, path: Path) -> list[Dataset]:
    """The data sets that have most of the file's columns, or all if none has."""
    roots = [each for each in project.datasets if not lineage.parent_of(project, each)]
    if len(roots) == 1:
        return roots
    Source.from_file(path)  # a file that cannot be opened is the cause to name
    found = []
    for root in roots:
        with suppress(OgiveError):
            if are_alike(_as_read(root), read_like(root, path, no_progress)[1]):
                found.append(root)
    return found or roots


def read_like(dataset: Dataset, path: Path, progress: Progress) -> tuple[Origin, Table]:
    """As the earlier file was read. What that one showed settles what this leaves open."""
    source, old = Source.from_file(path), dataset.origin
    origin = replace(Origin.of(source, path), guesses=old.guesses if old else True)
    options = old.asked if old else ReadOptions()
    read, table = read_origin(origin, source, options, progress)
    if read.problem and options.sheet and options.sheet not in read.sheets:
        if len(read.sheets) > 1:
            raise OgiveError(f"“{source.name}” has no sheet “{options.sheet}”.")
        options = replace(options, sheet=None)
        read, table = read_origin(origin, source, options, progress)
    if old and old.found.sheet in read.sheets and read.found.sheet != old.found.sheet:
        options = replace(options, sheet=None if options.pool else old.found.sheet)
        read, table = read_origin(origin, source, options, progress)
    while old and read.problem and (option := read.problem.option):
        answer = getattr(old.found, option)
        if answer is None or answer == getattr(options, option):
            break
        options = replace(options, **{option: answer})
        read, table = read_origin(origin, source, options, progress)
    if read.problem:
        raise OgiveError(read.problem.text)
    return read, table


def renewed(
    project: Project,
    root: Dataset,
    origin: Origin,
    table: Table,
    append: bool,
    progress: Progress = no_progress,
) -> Project:
    earlier = _as_read(root)
    table = respelled(appending.spelled_as(table, earlier), root.respellings)
    _require_columns(project, root, earlier, table)
    notes, warnings = list(origin.notes), list[str]()
    if append:
        table = _new_rows(earlier, table, origin.name, warnings)
        added = Appended(origin.name, int(table.rows[0]))
        longer = replace(root, appended=(*root.appended, added))
        after = _with_reading(project, longer, appending.joined(earlier, table))
        fresh = _with_reading(_without_picked(project, root), root, table, keeps_picked=False)
    else:
        warnings += _on_replacing(project, root, earlier, table)
        after = fresh = _replaced(project, root, origin, table)
    keys = [each.id for each in lineage.family_of(project, root)]
    notes += _on_columns(fresh, keys) + _on_rules(fresh, keys)
    warnings += _on_categories(project, fresh, keys)
    after = _relinked(project, after, keys, warnings)
    redone = redo(project, after, portion(progress, 0, 0.95))
    curves = {item.id: "old curve kept: too few rows" for item in after.inputs if item.lost_data}
    moves = moves_between(project, fresh, keys, curves | redone.curves)
    notes += redone.notes + _on_arrivals(redone.project, keys)
    for item in redone.project.inputs:
        if item.id in redone.curves:
            warnings += [f"“{item.name}”: {s.sentence}" for s in slips_in(redone.project, item)]
    record = Renewal(origin.name, append, len(table), moves, tuple(notes), tuple(warnings))
    datasets = (replace(d, renewal=record) if d.id == root.id else d for d in after.datasets)
    return replace(redone.project, datasets=tuple(datasets))


class _Unsuited(OgiveError):
    """The file can be read, but lacks what the project takes from it."""


def _as_read(root: Dataset) -> Table:
    if all(isinstance(step, NewColumn) for step in root.steps):
        return lineage.without_columns(root.all_rows, lineage.added_names(root))
    if root.origin is None:
        raise OgiveError(f"“{root.name}” was made from data that have been deleted.")
    return read_origin(root.origin, root.origin.source(), root.origin.asked)[1]


def _require_columns(project: Project, root: Dataset, earlier: Table, table: Table) -> None:
    if not len(table):
        raise _Unsuited("It has no rows.")
    if not set(earlier.names) & set(table.names):
        raise _Unsuited(f"It has none of the columns {shortened(', '.join(earlier.names), 120)}.")
    for name in _used_columns(project, lineage.family_of(project, root)):
        if name not in earlier.names:
            continue
        if name not in table.names:
            known = shortened(", ".join(table.names), 160)
            raise _Unsuited(f"It has no column “{name}”. Its columns are: {known}.")
        old, new = earlier.column(name), table.column(name)
        is_alike = old.kind == new.kind or {old.kind, new.kind} == {"clock", "duration"}
        if not (is_alike or np.isnan(old.values).all() or np.isnan(new.values).all()):
            raise _Unsuited(
                f"Its “{name}” holds {KIND_NAMES[new.kind]}, where there were "
                f"{KIND_NAMES[old.kind]}."
            )


def _used_columns(project: Project, family: list[Dataset]) -> list[str]:
    keys, names = [each.id for each in family], list[str]()
    for item in project.inputs:
        if item.data and item.data.dataset in keys:
            names += [*columns_of(item.data), *(subset.column for subset in item.data.where)]
    for process in project.arrivals:
        if process.dataset in keys:
            names += filter(None, (process.column, process.counts))
    for dataset in family:
        rules = [rule for rule in dataset.exclusions if isinstance(rule, Rule)]
        names += [rule.column for rule in rules]
        names += [subset.column for rule in rules for subset in rule.where]
        names += [step.column for step in dataset.steps if isinstance(step, Subset)]
        names += [n for step in dataset.steps if isinstance(step, NewColumn) for n in step.needs]
    return names


def _new_rows(earlier: Table, table: Table, name: str, warnings: list[str]) -> Table:
    repeats = appending.repeated_rows(earlier, table)
    if repeats.all():
        raise OgiveError(f"Every row of “{name}” is already in these data.")
    if repeats.any():
        warnings.append(f"Skipped {counted(repeats.sum(), 'row')} that these data already had.")
        table = taken(table, ~repeats)
    if overlap := appending.overlap_in_time(earlier, table):
        warnings.append(overlap)
    if lacking := [f"“{each}”" for each in earlier.names if each not in table.names]:
        warnings.append(f"The added rows have no {listed(lacking)}.")
    return appending.numbered_after(table, earlier)


def _on_replacing(project: Project, root: Dataset, earlier: Table, table: Table) -> list[str]:
    found = []
    picks = [e for d in lineage.family_of(project, root) for e in d.exclusions]
    if count := sum(len(each.rows) for each in picks if isinstance(each, Picked)):
        found.append(
            f"You had left out {counted(count, 'row')} of the earlier file by hand. Only rules "
            "carry over to a new file."
        )
    alike = [c.name for c in earlier.columns if c.name in table.names]
    is_alike = all(earlier.column(name).kind == table.column(name).kind for name in alike)
    if is_alike and (repeats := int(appending.repeated_rows(earlier, table).sum())):
        found.append(
            f"The two files share {counted(repeats, 'row')}, so a real change looks smaller than "
            "it is."
        )
    return found


def _replaced(project: Project, root: Dataset, origin: Origin, table: Table) -> Project:
    family = {each.id for each in lineage.family_of(project, root)}
    after = _with_reading(
        _without_picked(project, root),
        replace(root, origin=origin, appended=(), credit=""),
        table,
        keeps_picked=False,
    )
    if root.origin is None:
        return after
    old, new, datasets = reading_name(root.origin), reading_name(origin), list(after.datasets)
    for index, each in enumerate(datasets):
        if each.id in family:
            others = [other.name for other in datasets if other is not each]
            name = edits.unused(each.name.replace(old, new), others)
            datasets[index] = replace(each, name=name, credit="")
    return replace(after, datasets=tuple(datasets))


def _with_reading(
    project: Project, root: Dataset, table: Table, keeps_picked: bool = True
) -> Project:
    try:
        changed = root if keeps_picked else _rules_only(root)
        return lineage.put(project, changed, lineage.worked_out(table, root.steps))
    except OgiveError as error:
        raise _Unsuited(str(error)) from None


def _without_picked(project: Project, root: Dataset) -> Project:
    family = {each.id for each in lineage.family_of(project, root)}
    datasets = (_rules_only(d) if d.id in family else d for d in project.datasets)
    return replace(project, datasets=tuple(datasets))


def _rules_only(dataset: Dataset) -> Dataset:
    return replace(dataset, exclusions=tuple(e for e in dataset.exclusions if isinstance(e, Rule)))


def _on_columns(fresh: Project, keys: list[str]) -> list[str]:
    """What was assumed in working out columns, such as breaks between sessions."""
    columns = (c for each in fresh.datasets if each.id in keys for c in each.table.columns)
    return list(dict.fromkeys(column.note for column in columns if column.note))


def _on_rules(fresh: Project, keys: list[str]) -> list[str]:
    notes = []
    for dataset in (each for each in fresh.datasets if each.id in keys):
        table = dataset.all_rows
        for rule in dataset.exclusions:
            count = int(rule.matches(table).sum())
            if count and count == len(table):
                raise _Unsuited(
                    f"Every row would be left out, since {rule.reason(table)}. Put that rule’s "
                    "rows back on the Table tab first."
                )
            if count:
                what = "new value" if takes_cells(rule) else "new row"
                notes.append(f"Left out {counted(count, what)} where {rule.reason(table)}.")
    return notes


def _on_categories(old: Project, fresh: Project, keys: list[str]) -> list[str]:
    """Of the columns that choose an input's rows or a subset's, or are an input themselves."""
    places: dict[tuple[str, str], bool] = {}
    for item in old.inputs:
        if (link := item.data) and link.dataset in keys:
            is_text = lineage.existing_dataset(old, link.dataset).table.column(link.column).labels
            if is_text:
                places.setdefault((link.dataset, link.column), False)
            places.update({(link.dataset, subset.column): True for subset in link.where})
    for dataset in (each for each in old.datasets if each.id in keys):
        if parent := lineage.parent_of(old, dataset):
            steps = lineage.own_steps(dataset, parent)
            chosen_by = [s.column for s in steps if isinstance(s, Subset)]
            places.update({(parent.id, n): True for n in chosen_by if n in parent.table.names})
    found = []
    for (key, name), chooses in places.items():
        was, now = (
            categories(lineage.existing_dataset(each, key).table.column(name))
            for each in (old, fresh)
        )
        if come := sorted(set(now) - set(was)):
            cure = " No input is made for a new group: use Fit many." if chooses else ""
            found.append(f"New in “{name}”: {_named(come)}.{cure}")
        if gone := sorted(set(was) - set(now)):
            found.append(f"Not in the new rows’ “{name}”: {_named(gone)}.")
    return list(dict.fromkeys(found))


def _named(labels: list[str]) -> str:
    names = [f"“{shortened(label)}”" for label in labels[:_MOST_NAMED]]
    rest = len(labels) - len(names)
    return listed([*names, f"{rest:,} more"] if rest else names)


def _relinked(before: Project, after: Project, keys: list[str], warnings: list[str]) -> Project:
    """An input that the rows no longer support keeps its curve, and waits for the next file."""
    for item in changed_inputs(before, after):
        after = marked_stale(after, item)
    for item in after.inputs:
        if (link := item.data or item.lost_data) is None or link.dataset not in keys:
            continue
        if lack := lack_in(after, link):
            warnings.append(f"“{item.name}” keeps its old curve, and now has no data. {lack}")
            after = edits.change_input(after, item.id, data=None, lost_data=link, comparison=None)
        elif item.data is None:
            after = edits.change_input(after, item.id, data=link, lost_data=None)
    return after


def _on_arrivals(project: Project, keys: list[str]) -> list[str]:
    notes = []
    for item in project.arrivals:
        if item.dataset in keys and (split := arrivals.Source.of(project, item).split):
            notes += [f"“{item.name}”: {note}" for note in split.notes]
    return notes
