"""Building a project from a script, by the same edits that the window makes."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ogive.core.arrivals.calendar import Calendar
from ogive.core.dependence.matrices import checked_matrix
from ogive.core.distributions.base import Distribution
from ogive.core.errors import OgiveError
from ogive.core.fitting.ranking.comparison import compare, ranked
from ogive.core.fitting.request import FitRequest
from ogive.core.reprs import summary
from ogive.core.simulation.builtin.registry import BUILT_IN
from ogive.core.wording import listed
from ogive.formats.atomic import check_output, keep_backup
from ogive.formats.tables import derive
from ogive.formats.tables.files.frames import is_frame, read_frame
from ogive.formats.tables.files.source import Source
from ogive.formats.tables.origin import Origin, read_origin
from ogive.formats.tables.read import noted, script_options
from ogive.formats.tables.recipe import NewColumn, Subset, difference_step, gaps_step
from ogive.formats.tables.sheet_table import Reading
from ogive.formats.tables.table import Table, no_column
from ogive.project import edits
from ogive.project.arrivals.edits import add_arrivals, replace_arrivals
from ogive.project.arrivals.settings import add_from_data
from ogive.project.arrivals.source import Source as ArrivalSource
from ogive.project.data import edits as data_edits
from ogive.project.data.headings import name_and_unit
from ogive.project.data.observations import linked_rows, linked_sample, require_enough
from ogive.project.dependence.correlations import estimated
from ogive.project.dependence.edits import replace_group, set_members, with_target
from ogive.project.dependence.recipe import Recipe
from ogive.project.fitting.assessing import checks_of
from ogive.project.fitting.judging import warning_on
from ogive.project.fitting.many import Fitted, Wanted, add_fitted, fit_many
from ogive.project.fitting.planning import group_link, pool_name
from ogive.project.simulation import edits as model_edits
from ogive.project.simulation.binding import KINDS, Bound
from ogive.project.state import DataLink, Dataset, Project
from ogive.project.storage.archive import (
    Stamp,
    is_project_file,
    open_project,
    save_project,
    stamp_of,
)

_MOST_GROUPS = 100


class ProjectBuilder:
    """Builds a project, step by step, for the window and the commands to open.

    It starts empty, or from an opened project or its path. A step that is refused changes nothing.
    `project` is the project so far, and `notes` say what was guessed, left out or found doubtful.
    Where several data sets have a column, a method's `data` names the one that is meant.
    """

    def __init__(
        self, start: Project | str | os.PathLike[str] | None = None, *, seed: int | None = None
    ) -> None:
        self._known: Stamp | None = None
        if isinstance(start, str | os.PathLike):
            self._known = stamp_of(start)
            start = open_project(start)
        if not isinstance(start, Project | None):
            raise OgiveError(f"Start from a project or its path, not a {type(start).__name__}.")
        if seed is not None and not (isinstance(seed, int | np.integer) and seed >= 0):
            raise OgiveError(f"The seed must be a whole number, 0 or more; it is {seed!r}.")
        project = start or Project()
        self.project = project if seed is None else replace(project, seed=int(seed))
        self.notes: list[str] = []

    def __repr__(self) -> str:
        return summary(self, project=self.project, notes=len(self.notes))

    def add_data(self, source: Any, name: str = "", **options: Any) -> str:
        """Add a file, a data frame or a table, with `read_table`'s options. Returns its name."""
        asked, project = script_options(**options), self.project
        if isinstance(source, Table):
            if options:
                raise OgiveError("This table has been read already, so it takes no options.")
            table, notes = Table(source.columns, source.rows), getattr(source, "notes", ())
            project = data_edits.add_dataset(project, "Data", table)
        elif is_frame(source):
            reading = read_frame(source, asked)
            notes = noted(reading, asked).notes
            project = data_edits.add_dataset(project, "Data", reading.table)
        else:
            file = Source.from_file(source)
            origin, table = read_origin(Origin.of(file, Path(source)), file, asked)
            if origin.problem:
                raise OgiveError(origin.problem.text)
            notes = noted(Reading(table, asked, (), origin.notes, origin.alternatives), asked).notes
            project = data_edits.add_reading(project, origin, table)
        if name:
            *others, added = project.datasets
            added = replace(added, name=_new_name(name, [other.name for other in others]))
            project = replace(project, datasets=(*others, added))
        return self._take(project, project.datasets[-1].name, notes)

    def add_duration(
        self, name: str, start: str, end: str, *, unit: str = "min", data: str = ""
    ) -> str:
        """Add a column of the times from `start` to `end`, in "s", "min", "h" or "d"."""
        dataset = self._dataset(data, end)
        return self._add_column(dataset, name, difference_step(end, start, unit))

    def add_gaps(self, name: str, column: str, *, unit: str = "min", data: str = "") -> str:
        """Add a column of the gaps between the moments in `column`, less nights and breaks."""
        dataset = self._dataset(data, column)
        return self._add_column(dataset, name, gaps_step(dataset.table, column, unit))

    def fit_input(
        self,
        column: str,
        family: str | None = None,
        *,
        name: str = "",
        by: str | None = None,
        where: Mapping[str, Any] | None = None,
        unit: str = "",
        counts: str | None = None,
        censored: str | None = None,
        data: str = "",
    ) -> list[str]:
        """Add an input with the recommended curve, or that of `family`. Returns the inputs' names.

        `by` makes one for each category of that column, and `where` maps columns to the categories
        to keep. `counts` and `censored` name columns. `unit` only labels the values.
        """
        dataset = self._dataset(data, column)
        table, link = dataset.table, data_edits.link_for(dataset, column)
        link = replace(link, counts=counts or link.counts, where=_subsets(where))
        if censored:
            link = replace(link, flag=censored, flag_means="censored")
        known = derive.unit_of(table.column(column))
        if unit and known and unit != known:
            raise OgiveError(f"“{column}” is in {known}, and “unit” does not convert it to {unit}.")
        stem, unit = name_and_unit(column, unit or known)
        wanted = [Wanted(name or stem, link, unit)]
        if by is not None:
            wanted = _by_group(wanted[0], table, by)
        wanted = [replace(each, name=_new_name(each.name, self.project.names)) for each in wanted]
        fitted = [self._fitted(table, each, family) for each in wanted]
        project = add_fitted(self.project, fitted)
        added = project.inputs[len(self.project.inputs) :]
        self.project = project
        self.notes += [f"{i.name}: {said}" for i in added if (said := warning_on(project, i))]
        return [item.name for item in added]

    def add_input(self, name: str, distribution: Distribution, *, unit: str = "") -> str:
        """Add an input that has a curve, such as one of `ogive.elicit`, and no data."""
        if not isinstance(distribution, Distribution):
            raise OgiveError(
                f"An input needs a distribution, not a {type(distribution).__name__}. "
                "A fit has one as its “distribution”."
            )
        name = _new_name(name, self.project.names)
        fields = {"unit": unit, "distribution": distribution, "origin": "Given by a script"}
        return self._take(edits.add_input(self.project, name, **fields), name)

    def correlate(
        self, names: Sequence[str], correlation: ArrayLike | None = None, measure: str = "pearson"
    ) -> None:
        """Draw these inputs together, with a matrix, one number for all pairs, or the data's."""
        members = [self.project.input(name).id for name in _several(names)]
        if len(set(members)) < max(2, len(members)):
            raise OgiveError("A correlation needs two or more inputs, each named once.")
        project = set_members(self.project, edits.next_id(self.project), members)
        group = replace(project.vectors[-1], measure=measure)
        if correlation is None:
            group = estimated(Recipe.of(project, group), project.seed)
        else:
            group = with_target(group, checked_matrix(correlation, len(members)))
        if problem := Recipe.of(project, group).matched().problem:
            raise OgiveError(problem)
        self.project = replace_group(project, group)

    def fit_arrivals(
        self,
        column: str,
        method: str = "leemis",
        *,
        name: str = "arrivals",
        counts: str | None = None,
        interval: float | None = None,
        data: str = "",
    ) -> str:
        """Add an arrival process fitted to the moments in `column`. Its calendar is detected."""
        name = _new_name(name, self.project.names)
        project = add_from_data(self.project, self._dataset(data, column).id, column, counts)
        interval = None if interval is None else _positive(interval)
        item = replace(project.arrivals[-1], name=name, method=method, interval=interval)
        ArrivalSource.of(project, item).process()
        return self._take(replace_arrivals(project, item), name)

    def add_arrivals(
        self, rates: ArrayLike, *, name: str = "arrivals", opens: float = 0, interval: float = 1
    ) -> str:
        """Add a day's arrivals: `rates` an hour, each for `interval` hours, from hour `opens`."""
        name, interval = _new_name(name, self.project.names), _positive(interval)
        try:
            table, opens = np.array(rates, np.float64, ndmin=1), float(opens)
        except (TypeError, ValueError):
            raise OgiveError("The rates and the opening hour must be numbers.") from None
        if table.ndim > 1 or not (np.isfinite(table).all() and (table >= 0).all() and table.any()):
            raise OgiveError("The rates must be a list of numbers, 0 or more and not all 0.")
        if not 0 <= opens < 24 or len(table) * interval > 24 + 1e-9:
            raise OgiveError("The rates must open from hour 0 to 24, and cover at most 24 hours.")
        project = add_arrivals(
            self.project,
            calendar=Calendar(opens=opens, closes=opens + min(len(table) * interval, 24)),
            method="table",
            interval=interval,
            rates=tuple(table.tolist()),
        )
        item = replace(project.arrivals[-1], name=name)
        ArrivalSource.of(project, item).process()
        return self._take(replace_arrivals(project, item), name)

    def set_model(
        self,
        kind: str,
        text: str = "",
        *,
        inputs: Mapping[str, str | Sequence[str]] | None = None,
        decisions: Mapping[str, float] | None = None,
    ) -> None:
        """Choose the model. `text` is a formula, a script's path, a command or precedences.

        `inputs` fills each slot of a built-in model with the names of inputs or arrivals.
        """
        if kind not in KINDS:
            raise OgiveError(f"A model is {listed(list(KINDS), 'or')}, not {kind!r}.")
        if not text and kind in ("formula", "script", "command"):
            raise OgiveError(f"A {kind} needs its text, as the second argument.")
        try:
            values = {str(name): float(value) for name, value in (decisions or {}).items()}
        except (AttributeError, TypeError, ValueError):
            raise OgiveError(f"“decisions” maps names to numbers; it is {decisions!r}.") from None
        project = model_edits.with_model_changes(
            model_edits.chosen(self.project, kind),
            text=str(text),
            roles=self._roles(kind, inputs or {}),
            decisions=values,
        )
        known = Bound.of(project).decisions
        if unknown := [name for name in values if name not in known]:
            raise OgiveError(f"The model has no “{unknown[0]}”. It has {listed(list(known))}.")
        self.project = project

    def save(self, path: str | os.PathLike[str]) -> None:
        """A project that is there is kept as a backup, unless this builder opened or saved it."""
        check_output(path, [])
        if Path(path).exists() and Path(path).stat().st_size and not is_project_file(path):
            raise OgiveError(f"“{path}” is not a project, so it is not replaced.")
        if stamp_of(path) != self._known and (backup := keep_backup(path)):
            self.notes.append(f"The file that was at {path} is kept as {backup}.")
        self._known = save_project(self.project, path)

    def _take(self, project: Project, name: str, notes: Iterable[str] = ()) -> str:
        self.project = project
        self.notes += [f"{name}: {note}" for note in notes if note]
        return name

    def _dataset(self, name: str, column: str) -> Dataset:
        datasets = self.project.datasets
        if not datasets:
            raise OgiveError("The project has no data yet. Call add_data first.")
        if not (named := [each for each in datasets if name in ("", each.name)]):
            raise OgiveError(f"There are no data “{name}”. The project has {_names(datasets)}.")
        holding = [each for each in named if column in each.table.names]
        if not holding:
            raise no_column(column, dict.fromkeys(n for each in named for n in each.table.names))
        if len(holding) > 1:
            raise OgiveError(f"{_names(holding)} have a column “{column}”. Name one as “data”.")
        return holding[0]

    def _add_column(self, dataset: Dataset, name: str, step: NewColumn) -> str:
        name = _new_name(name, dataset.table.names)
        project = data_edits.add_column(self.project, dataset.id, replace(step, name=name))
        table = next(each.table for each in project.datasets if each.id == dataset.id)
        return self._take(project, name, [table.column(name).note])

    def _fitted(self, table: Table, wanted: Wanted, family: str | None) -> Fitted:
        if family is None:
            (found,) = fit_many(self.project, [wanted])
        else:
            found = _of_family(table, wanted, family)
        best = None if found.failure else ranked(found.candidates)[0]
        if best is None or best.distribution is None:
            cause = best.failure if best else found.failure
            raise OgiveError(f"“{wanted.name}” cannot be fitted. {cause}")
        return found

    def _roles(
        self, kind: str, inputs: Mapping[str, str | Sequence[str]]
    ) -> dict[str, tuple[str, ...]]:
        slots = BUILT_IN[kind].slots if kind in BUILT_IN else ()
        if not isinstance(inputs, Mapping) or set(inputs) != {slot.name for slot in slots}:
            if not slots:
                raise OgiveError("Only a built-in model takes “inputs”; others find them by name.")
            raise OgiveError(f"“inputs” must say what fills {_names(slots)}.")
        roles = {}
        for slot in slots:
            flows = {a.name: a.id for a in self.project.arrivals if slot.takes_arrivals}
            names = _several(inputs[slot.name])
            roles[slot.name] = tuple(flows.get(n) or self.project.input(n).id for n in names)
        return roles


