"""The current question and the plots: all that the room needs to see."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ogive.core.elicitation import curves, roulette
from ogive.core.elicitation.judgements import name_of
from ogive.core.elicitation.opinion import Opinion
from ogive.core.elicitation.questions import next_question
from ogive.gui.panels.elicitation.board import Board
from ogive.gui.panels.elicitation.chair import Chair
from ogive.gui.panels.elicitation.grips import Grip, grips
from ogive.gui.plots.handles import HandlePlot
from ogive.gui.widgets.basics import boxed, button, column, label, row, set_look
from ogive.gui.widgets.fields import Field, commit_typing
from ogive.gui.widgets.live_text import LiveText
from ogive.project.data.observations import sample_of
from ogive.project.elicitation.curves import outcome, without_waiting
from ogive.project.elicitation.meeting import Expert
from ogive.project.state import Input
from ogive.views.elicitation import figures
from ogive.views.elicitation.interview import prompt, share_figures
from ogive.views.plots.layers import Figure, Range


class Stage(QWidget):
    def __init__(self, chair: Chair) -> None:
        super().__init__()
        self._chair, self._workspace = chair, chair.workspace
        self.question = LiveText(lines=2, scale=1.25)
        self.answer = Field(
            self._workspace, "Answer", self._answer, "Type the answer and press Enter"
        )
        self.answer.setPlaceholderText("answer")
        self._unit = label()
        self._answering = boxed(row(self.answer, self._unit))
        self.cdf = HandlePlot(self._workspace)
        self.pdf = HandlePlot(self._workspace)
        self._plots = self.cdf, self.pdf
        self.board = Board(self._workspace)
        self._grips: tuple[list[Grip], list[Grip]] = [], []
        self._began: tuple[Opinion, Grip] | None = None
        """The opinion and the handle as they were when a drag began."""
        self._wish: Opinion | None = None
        self._back = button("Back", partial(self._step, -1), "The question before")
        self._next = button("Next", self._go_on, "The next question, and then the next expert")
        self._next.setAutoDefault(True)  # so that Enter presses it
        for step in (self._back, self._next):  # or a click would enter the answer, and pass one
            step.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._steps = boxed(row(self._back, self._next))
        plots = row(self.cdf, self.pdf, self.board)
        asking = row(self.question, grow=self.question)
        for part in (self._answering, self._steps):  # aligned, so that a long question can grow
            asking.addWidget(part, 0, Qt.AlignmentFlag.AlignVCenter)
        self.setLayout(column(asking, plots, grow=plots))
        for side, plot in enumerate(self._plots):
            plot.picked.connect(partial(self._pick, side))
            plot.dragged.connect(partial(self._drag, side))
            plot.nudged.connect(partial(self._nudge, side))
            plot.released.connect(self._release)
            plot.abandoned.connect(self._abandon)
        self.board.bet.connect(self._bet)

    def refresh(self) -> None:
        """A drag goes on through a refresh only if its opinion is still the committed one."""
        committed = self._workspace.document.committed.find_input(self._workspace.place.key)
        expert = (
            committed.meeting.find(self._chair.expert.id)
            if committed and committed.meeting and self._chair.expert
            else None
        )
        if self._began and not (expert and expert.opinion == self._began[0]):
            self._began = self._wish = None
            for plot in self._plots:
                plot.let_go()
        self.answer.setFixedWidth(11 * self.fontMetrics().horizontalAdvance("0"))
        self.follow()

    def follow(self) -> None:
        if not (item := self._workspace.input):
            return
        expert, key = self._chair.expert, self._chair.question
        self._steps.setVisible(expert is not None)
        opinion = self._chair.opinion
        is_at_the_start = not opinion.given and key == next_question(opinion)
        self._back.setVisible(key != opinion.asked[0] and not is_at_the_start)
        has_turn = self._chair.next_turn is not None
        self._next.setEnabled(has_turn or key not in (None, "chips"))
        set_look(self._next, "primary" if has_turn and key is None else "")
        asked = prompt(item, self._chair.meeting, expert, key)
        self._answering.setVisible(asked.takes_answer)
        self.question.setText(asked.text)
        if expert is None:
            meeting, project = self._chair.meeting, self._workspace.project
            self._show_without_handles(figures.overview_figures(item, meeting, project))
            return
        self._unit.setText(asked.unit)
        self.answer.show_text(asked.answer, (expert.id, key))
        if expert.opinion.scale == "shares":
            self._show_without_handles(share_figures(expert.opinion))
        else:
            self._show_opinion(item, expert, key)

    def take_focus(self) -> None:
        """Never on Back, which one key too many would press."""
        parts = self.answer, self.board, self._next
        usable = (part for part in parts if part.isVisibleTo(self) and part.isEnabled())
        next(usable, self).setFocus()

    def _show_without_handles(self, drawn: tuple[Figure, Figure]) -> None:
        self._use_board(False)
        self._grips = [], []
        for plot, figure in zip(self._plots, drawn, strict=True):
            plot.show_figure(figure)
            plot.show_handles([])

    def _show_opinion(self, item: Input, expert: Expert, key: str | None) -> None:
        opinion = expert.opinion
        project = self._workspace.project
        shown = figures.stage_curves(self._chair.meeting, expert)
        sample, holding = sample_of(project, item), self._began is not None
        if holding and self.cdf.figure:
            x_range, log = self.cdf.figure.x_range, self.cdf.figure.x_log
        else:
            log = figures.is_on_log_axis(opinion, sample)
            x_range = figures.opinion_range(opinion, shown, sample, log)
        heights = self.pdf.figure.y_range if holding and self.pdf.figure else None
        cdf, pdf = figures.opinion_figures(
            item, opinion, shown, sample, x_range, project.seed, heights, log
        )
        now = grips(opinion, pdf.y_range[1])
        for plot, figure, held, fresh in zip(
            self._plots, (cdf, pdf), self._grips, now, strict=True
        ):
            plot.show_figure(figures.with_room(figure, self._room(opinion, key, fresh)))
            if not plot.dragging or len(fresh) == len(held):
                plot.show_handles([grip.handle for grip in fresh])
                plot.select(
                    next(
                        (i for i, grip in enumerate(fresh) if grip.key == key),
                        plot.selected if plot.dragging else -1,
                    )
                )
        self._grips = self._grips if holding else now
        low, high = opinion.given.get("low"), opinion.given.get("high")
        self._use_board(
            opinion.method == "roulette" and low is not None and high is not None and low < high
        )
        if not self.board.isHidden():
            self.board.ends = (opinion.given["low"], opinion.given["high"])
            self.board.chips = opinion.chips
            self.board.show_figure(figures.board_figure(item, opinion, x_range))

    def _room(self, opinion: Opinion, key: str | None, shown: list[Grip]) -> Range | None:
        grip = next((grip for grip in shown if grip.key == key), None)
        if grip is None or key in ("low", "high"):
            return None
        low, high = curves.room_for(opinion, grip.key)
        return grip.origin + low, grip.origin + high

    def _use_board(self, board: bool) -> None:
        self.board.setVisible(board)
        self.pdf.setVisible(not board)

    def _answer(self, text: str) -> bool:
        """The next question follows, unless this answer has raised a conflict."""
        key, chair = self._chair.question, self._chair
        typing = self.answer.hasFocus()
        if not key or not chair.answer(key, text):
            return False
        chair.ask(key if self._conflicts() else None)
        if typing:
            self.take_focus()
        return True

    @without_waiting()
    def _conflicts(self) -> bool:
        conflict = outcome(self._chair.opinion).conflict
        return bool(conflict and conflict.key)

    def _go_on(self) -> None:
        chair, was_typed = self._chair, self.answer.isModified()
        commit_typing()
        if was_typed:  # entering it has moved on already, or has said why not
            return
        if chair.question not in (None, "chips"):
            self._step(1)
        elif turn := chair.next_turn:
            chair.turn_to(turn)
            self.take_focus()

    def _step(self, way: int) -> None:
        opinion, key = self._chair.opinion, self._chair.question
        commit_typing()
        order: list[str | None] = [
            *opinion.asked,
            "chips" if opinion.method == "roulette" and opinion.scale != "shares" else None,
        ]
        place = order.index(key) if key in order else len(order) - 1
        self._chair.ask(order[min(max(place + way, 0), len(order) - 1)])
        self.take_focus()

    def _pick(self, side: int, index: int) -> None:
        self._chair.ask(self._grips[side][index].key)

    def _moved(self, opinion: Opinion, grip: Grip, x: float) -> Opinion:
        low, high = self.cdf.axes.x_range
        is_log = self.cdf.figure and self.cdf.figure.x_log
        grain = max(x, low) / 100 if is_log else (high - low) / 1000
        return curves.dragged(opinion, grip.key, x - grip.origin, grain)

    def _drag(self, side: int, index: int, x: float, _: float) -> None:
        self._began = self._began or (self._chair.opinion, self._grips[side][index])
        self._wish = self._moved(*self._began, x)
        self._workspace.document.preview(self._chair.revision(opinion=self._wish))

    def _release(self) -> None:
        began, wish, self._began, self._wish = self._began, self._wish, None, None
        if began and wish:
            self._chair.revise(f"move the {name_of(began[1].key)}", opinion=wish)

    def _abandon(self) -> None:
        self._began = self._wish = None
        self._workspace.document.abandon()

    def _nudge(self, side: int, index: int, x: float, _: float) -> None:
        grip = self._grips[side][index]
        run = self._workspace.place, grip.key
        self._chair.revise(
            f"nudge the {name_of(grip.key)}",
            run=run,
            opinion=self._moved(self._chair.opinion, grip, x),
        )

    def _bet(self, index: int, change: int) -> None:
        self._chair.revise(
            "place a chip" if change > 0 else "take a chip",
            opinion=roulette.with_chips(self._chair.opinion, index, change),
        )
