"""The settings of a study that seldom need changing: its design, and where it runs."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QCheckBox, QWidget

from ogive.core.uncertainty.records import DESIGNS
from ogive.core.wording import parse_numbers
from ogive.gui.background.model_runs import machine
from ogive.gui.widgets.basics import Choice, label, plain_tip
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.form import Form
from ogive.gui.widgets.typed import parse_count
from ogive.gui.workspace import Workspace
from ogive.project.uncertainty import edits
from ogive.views.uncertainty.states import design_fields, versions_text


class DesignForm(Form):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.kind = Choice("Plan of runs", self._set_kind)
        self.runs = Field(
            workspace,
            "Runs",
            self._set_runs,
            "Raise it later to extend a study",
            9,
        )
        self.inner = Field(workspace, "Runs per version", partial(self._set_count, "inner"))
        self.branches = Field(
            workspace,
            "Versions per level",
            self._set_versions,
            "Input by input takes a count for each level, outermost first, such as 30 3 2. The "
            "last serves for the rest",
        )
        self.even = QCheckBox("Spread the versions evenly")
        self.even.setToolTip(
            plain_tip("Quasi-random draws. They make a study of a few hundred runs more exact")
        )
        self.even.clicked.connect(lambda on: self._change(quasi_random=on))
        self.workers = Field(
            workspace,
            "Workers",
            lambda text: self._remember("workers", parse_count(text, 1, 512)),
            "Processes on this machine. Results do not depend on it",
        )
        self.scheduler = Field(
            workspace,
            "Dask scheduler",
            lambda text: self._remember("scheduler", text.strip()),
            "The address of a cluster to run on instead",
        )
        self.scheduler.setPlaceholderText("none: this computer")
        self._about = label(look="faint", wrap=True)
        self._heading = label("Where it runs", "heading")
        self.lay_out(
            [
                ("Plan of runs", self.kind),
                ("", self._about),
                ("Runs per version", self.inner),
                ("Versions per level", self.branches),
                ("", self.even),
                ("", self._heading),
                ("Processes", self.workers),
                ("Cluster (Dask)", self.scheduler),
            ],
            42,
        )

    def refresh(self, runs_here: bool) -> None:
        design = self._workspace.project.design
        self.kind.offer(((key, *words) for key, words in DESIGNS.items()), design.kind)
        self._about.setText(DESIGNS[design.kind][1] + ".")
        self.runs.show_text(str(design.runs))
        self.inner.show_text(str(design.inner))
        self.branches.show_text(versions_text(design))
        self.even.setChecked(design.quasi_random)
        fields = design_fields(design)
        self.runs.setEnabled(fields.runs)
        self._show_machine()
        shown: list[QWidget] = [self.kind, self._about]
        if fields.inner:
            shown.append(self.inner)
        shown.append(self.branches if fields.branches else self.even)
        if runs_here:
            shown += [self._heading, self.workers, self.scheduler]
        self.show_only(shown)

    def _remember(self, name: str, value: object) -> None:
        QSettings().setValue(name, value)
        self._show_machine()

    def _show_machine(self) -> None:
        self.workers.show_text(str(machine().workers))
        self.scheduler.show_text(machine().scheduler)

    def _change(self, **changes: Any) -> bool:
        return self._workspace.edit(
            "change the design",
            lambda project: replace(project, design=replace(project.design, **changes)),
        )

    def _set_kind(self) -> None:
        self._workspace.edit("change the design", partial(edits.with_design, kind=self.kind.value))

    def _set_runs(self, text: str) -> bool:
        edit = partial(edits.with_runs, runs=parse_count(text))
        return self._workspace.edit("change the design", edit)

    def _set_versions(self, text: str) -> bool:
        if self._workspace.project.design.kind != "nested":
            return self._set_count("branches", text)
        edit = partial(edits.with_level_counts, counts=parse_numbers(text))
        return self._workspace.edit("change the design", edit)

    def _set_count(self, name: str, text: str) -> bool:
        return self._change(**{name: parse_count(text)})