def _of_family(table: Table, wanted: Wanted, family: str) -> Fitted:
    link: DataLink = wanted.link
    try:
        sample = linked_sample(table, link)
        require_enough(sample)
    except OgiveError as error:
        return Fitted(wanted, failure=str(error))
    found = tuple(compare(sample, [FitRequest.usual(family, False)]))
    return Fitted(wanted, found, checks_of(linked_rows(table, link), link))


def _by_group(whole: Wanted, table: Table, by: str) -> list[Wanted]:
    link = whole.link
    groups = derive.categories(linked_rows(table, link).column(by))
    if not 0 < len(groups) <= _MOST_GROUPS:
        raise OgiveError(f"“{by}” has no categories to fit by, or more than {_MOST_GROUPS}.")
    return [
        Wanted(
            f"{whole.name} ({pool_name(by, [group])})", group_link(link, by, [group]), whole.unit
        )
        for group in groups
    ]


def _subsets(where: Mapping[str, Any] | None) -> tuple[Subset, ...]:
    if not isinstance(where, Mapping | None):
        raise OgiveError(f"“where” maps columns to the categories to keep; it is {where!r}.")
    return tuple(
        Subset(column, tuple(map(_category, _several(keep))))
        for column, keep in (where or {}).items()
    )


def _category(value: object) -> str:
    return f"{float(value):.15g}" if isinstance(value, int | float | np.number) else str(value)


def _several(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _new_name(name: str, taken: Sequence[str]) -> str:
    """The window would number a second copy, but a script would go on using the first."""
    if not isinstance(name, str) or not name.strip():
        raise OgiveError(f"A name must be text that is not empty; it is {name!r}.")
    if (name := " ".join(name.split())) in taken:
        raise OgiveError(f"The name “{name}” is taken. Choose another.")
    return name


def _positive(interval: float) -> float:
    if not (isinstance(interval, int | float | np.number) and 0 < interval < np.inf):
        raise OgiveError(f"The interval must be a number above 0; it is {interval!r}.")
    return float(interval)


def _names(items: Iterable[Any]) -> str:
    return listed([f"“{item.name}”" for item in items])
