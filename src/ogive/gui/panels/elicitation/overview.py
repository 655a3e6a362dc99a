"""The experts side by side: weights, the pool, the way to a consensus, and the record."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QTableWidgetItem, QTabWidget, QWidget

from ogive.core.errors import OgiveError
from ogive.core.wording import number, parse_number
from ogive.gui.panels.elicitation.chair import Chair, now
from ogive.gui.panels.elicitation.playback import open_in_editor
from ogive.gui.widgets.basics import button, column, plain_tip, row
from ogive.gui.widgets.tables import Grid
from ogive.project.elicitation import edits as meetings
from ogive.project.elicitation.curves import CONSENSUS, POOL, is_unfitted, outcome, pooled
from ogive.project.state import Input
from ogive.views.elicitation import tables

_WEIGHT = 1


class Overview(QWidget):
    def __init__(self, chair: Chair) -> None:
        super().__init__()
        self._chair = chair
        self.experts = Grid("Experts", text_columns=(0, 5))
        self.experts.set_headers(
            ["Expert", "Weight", "Mean", "5%", "95%", "Rationale"],
            ["", "Their share of the pool: type to change it", "", "", "", ""],
        )
        self.experts.allow_typing()
        self.experts.itemChanged.connect(self._weigh)
        self.record = Grid("Record", text_columns=range(5))
        self.record.set_headers(["Time", "Who", "What", "Was", "Became"])
        self.tables = QTabWidget(documentMode=True)
        for table, title in ((self.experts, "Experts"), (self.record, "Record of the meeting")):
            table.horizontalHeader().setStretchLastSection(True)
            self.tables.addTab(table, title)
        self.reveal_button = button(
            "Reveal", lambda: chair.change("reveal or hide", partial(meetings.reveal, when=now()))
        )
        self.consensus_button = button(
            "Agree a consensus",
            self._agree,
            "Ask the group for one set of judgements, in place of the pool",
        )
        self.shape_button = button(
            "Reshape as a Bézier", self._reshape, "Carry the pool into the Bézier editor"
        )
        self.use_button = button(
            "Use the pool",
            partial(chair.adopt, POOL),
            "Make the weighted mixture of the curves this input’s distribution",
            "primary",
        )
        buttons = column(
            self.reveal_button, self.consensus_button, None, self.shape_button, self.use_button
        )
        self.setLayout(row(self.tables, buttons, grow=self.tables))
        self.setFixedHeight(self.experts.height_for(7) + 2)

    def show_meeting(self, item: Input) -> None:
        meeting = self._chair.meeting
        pool = pooled(meeting) if meeting.revealed else None
        rows = []
        for expert in meeting.experts:
            curve = outcome(expert.opinion).curve
            shown = (
                [*tables.headline_figures(curve), " ".join(expert.rationale.split())]
                if curve and meeting.revealed
                else ["", "", "", "Has answered" if curve else "Has not finished"]
            )
            rows.append([expert.name, number(expert.weight), *shown])
        self.experts.set_rows(
            [*rows, *([["Pool", "", *tables.headline_figures(pool), ""]] if pool else [])]
        )
        self._mark_cells(len(rows))
        self.experts.resizeColumnToContents(0)
        hidden = not meeting.revealed and len(meeting.experts) > 1
        self.record.set_rows(
            [
                (
                    r.time[:16].replace("T", " "),
                    r.expert,
                    r.subject,
                    *(("", "hidden") if hidden and (r.before or r.after) else (r.before, r.after)),
                )
                for r in meeting.record
            ]
        )
        for index in range(3):
            self.record.resizeColumnToContents(index)
        self.reveal_button.setText("Hide again" if meeting.revealed else "Reveal")
        self.consensus_button.setEnabled(meeting.revealed)
        ready = pool is not None and not any(is_unfitted(e.opinion) for e in meeting.experts)
        self.shape_button.setEnabled(ready)
        self.use_button.setEnabled(ready and pool != item.distribution)

    def _mark_cells(self, experts: int) -> None:
        plain = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        with QSignalBlocker(self.experts):
            for index in range(self.experts.rowCount()):
                for place in range(self.experts.columnCount()):
                    cell = self.experts.cell(index, place)
                    cell.setFlags(
                        plain | Qt.ItemFlag.ItemIsEditable
                        if place == _WEIGHT and index < experts
                        else plain
                    )
                cell.setToolTip(plain_tip(cell.text()))

    def _weigh(self, cell: QTableWidgetItem) -> None:
        try:
            self._chair.revise(
                "change a weight",
                self._chair.meeting.experts[cell.row()],
                weight=parse_number(cell.text()),
            )
        except OgiveError as error:
            self._chair.workspace.complain(error)
        if item := self._chair.workspace.input:
            self.show_meeting(item)

    def _agree(self) -> None:
        self._chair.change("open the consensus", meetings.open_consensus)
        self._chair.turn_to(CONSENSUS)

    def _reshape(self) -> None:
        if self._chair.adopt(POOL):
            open_in_editor(self._chair)
