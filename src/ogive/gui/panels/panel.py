"""What the window asks of a page or a tab."""

from PySide6.QtWidgets import QPushButton, QWidget

from ogive.gui.workspace import Workspace
from ogive.views.message import Message


class Panel(QWidget):
    """A panel keeps no results: it shows the project anew whenever it is on screen and asked."""

    has_own_cards = False
    """Otherwise, as a page, it is put on one card."""
    primary_button: QPushButton | None = None
    """A page's main command, which the window shows beside the title."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace
        workspace.document.emptied.connect(self.forget)

    def refresh(self) -> None:
        """Show the project as it now is."""

    def follow(self) -> None:
        """Show a step of a drag, as cheaply as possible."""
        self.refresh()

    def follow_numbers(self) -> None:
        """Show what need not be drawn at every step of a drag, such as figures to be read."""

    def forget(self) -> None:
        """Let go of what was shown of a project that is being closed."""

    def turn_to(self, tab: str) -> None:
        self.workspace.go(self.workspace.place._replace(tab=tab))

    def sentence(self) -> Message:
        """What the panel's result means, or what it needs."""
        raise NotImplementedError
