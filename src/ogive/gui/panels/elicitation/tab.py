"""The Elicit tab: a page for each expert, and an overview of them all."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, QSize, Qt, QTimer
from PySide6.QtWidgets import QTabBar

from ogive.core.elicitation.curves import Outcome, families_for, with_family
from ogive.core.elicitation.opinion import Opinion
from ogive.core.wording import counted
from ogive.formats.tables.files.source import Source
from ogive.gui.background.derived import Derived
from ogive.gui.document import Place
from ogive.gui.panels.elicitation.chair import OVERVIEW, Chair, now
from ogive.gui.panels.elicitation.form import ExpertForm
from ogive.gui.panels.elicitation.overview import Overview
from ogive.gui.panels.elicitation.playback import Playback
from ogive.gui.panels.elicitation.presentation import Presentation
from ogive.gui.panels.elicitation.room import Room
from ogive.gui.panels.elicitation.scoring.record import ask_and_write
from ogive.gui.panels.elicitation.stage import Stage
from ogive.gui.panels.elicitation.workshop.agenda import add_quantity
from ogive.gui.panels.input.identity import Identity
from ogive.gui.panels.panel import Panel
from ogive.gui.theme import GAP
from ogive.gui.widgets import dialogs
from ogive.gui.widgets.basics import boxed, button, column, fold_button, plain_tip, row
from ogive.gui.widgets.fields import Field
from ogive.gui.workspace import Workspace
from ogive.project.edits import existing_input
from ogive.project.elicitation import curves, edits, judgement_sheets
from ogive.project.elicitation.meeting import Expert, Meeting
from ogive.project.elicitation.scoring import are_weights_stale
from ogive.project.elicitation.workshop import agenda, awaiting_a_curve, has_panel, is_unnamed
from ogive.project.state import Input
from ogive.views.elicitation.advice import advice
from ogive.views.elicitation.overview import pool_sentence
from ogive.views.elicitation.scoring import STALE
from ogive.views.message import Message, Offers


class _People(QTabBar):
    """Long names are shortened, or they would push the overview out of sight."""

    def minimumTabSizeHint(self, index: int) -> QSize:
        short = len(self.tabText(index)) <= len("Consensus")
        return self.tabSizeHint(index) if short else super().minimumTabSizeHint(index)


class ElicitationTab(Panel):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.chair = chair = Chair(workspace)
        self.presentation: Presentation | None = None
        self._parts: list[str] = []
        self._greeted: object = None
        self._fits = Derived[list[Outcome]](workspace, "Fitting the smooth Bézier")
        self.people = _People(
            expanding=False, drawBase=False, elideMode=Qt.TextElideMode.ElideMiddle
        )
        self.people.currentChanged.connect(self._turn_to)
        self.form = ExpertForm(chair)
        self.identity = Identity(workspace, "Quantity", self.form.title_width)
        self.noun = Field(
            workspace, "One value is a", self._set_noun, "For the wording, as in “1 job in 20”"
        )
        self.stage = Stage(chair)
        self.room = Room(chair, self.stage)
        self.playback = Playback(chair)
        self.overview = Overview(chair)
        self.remove_button = button("Remove", self._remove, "Remove this expert from the meeting")
        self._lay_out()
        self.overview.hide()
        self.identity.name.setPlaceholderText("Its name")
        self._enter_moves_on(self.identity.name, self.identity.unit.setFocus)
        self._enter_moves_on(self.identity.unit, self.stage.take_focus)
        self._enter_moves_on(self.form.name, self.stage.take_focus)
        chair.asked.connect(self._show_question)
        workspace.noticed.connect(self._speak_to_the_room)
        workspace.changed.connect(self._leave_if_gone)

    def _enter_moves_on(self, field: Field, move: Callable[[], object]) -> None:
        def once_entered() -> None:
            if field.hasFocus() and not field.is_refused:
                move()

        field.returnPressed.connect(once_entered, Qt.ConnectionType.QueuedConnection)

    def _lay_out(self) -> None:
        layout = f"Read judgements from a spreadsheet with {judgement_sheets.LAYOUT}"
        self._imports = button("Import…", self._import, layout)
        present = button(
            "Present", self._present, "Fill the screen with the question and the plots"
        )
        add = button("Add an expert", self._add)
        self._to_agenda = button("Agenda", self._show_agenda, "See who has answered what")
        ways = self._imports, self._to_agenda, present
        top = row(self.people, add, self.remove_button, None, *ways)
        wording = boxed(row("One value is a", self.noun))
        fold = fold_button("Wording", wording, "What the questions call one value, such as a job")
        self._wording_fold = fold
        self._feedback = boxed(column(self.playback.implied, self.form.rationale))
        side = column(
            self.identity, self.form, self._feedback, row(fold, None), wording, grow=self.form
        )
        self._side = boxed(side)
        self._side.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 38)
        self._main = column(self.room, self.playback, self.overview, grow=self.room)
        body = row(self._side, self._main, grow=self._main)
        body.setSpacing(2 * GAP)
        self.setLayout(column(top, body, margin=6, grow=body))

    @curves.without_waiting()
    def refresh(self) -> None:
        if not (item := self.workspace.input):
            return
        meeting, expert = self.chair.meeting, self.chair.expert
        self._fit_in_background()
        self._list_people(expert)
        self.identity.show_input(replace(item, name="") if is_unnamed(item) else item)
        self._imports.setVisible(expert is None)
        self.noun.show_text(meeting.noun)
        self.remove_button.setVisible(
            expert is not None and (len(meeting.experts) > 1 or expert is meeting.consensus)
        )
        self._to_agenda.setVisible(has_panel(self.workspace.project))
        # Showing lays the window out at once, and the two together would stretch it.
        going, coming = (self.overview, self.playback) if expert else (self.playback, self.overview)
        going.hide()
        self._side.setVisible(expert is not None)
        found = curves.outcome(self.chair.opinion)
        has_result = expert is None or bool(found.curves or found.conflict)
        self._offer_naming(item, has_result)
        self._feedback.setVisible(has_result)
        self._wording_fold.setVisible(bool(self.chair.opinion.given))
        coming.setVisible(has_result)
        self.room.refresh()
        self.stage.refresh()
        if expert:
            self.form.show_expert(expert)
            self.playback.show_expert(item, expert)
        else:
            self.overview.show_meeting(item)
        self._speak_to_the_room()

    def _offer_naming(self, item: Input, has_result: bool) -> None:
        """What was named on the agenda is not in the way of the first question."""
        expert, panel = self.chair.expert, self.workspace.project.workshop.panel
        is_on_panel = bool(expert and expert.name in panel)
        is_one_of_several = len(self.chair.meeting.experts) > 1
        self.form.name_row.setVisible(has_result or (is_one_of_several and not is_on_panel))
        self.identity.setVisible(has_result or is_unnamed(item) or not is_on_panel)
        quantity = self.workspace.identify(item.id)
        if quantity != self._greeted and is_unnamed(item) and not self.chair.opinion.given:
            self._greeted = quantity
            QTimer.singleShot(0, self, self.identity.name.setFocus)  # it is not on screen yet

    @curves.without_waiting()
    def follow(self) -> None:
        self.stage.follow()
        if (item := self.workspace.input) and (expert := self.chair.expert):
            self.form.show_answers(expert)
            self.playback.show_implications(item, expert)
            self.playback.follow_families(expert)

    @curves.without_waiting()
    def sentence(self) -> Message:
        if not (item := self.workspace.input):
            return Message("")
        if not self._unfitted():
            return self._advice(item)
        status = self._fits.status() or Message("The smooth Bézier is fitted when you let go.")
        return replace(status, text=f"{status.text} Until then, the beta that guides it is shown.")

    def _advice(self, item: Input) -> Message:
        chair = self.chair
        said = advice(item, chair.meeting, chair.expert, chair.question)
        meeting, expert = chair.meeting, chair.expert
        if not (expert or said.stale) and meeting.revealed:
            return self._on_the_pool(item)
        if expert and expert.carried and curves.outcome(expert.opinion).curve:
            confirm = partial(edits.confirm, key=expert.id, when=now())
            return Message(
                f"These are the answers of round {len(meeting.rounds)}. Change or confirm them.",
                "warning",
                (("Confirm them", partial(chair.change, "confirm the answers", confirm)),),
            )
        offers: Offers = ()
        if said.cure:
            offers = ((said.cure.label, partial(chair.take, said.cure)),)
        elif said.stale:
            offers = (("Update the input", partial(chair.adopt, chair.meeting.adopted)),)
        return Message(said.text, said.level, offers)

    def _on_the_pool(self, item: Input) -> Message:
        said = pool_sentence(item, self.chair.meeting)
        if not are_weights_stale(self.workspace.project):
            return replace(said, offers=self._ways_onward(item))
        show = partial(self.workspace.go, Place("workshop", tab="weights"))
        return Message(f"{STALE} {said.text}", "warning", (("See the weights", show),))

    def _ways_onward(self, item: Input) -> Offers:
        waiting = [each.id for each in awaiting_a_curve(self.workspace.project)]
        if item.id in waiting or self.presentation:
            return ()
        if waiting:
            place = self.workspace.place._replace(key=waiting[0])
            return (("Next quantity", partial(self.workspace.go, place)),)
        return (
            ("Add a quantity", partial(add_quantity, self, self.workspace)),
            ("Save the record…", partial(ask_and_write, self, self.workspace)),
        )

    def _unfitted(self) -> list[Opinion]:
        meeting = self.chair.meeting
        people = filter(None, [*meeting.experts, meeting.consensus])
        return [each.opinion for each in people if curves.is_unfitted(each.opinion)]

    def _fit_in_background(self) -> None:
        """The Béziers in use, and the one for the table of families. None starts during a drag."""
        wanted, opinion = self._unfitted(), self.chair.opinion
        if "bezier" in families_for(opinion.method):
            wanted += filter(curves.is_unfitted, [with_family(opinion, "bezier")])
        if wanted and self.workspace.project is self.workspace.document.committed:
            self._fits.get(set(wanted), partial(curves.fit, wanted))

    def _list_people(self, current: Expert | None) -> None:
        item = self.workspace.input
        meeting = item.meeting if item and item.meeting else Meeting()
        people = {expert.id: expert.name for expert in meeting.experts} | {OVERVIEW: "Group"}
        if meeting.consensus:
            people[meeting.consensus.id] = meeting.consensus.name
        self._parts = list(people)
        with QSignalBlocker(self.people):
            while self.people.count() > len(people):
                self.people.removeTab(0)
            for index, name in enumerate(people.values()):
                if index == self.people.count():
                    self.people.addTab("")
                self.people.setTabText(index, name.replace("&", "&&"))
                self.people.setTabToolTip(index, plain_tip(name))
            self.people.setCurrentIndex(self._parts.index(current.id if current else OVERVIEW))

    def _turn_to(self, index: int) -> None:
        self.chair.turn_to(self._parts[index])
        if not self.people.hasFocus() and self.stage.answer.isVisible():
            self.stage.answer.setFocus()

    def _show_question(self) -> None:
        self.follow()
        self.workspace.noticed.emit()

    def _set_noun(self, text: str) -> bool:
        return self.chair.change(
            "change the wording", lambda meeting: replace(meeting, noun=text.strip() or "case")
        )

    def _add(self) -> None:
        self.chair.change("add an expert", partial(edits.add_expert, when=now()))
        self.chair.turn_to(self.chair.meeting.experts[-1].id)
        self.form.name.setFocus()

    def _remove(self) -> None:
        if expert := self.chair.expert:
            self.chair.change(
                f"remove {expert.name}", partial(edits.remove_expert, key=expert.id, when=now())
            )

    def _import(self) -> None:
        if path := dialogs.open_path(
            self, "Import judgements", f"Tables ({dialogs.DATA_PATTERNS})"
        ):
            self._read(path)

    def _read(self, path: Path) -> None:
        workspace, place = self.workspace, self.workspace.place._replace(part=OVERVIEW)
        # The chair's copy may have letters for names.
        meeting = existing_input(workspace.project, place.key).meeting or Meeting()

        def done(result: tuple[list[Expert], list[str]]) -> None:
            experts, ignored = result
            change = partial(edits.import_experts, experts=experts, when=now())
            if workspace.edit(
                "import judgements",
                partial(edits.in_meeting, key=place.key, change=change),
                place,
            ):
                workspace.go(place)
                left = judgement_sheets.left_out(experts, ignored)
                workspace.say(
                    Message(
                        f"Imported the judgements of {counted(len(experts), 'expert')}.{left}",
                        "warning" if left else "info",
                    )
                )

        workspace.run(
            f"import {place.key}",
            f"Reading {path.name}",
            lambda job: judgement_sheets.read_experts(Source.from_file(path), job, meeting),
            done,
        )

    def _present(self) -> None:
        if self.presentation:  # on a second screen, it leaves the button within reach
            self.presentation.activateWindow()
            return
        self.chair.is_presenting = True
        if self.chair.keeps_secrets:
            self.chair.turn_to(OVERVIEW)
        self.presentation = Presentation(
            self,
            self.workspace,
            self.room,
            self._turn,
            self._move_on,
            self._reveal,
            self._end_presentation,
        )
        self.presentation.showFullScreen()
        self.refresh()
        self.stage.answer.setFocus()

    def _turn(self) -> None:
        self.people.setCurrentIndex((self.people.currentIndex() + 1) % self.people.count())
        self.stage.answer.setFocus()

    def _reveal(self) -> None:
        self.chair.turn_to(OVERVIEW)  # an undo may have left the place on an expert's page
        self.overview.reveal_button.click()

    def _move_on(self) -> None:
        """To the next quantity's group, or to its expert if it has only one."""
        meetings = {item.id: meeting for item, meeting in agenda(self.workspace.project)}
        keys, place = list(meetings), self.workspace.place
        key = keys[(keys.index(place.key) + 1) % len(keys)] if place.key in keys else keys[0]
        part = OVERVIEW if len(meetings[key].experts) > 1 else ""
        self.workspace.go(place._replace(key=key, part=part))

    def _show_agenda(self) -> None:
        self.workspace.go(Place("workshop", tab="agenda", part=self.workspace.place.key))

    def _end_presentation(self) -> None:
        if self.presentation:
            self.chair.is_presenting = False
            self._main.insertWidget(0, self.room, 1)
            self.presentation.deleteLater()
            self.presentation = None
            self.refresh()
            self.workspace.speak_again()

    def _leave_if_gone(self) -> None:
        if self.presentation and self.workspace.place.tab != "elicit":
            self.presentation.close()

    def _speak_to_the_room(self) -> None:
        """Only problems are shown there, and who is still awaited."""
        if self.presentation:
            message = self.workspace.notice or self.sentence()
            self.presentation.message_bar.show_message(message)
            hidden = not (self.chair.expert or self.chair.meeting.revealed)
            self.presentation.message_bar.setVisible(hidden or message.level != "info")
            self.presentation.expert_button.setVisible(not self.chair.keeps_secrets)
            self.presentation.quantity_button.setVisible(len(agenda(self.workspace.project)) > 1)
            self.presentation.reveal_button.setVisible(hidden)
