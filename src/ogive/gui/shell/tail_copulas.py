"""Warning that a project just opened has tail copulas which this computer cannot draw from."""

from ogive.core.dependence.copula_library import obstacle
from ogive.gui.workspace import Workspace
from ogive.views.message import Message


def warn_if_unusable(workspace: Workspace) -> None:
    def warn(reason: str) -> None:
        if reason:
            text = (
                f"{reason} This project’s tails are kept, but to draw their inputs here, choose "
                "the NORTA model on the Correlation page."
            )
            workspace.say(Message(text, "warning"))

    if any(group.model == "vine" and group.tails for group in workspace.project.vectors):
        workspace.run("copulas", "Loading the copulas", lambda _: obstacle(), warn)
