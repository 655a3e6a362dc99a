"""The field for the project's credible level."""

from functools import partial

from ogive.core.uncertainty.level import level_text
from ogive.gui.widgets.fields import Field
from ogive.gui.widgets.typed import parse_probability
from ogive.gui.workspace import Workspace
from ogive.project.uncertainty.edits import with_level

_TIP = "The credible level of the ranges and intervals, such as 80%. It needs no new runs"


class LevelField(Field):
    def __init__(self, workspace: Workspace, width: int = 0) -> None:
        super().__init__(workspace, "How sure", self._set, _TIP, width)

    def refresh(self) -> None:
        self.show_text(level_text(self._workspace.project.design.level))

    def _set(self, text: str) -> bool:
        edit = partial(with_level, level=parse_probability(text))
        return self._workspace.edit("change how sure the intervals are", edit)
