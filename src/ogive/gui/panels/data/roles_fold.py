"""Marking other columns as the counts, upper ends or censoring flags of the chosen one."""

from dataclasses import replace
from functools import partial

from ogive.formats.tables.hints import Hint
from ogive.gui.panels.data.fold import Fold
from ogive.gui.panels.data.forms import NarrowChoice, form
from ogive.gui.workspace import Workspace
from ogive.project.data.edits import mark_outcome, set_roles
from ogive.project.state import DataLink, Dataset

_CENSORED = (
    "A censored value is only a lower bound: the watch stopped, say, before the part had failed."
)
_MEANINGS = (
    ("censored", "censored: it lasted longer"),
    ("observed", "observed: the event happened"),
)


class RolesFold(Fold):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__("Counts, intervals, censoring", "When a row is not just one exact value")
        self._workspace, self._link = workspace, DataLink("", "")
        tip = (
            "How often each value occurred: counts, percentages or weights, which may be fractions"
        )
        self.counts = NarrowChoice("Counts or weights", self._mark, tip)
        tip = "For grouped data: the chosen column then holds the lower ends. Empty: “or more”."
        self.upper = NarrowChoice("Upper ends", self._mark, tip)
        tip = f"A column of 1/0, yes/no, or words such as “hung up”. {_CENSORED}"
        self.flag = NarrowChoice("Censoring flag", self._mark, tip)
        self.meaning = NarrowChoice("1 or yes means", self._mark, _CENSORED)
        self.fill(form(self.counts, self.upper, self.flag, self.meaning))

    def show_link(self, dataset: Dataset, link: DataLink) -> None:
        self._link = link
        others = [column for column in dataset.table.columns if column.name != link.column]
        for choice, name, kinds in (
            (self.counts, link.counts, ("number",)),
            (self.upper, link.upper, (dataset.table.column(link.column).kind,)),
            (self.flag, link.flag, ("number", "text")),
        ):
            fitting = [(c.name, c.name) for c in others if c.kind in kinds or c.name == name]
            choice.offer([("", "none"), *fitting], name or "")
        for choice, name in ((self.upper, link.upper), (self.flag, link.flag)):
            choice.setEnabled(bool(name) or dataset.table.column(link.column).kind != "text")
        self.meaning.offer(_MEANINGS, link.flag_means)
        self.meaning.setEnabled(link.flag is not None)
        roles = {"counts": link.counts, "upper ends": link.upper, link.flag_means: link.flag}
        self.summarise(" · ".join(f"{role}: {name}" for role, name in roles.items() if name))

    def accept(self, hints: list[Hint]) -> None:
        link = self._link
        for role, name in hints:
            if role == "counts":
                link = replace(link, counts=name)
            elif role == "upper":
                link = replace(link, upper=name)
            else:
                link = replace(link, flag=name, flag_means=role)
        self.heading.setChecked(True)
        self._set(link)

    def mark_outcome(self, outcomes: str, word: str) -> None:
        edit = partial(mark_outcome, link=self._link, outcomes=outcomes, word=word)
        self._workspace.edit("mark a column", edit)

    def _mark(self) -> None:
        counts, upper, flag = (c.value or None for c in (self.counts, self.upper, self.flag))
        link = replace(self._link, counts=counts, upper=upper, flag=flag)
        observed = self.meaning.value == "observed"
        self._set(replace(link, flag_means="observed" if observed else "censored"))

    def _set(self, link: DataLink) -> None:
        workspace = self._workspace
        marked = workspace.edit("mark a column", partial(set_roles, link=link))
        if not marked and (dataset := workspace.project.find_dataset(link.dataset)):
            self.show_link(dataset, self._link)
