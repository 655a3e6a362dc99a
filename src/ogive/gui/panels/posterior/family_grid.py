"""Which families an input is averaged over, and each one's weight before the data."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from ogive.core.posterior.averaging.choices import CONTINUOUS, COUNTING, FLEXIBLE, label_of
from ogive.core.posterior.subject import Subject
from ogive.core.wording import number, parse_number
from ogive.gui.theme import GAP
from ogive.gui.widgets.fields import Field
from ogive.gui.workspace import Workspace
from ogive.project.posterior.edits import believing
from ogive.project.state import Project
from ogive.views.posterior.beliefs import family_options, with_family_weight

_TIP = "Its weight before the data (prior probability): 2 is twice as likely as 1"
_COLUMNS = (CONTINUOUS[:4], CONTINUOUS[4:], FLEXIBLE[:4], FLEXIBLE[4:7], FLEXIBLE[7:], COUNTING)


class FamilyGrid(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._subject: Subject
        self.ticks: dict[str, QCheckBox] = {}
        self.weights: dict[str, Field] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(GAP // 2)
        for place, families in enumerate(_COLUMNS):
            grid.setColumnStretch(3 * place + 2, 1)
            for line, name in enumerate(families):
                tick = self.ticks[name] = QCheckBox(label_of(name).removeprefix("mixture of "))
                tick.clicked.connect(lambda on, name=name: self._weigh(name, float(on)))
                self.weights[name] = Field(
                    workspace, f"Weight of the {label_of(name)}", partial(self._type, name), _TIP, 3
                )
                grid.addWidget(tick, line, 3 * place)
                grid.addWidget(self.weights[name], line, 3 * place + 1)

    def show_subject(self, subject: Subject) -> None:
        self._subject = subject
        priors, offered = dict(subject.priors), family_options(subject)
        for name, tick in self.ticks.items():
            tick.setChecked(name in priors)
            tick.setVisible(name in offered)
            self.weights[name].show_text(number(priors.get(name, 0)), subject.key)
            self.weights[name].setVisible(name in offered)

    def _type(self, name: str, text: str) -> bool:
        return self._weigh(name, parse_number(text))

    def _weigh(self, name: str, weight: float) -> bool:
        subject = self._subject
        self.show_subject(subject)  # a tick that is refused must not stay changed

        def edit(project: Project) -> Project:
            families = with_family_weight(subject, name, weight)
            return believing(subject.key, replace(subject.belief, families=families))(project)

        return self._workspace.edit("weigh the families", edit)
