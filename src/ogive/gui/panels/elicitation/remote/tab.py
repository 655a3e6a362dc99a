"""The Workshop's tab for experts who answer from afar."""

from ogive.gui.panels.panel import Panel
from ogive.views.message import Message


class RemoteTab(Panel):
    def sentence(self) -> Message:
        return Message("")
