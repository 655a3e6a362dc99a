"""What an expert's curve implies, the other families it could be, and the ways to use it."""

import time

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QAbstractItemView, QWidget

from ogive.core.elicitation import curves
from ogive.gui.panels.elicitation.chair import Chair
from ogive.gui.panels.shaping.family_tools import convert
from ogive.gui.widgets.basics import button, column, fold_button, row, set_look
from ogive.gui.widgets.live_text import LiveText
from ogive.gui.widgets.tables import Grid
from ogive.project.elicitation.curves import is_unfitted, outcome, without_waiting
from ogive.project.elicitation.meeting import Expert
from ogive.project.state import Input
from ogive.views.elicitation import tables
from ogive.views.elicitation.interview import read_back


class Playback(QWidget):
    def __init__(self, chair: Chair) -> None:
        super().__init__()
        self._chair = chair
        self._families: list[str] = []
        self._is_behind = False
        self._rest = QTimer(self, singleShot=True)
        self._rest.timeout.connect(self._catch_up)
        self.families = Grid("Curves")
        self.families.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.families.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.families.setShowGrid(False)
        self.families.setSizeAdjustPolicy(QAbstractItemView.SizeAdjustPolicy.AdjustToContents)
        self.families.share_width()
        self.families.itemSelectionChanged.connect(self._choose)
        self.implied = LiveText(7, Qt.AlignmentFlag.AlignTop)
        """The tab puts it under the answers, where it takes no height from the plots."""
        self.use_button = button(
            "Use this curve", self._use, "Make it this input’s distribution", "primary"
        )
        self.shape_button = button(
            "Reshape by hand", self._reshape, "Carry this curve to the Shape tab, as a Bézier"
        )
        self.fold = fold_button(
            "Other curves",
            self.families,
            "Compare the families that fit these answers, and pick one",
        )
        self.setLayout(
            column(row(self.fold, None, self.shape_button, self.use_button), self.families)
        )
        self.families.set_headers(["Curve"])

    def show_expert(self, item: Input, expert: Expert) -> None:
        self.show_families(expert)
        self.families.widen_first_column()
        self.families.setMaximumHeight(self.families.height_for(len(self._families)) + 2)
        with QSignalBlocker(self.families):
            self.families.selectRow(self._families.index(expert.opinion.family))
        in_use = self.families.cell(self._families.index(expert.opinion.family), 0).text()
        self.fold.setText(f"Other curves (now: {in_use})")
        curve = None if is_unfitted(expert.opinion) else outcome(expert.opinion).curve
        self.use_button.setEnabled(curve is not None and curve != item.distribution)
        set_look(self.use_button, "" if self._chair.next_turn else "primary")  # others have a say
        self.shape_button.setEnabled(curve is not None)
        self.shape_button.setVisible(not (curve and curve.discrete))
        has_families = expert.opinion.scale != "shares"
        self.fold.setVisible(has_families)
        self.families.setVisible(has_families and self.fold.isChecked())
        self.show_implications(item, expert)

    def show_families(self, expert: Expert) -> None:
        headings, rows = tables.family_table(expert.opinion)
        self._families = list(rows)
        self.families.set_headers(headings, tables.family_tips(headings))
        self.families.set_rows(list(rows.values()))

    def follow_families(self, expert: Expert) -> None:
        """Fitting every family can outlast a frame, so it gets a fifth of a drag's time at most."""
        if self.families.isHidden():
            return
        if not self._rest.isActive():
            began = time.perf_counter()
            self.show_families(expert)
            self._is_behind = False
            self._rest.start(round(4000 * (time.perf_counter() - began)))
        else:
            self._is_behind = True

    @without_waiting()
    def _catch_up(self) -> None:
        if self._is_behind and self.isVisible() and (expert := self._chair.expert):
            self.follow_families(expert)

    def show_implications(self, item: Input, expert: Expert) -> None:
        seed = self._chair.workspace.project.seed
        meeting = self._chair.meeting
        self.implied.setText(read_back(item, expert.opinion, meeting.noun, seed, meeting.kind))

    def _choose(self) -> None:
        if rows := self.families.selectionModel().selectedRows():
            self._chair.revise(
                "change the family",
                opinion=curves.with_family(self._chair.opinion, self._families[rows[0].row()]),
            )

    def _use(self) -> bool:
        return bool(self._chair.expert and self._chair.adopt(self._chair.expert.id))

    def _reshape(self) -> None:
        if self._use():
            open_in_editor(self._chair)


def open_in_editor(chair: Chair) -> None:
    chair.workspace.go(chair.workspace.place._replace(tab="shape"))
    convert(chair.workspace, "bezier")
