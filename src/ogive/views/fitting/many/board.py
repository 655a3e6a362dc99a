"""The columns of a data set, what the user has chosen for each, and the inputs that follow."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

from ogive.core.errors import OgiveError
from ogive.core.progress import Progress, no_progress
from ogive.formats.tables.derive import categories
from ogive.formats.tables.events.visits import (
    ACTIVITY,
    CLASS_OF_CASE,
    DURATION,
    FIRST_ACTIVITY,
    NEXT,
)
from ogive.formats.tables.hints import is_bookkeeping
from ogive.formats.tables.recipe import Subset
from ogive.formats.tables.table import Table
from ogive.project.data.edits import link_for
from ogive.project.data.observations import linked_rows
from ogive.project.discovery.edits import step_of
from ogive.project.fitting import planning
from ogive.project.fitting.grouping import (
    Explanation,
    Pools,
    explanations,
    grouping_columns,
    required_grouping,
)
from ogive.project.fitting.many import Wanted
from ogive.project.state import DataLink, Dataset, Project
from ogive.views.data import column_preview
from ogive.views.fitting.many.sentences import explanation_text
from ogive.views.fitting.many.side_by_side import SideBySide, side_by_side
from ogive.views.plots.layers import Figure, blank

_FEW_GROUPS = 12
_OF_THE_ROUTE = (NEXT, FIRST_ACTIVITY, CLASS_OF_CASE)
"""Columns of visits that follow from the order of a case’s rows, and so explain no duration."""


@dataclass(frozen=True)
class Entry:
    """A column that can be fitted, or the durations of one activity among visits."""

    link: DataLink
    usual: bool
    """Whether it is ticked unless the user says otherwise."""
    explanations: tuple[Explanation, ...]
    suggested: str
    """The column to split it by, if any."""


@dataclass(frozen=True)
class Whole:
    """A column that is not split, or cannot be."""

    figure: Figure
    summary: str


@dataclass(frozen=True)
class Choice:
    """What the user has said of a column. None leaves it to Ogive."""

    ticked: bool | None = None
    by: str | None = None
    pools: Pools | None = None


@dataclass(eq=False)
class Board:
    table: Table
    entries: dict[str, Entry]
    refused: list[str]
    splitters: list[str]
    choices: dict[str, Choice] = field(default_factory=dict)
    looks: dict[tuple[str, str], SideBySide | Whole] = field(default_factory=dict)
    """By the column and what splits it."""

    def look_at(self, name: str, by: str) -> SideBySide | Whole:
        """Slow for a long table, and safe on any thread."""
        link = self.entries[name].link
        if not by:
            preview = column_preview.prepare(linked_rows(self.table, link), replace(link, where=()))
            return Whole(preview.figure, preview.summary)
        try:
            return side_by_side(self.table, link, by)
        except OgiveError as error:
            return Whole(blank(name, "There are no groups to show"), str(error))

    def unseen(self, current: str) -> list[tuple[str, str]]:
        """What must be looked at before the page can be shown."""
        needed = [(name, self.by(name)) for name in self.entries if self.by(name)]
        if current in self.entries and not self.by(current):
            needed.append((current, ""))
        return [key for key in needed if key not in self.looks]

    def is_quick(self, unseen: Sequence[tuple[str, str]]) -> bool:
        """Whether looking at these would keep the window waiting no more than a moment."""
        groups = sum(len(required_grouping(self.table, by).names) for _, by in unseen if by)
        return len(self.table) * len(unseen) <= column_preview.LONG and groups <= _FEW_GROUPS

    def look(self, name: str) -> SideBySide | Whole | None:
        return self.looks.get((name, self.by(name)))

    def by(self, name: str) -> str:
        chosen = self._choice(name).by
        if chosen is None or (chosen and chosen not in self.splitters):
            return self.entries[name].suggested
        return chosen

    def pools(self, name: str) -> Pools:
        if not isinstance(look := self.look(name), SideBySide):
            return ()
        chosen = self._choice(name).pools
        # The table may have gained or lost a group since the choice.
        if chosen and {group for pool in chosen for group in pool} == set(look.names):
            return chosen
        return look.proposed

    def is_ticked(self, name: str, project: Project) -> bool:
        if (chosen := self._choice(name).ticked) is not None:
            return chosen
        link = self.entries[name].link
        used = [
            item.data.where
            for item in project.inputs
            if item.data and (item.data.dataset, item.data.column) == (link.dataset, link.column)
        ]
        if link.where:  # an activity has its input already, but may yet be worth splitting
            return bool(self.by(name)) and not any(w[:1] == link.where and w[1:] for w in used)
        return self.entries[name].usual and not used

    def tick(self, names: Collection[str], ticked: bool | None) -> None:
        for name in names:
            self.choices[name] = replace(self._choice(name), ticked=ticked)

    def split(self, names: Collection[str], by: str) -> None:
        for name in names:
            if name != by and by != self.by(name):
                self.choices[name] = replace(self._choice(name), by=by, pools=None)

    def set_pools(self, name: str, pools: Pools | None) -> None:
        self.choices[name] = replace(self._choice(name), by=self.by(name), pools=pools)

    def split_options(self, name: str) -> list[tuple[str, str]]:
        found = self.entries[name].explanations
        options = {each.column: f"{each.column}: {explanation_text(each)}" for each in found}
        rest = [(other, other) for other in self.splitters if other not in (name, *options)]
        return [("", "Nothing"), *options.items(), *rest]

    def new_inputs(self, name: str, project: Project) -> list[Wanted]:
        """Without those that the project has already."""
        splitting = {self.by(other) for other in self.entries}
        link, have = self.entries[name].link, [item.data for item in project.inputs]
        tabulated = planning.holds_classes(self.table.column(link.column), splitting)
        title = name if link.where else ""
        wanted = planning.wanted_inputs(
            self.table, link, self.by(name), self.pools(name), tabulated, title
        )
        return [each for each in wanted if each.link not in have]

    def wanted(self, project: Project) -> list[Wanted]:
        ticked = [name for name in self.entries if self.is_ticked(name, project)]
        return [each for name in ticked for each in self.new_inputs(name, project)]

    def row(self, name: str, project: Project) -> list[str]:
        count = len(self.new_inputs(name, project))
        if not count:
            return [name, self.by(name), "made"]
        return [name, self.by(name), str(count) if self.is_ticked(name, project) else ""]

    def _choice(self, name: str) -> Choice:
        return self.choices.get(name, Choice())


def survey(dataset: Dataset, progress: Progress = no_progress) -> Board:
    table, are_visits = dataset.table, step_of(dataset) is not None
    roles = {name for link in dataset.links for name in (link.counts, link.upper, link.flag)}
    board = Board(table, {}, [], [name for name in grouping_columns(table) if name not in roles])
    for index, name in enumerate(table.names):
        progress(index / len(table.names))
        link = link_for(dataset, name)
        if planning.refusal(table, link):
            board.refused.append(name)
            continue
        if are_visits and name == DURATION:
            board.entries = {**_activities(board, link, progress), **board.entries}
            continue
        column = table.column(name)
        usual = not (name in roles or planning.looks_like_ids(column) or is_bookkeeping(column))
        entry = _entry(table, link, usual, board.splitters)
        # Among visits, a case's other columns would count once for each of its visits.
        board.entries[name] = replace(entry, usual=usual and not are_visits)
    return board


def _activities(board: Board, durations: DataLink, progress: Progress) -> dict[str, Entry]:
    table, found = board.table, {}
    splitters = [name for name in board.splitters if name not in (ACTIVITY, *_OF_THE_ROUTE)]
    for activity in categories(table.column(ACTIVITY)):
        progress(table.names.index(DURATION) / len(table.names))
        link = replace(durations, where=(Subset(ACTIVITY, (activity,)),))
        if not planning.refusal(table, link):
            name = f"{activity} (duration)" if activity in table.names else activity
            found[name] = _entry(table, link, True, splitters)
    return found


def _entry(table: Table, link: DataLink, usual: bool, splitters: Sequence[str]) -> Entry:
    causes = planning.possible_causes(table, link.column, splitters)
    found = tuple(explanations(table, link, causes)) if causes and usual else ()
    return Entry(link, usual, found, planning.suggested_split(table, found))
