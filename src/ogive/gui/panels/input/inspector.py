"""An input's name, its curve's origin and parameters, and its figures beside the data's."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView

from ogive.core.wording import capitalised, parse_numbers
from ogive.gui.panels.input import variates
from ogive.gui.panels.input.copying import copy_button
from ogive.gui.panels.input.identity import Identity
from ogive.gui.theme import SMALL_GAP
from ogive.gui.widgets.basics import button, column, label, plain_tip, row, set_look
from ogive.gui.widgets.cards import Answer, Card
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.live_text import LiveText
from ogive.gui.widgets.tables import Grid
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.data.observations import sample_of
from ogive.views.input import descriptions
from ogive.views.input.headline import summary
from ogive.views.input.statistics import Statistic, statistics


class Inspector(Card):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.identity = Identity(workspace)
        self.name, self.unit = self.identity.name, self.identity.unit
        self.percentiles = Field(
            workspace,
            "Percentiles",
            self._choose_percentiles,
            "The percentiles to list, such as 5 50 97.5",
        )
        self.answer = Answer()
        self._family = label(look="heading", wrap=True)
        self._origin = label(look="faint", wrap=True)
        self._parameters = LiveText(2, Qt.AlignmentFlag.AlignTop)
        self.statistics = Grid("Statistics")
        self.statistics.set_headers(["", "Curve", "Data"])
        self.statistics.share_width()
        self.statistics.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Fixed)
        self.statistics.setColumnWidth(
            0, self.fontMetrics().horizontalAdvance("Worst mismatch") + 14
        )
        self.statistics.setShowGrid(False)
        self.statistics.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        set_look(self.statistics, "bare")
        self.variates_button = button(
            "Save random values…",
            partial(variates.ask, self, workspace),
            "Save random values from this curve as a CSV file",
        )
        self.copy_button = copy_button(workspace, lambda: workspace.input)
        curve = column(self._family, self._origin, self._parameters)
        curve.setSpacing(SMALL_GAP)
        self.hold(
            column(
                self.identity,
                self.answer,
                curve,
                self.statistics,
                row("Percentiles", self.percentiles),
                row(self.copy_button, self.variates_button),
                grow=self.statistics,
            )
        )
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 39)

    def refresh(self) -> None:
        if not (item := self._workspace.input):
            return
        self.identity.show_input(item)
        self.percentiles.show_text("  ".join(f"{p:g}" for p in item.percentiles))
        curve = item.distribution
        self._family.setText(
            capitalised(descriptions.curve_name(item)) if curve else "No curve yet"
        )
        self.answer.setVisible(curve is not None)
        self._origin.setText(item.provenance)
        self.variates_button.setEnabled(curve is not None)
        self.copy_button.setEnabled(curve is not None)
        self.percentiles.setEnabled(curve is None or curve.family != "categories")
        self.statistics.setColumnHidden(2, item.data is None)
        for index, statistic in enumerate(self.follow()):
            self.statistics.cell(index, 0).setToolTip(plain_tip(statistic.meaning))

    def follow(self) -> list[Statistic]:
        if not (item := self._workspace.input):
            return []
        text = descriptions.parameter_text(item.distribution) if item.distribution else ""
        self._parameters.setText(text.replace(" = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"))
        rows = statistics(item, sample_of(self._workspace.project, item))
        if item.distribution:
            self.answer.show_answer(*summary(item, rows))
        self.statistics.set_rows([statistic[:3] for statistic in rows])
        return rows

    def _choose_percentiles(self, text: str) -> bool:
        percents = parse_numbers(text)
        choose = partial(edits.choose_percentiles, key=self._workspace.place.key, percents=percents)
        return self._workspace.edit("choose percentiles", choose)
