"""Carrying the curve into another family."""

from functools import partial

from PySide6.QtWidgets import QWidget

from ogive.core.distributions.base import Distribution
from ogive.core.distributions.registry import FITTABLE, family_class
from ogive.core.shaping.anatomy import anatomy
from ogive.core.shaping.conversion import as_family
from ogive.core.shaping.humps import humps
from ogive.core.wording import capitalised, percent
from ogive.gui.widgets.basics import Choice, button, row
from ogive.gui.workspace import Workspace
from ogive.project.shaping import edits
from ogive.project.state import Project
from ogive.views.message import Message


class FamilyTools(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.choice = Choice("Family", lambda: convert(workspace, self.choice.value))
        self.choice.setToolTip("Replace the curve by the nearest one of another family")
        tip = "Follow this curve with a Bézier, which can be pulled into any shape"
        self.bezier_button = button("Make it free-form", partial(convert, workspace, "bezier"), tip)
        self.setLayout(row("Family", self.choice, self.bezier_button))

    def show_family(self, curve: Distribution) -> None:
        """That of its body: masses and limits are kept through a conversion."""
        body = anatomy(curve).body
        kinds = [kind for kind in map(family_class, FITTABLE) if kind.discrete == curve.discrete]
        names = {kind.family: kind.label for kind in kinds}
        names.setdefault(body.family, "pool or mixture" if humps(body) else body.label)
        self.choice.offer([(key, capitalised(name)) for key, name in names.items()], body.family)
        self.bezier_button.setVisible(body.family != "bezier" and not curve.discrete)
        self.setVisible(curve.family != "categories")


def convert(workspace: Workspace, family: str) -> None:
    place = workspace.place
    if (
        not (item := workspace.input)
        or not (source := item.distribution)
        or anatomy(source).body.family == family
    ):
        return

    def done(result: tuple[Distribution, float]) -> None:
        curve, gap = result
        origin = (
            f"{item.origin.partition(', then converted')[0]}, then converted to a {curve.label}"
        )
        change = partial(edits.convert, key=item.id, distribution=curve, origin=origin)
        workspace.edit(f"convert to {curve.label}", change, place)
        new, old = (anatomy(each).body.label for each in (curve, source))
        text = f"The {new} differs from the {old} by at most {percent(gap, 2)} in any chance."
        workspace.say(Message(text, "warning" if gap > 0.02 else "info"))

    def basis(project: Project) -> object:
        return (now := project.find_input(item.id)) and now.distribution

    workspace.run(
        f"convert {item.id}",
        f"Converting {item.name}",
        partial(as_family, source, family),
        done,
        basis,
    )
