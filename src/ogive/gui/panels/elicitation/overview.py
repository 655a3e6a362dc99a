"""The experts side by side: weights, the pool, the way to a consensus, and the record."""

from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QStackedWidget, QTableWidgetItem, QWidget

from ogive.core.errors import OgiveError
from ogive.core.wording import parse_number
from ogive.gui.panels.elicitation.chair import Chair, now
from ogive.gui.panels.elicitation.playback import open_in_editor
from ogive.gui.widgets.basics import button, column, plain_tip, row, set_look
from ogive.gui.widgets.tables import Grid
from ogive.project.elicitation import edits
from ogive.project.elicitation.curves import CONSENSUS, POOL
from ogive.project.state import Input
from ogive.views.elicitation.overview import overview_state

_WEIGHT = 1
_FIGURES = (2, 3, 4)
_MOST_ROWS = 6


class Overview(QWidget):
    def __init__(self, chair: Chair) -> None:
        super().__init__()
        self._chair = chair
        self.experts = Grid("Experts", text_columns=(0, 5))
        self.experts.set_headers(
            ["Expert", "Weight", "Mean", "5%", "95%", "Reasons"],
            ["", "Their share of the pool: type to change it", "", "", "", ""],
        )
        self.experts.allow_typing()
        self.experts.itemChanged.connect(self._weigh)
        self.record = Grid("Record", text_columns=range(5))
        self.record.set_headers(["Time", "Who", "What", "Was", "Became"])
        self.tables = QStackedWidget()
        for table in (self.experts, self.record):
            table.horizontalHeader().setStretchLastSection(True)
            self.tables.addWidget(table)
        shows_record = QCheckBox("Meeting’s record")
        shows_record.setToolTip("Show every change, with who made it and when")
        shows_record.toggled.connect(self.tables.setCurrentIndex)
        self.reveal_button = button(
            "Reveal", lambda: chair.change("reveal or hide", partial(edits.reveal, when=now()))
        )
        self.consensus_button = button(
            "Agree a consensus",
            self._agree,
            "Ask the group for one set of judgements, in place of the pool",
        )
        self.shape_button = button(
            "Reshape by hand", self._reshape, "Carry the pool to the Shape tab, as a Bézier"
        )
        self.use_button = button(
            "Use the pooled curve",
            partial(chair.adopt, POOL),
            "Make the weighted mixture of the curves this input’s distribution",
            "primary",
        )
        self._buttons = column(
            row(self.reveal_button, self.consensus_button),
            shows_record,
            None,
            row(self.shape_button, self.use_button),
        )
        self.setLayout(row(self.tables, self._buttons, grow=self.tables))

    def show_meeting(self, item: Input) -> None:
        meeting = self._chair.meeting
        state = overview_state(item, meeting)
        self.experts.set_rows(state.experts)
        self._mark_cells(len(meeting.experts))
        self.experts.resizeColumnToContents(0)
        for place in _FIGURES:
            self.experts.setColumnHidden(place, meeting.scale == "shares")
        self.record.set_rows(state.record)
        for index in range(3):
            self.record.resizeColumnToContents(index)
        self.reveal_button.setText(state.reveal_text)
        set_look(self.reveal_button, "" if meeting.revealed else "primary")
        for onward in (self.consensus_button, self.shape_button, self.use_button):
            onward.setVisible(meeting.revealed)
        self.shape_button.setEnabled(state.can_reshape)
        self.use_button.setEnabled(state.can_use)
        rows = min(len(state.experts), _MOST_ROWS)
        self.setFixedHeight(
            max(self.experts.height_for(rows) + 2, self._buttons.sizeHint().height())
        )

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
        self._chair.change("open the consensus", edits.open_consensus)
        self._chair.turn_to(CONSENSUS)

    def _reshape(self) -> None:
        if self._chair.adopt(POOL):
            open_in_editor(self._chair)
