"""From a table to fitted, correlated inputs in one step."""

from collections.abc import Mapping

from ogive.gui.background.jobs import Job
from ogive.gui.document import Place
from ogive.gui.workspace import Workspace
from ogive.project.state import Project


def correlate_columns(workspace: Workspace, dataset: str, units: Mapping[str, str]) -> None:
    """The project is left alone meanwhile, or the job is cancelled."""
    before = workspace.document.committed

    def work(job: Job) -> Project:
        from ogive.project.dependence.correlations import with_correlated_columns

        return with_correlated_columns(before, dataset, units, job)

    def done(after: Project) -> None:
        place = Place("correlation", part=after.vectors[-1].id)
        workspace.edit("fit and correlate columns", lambda _: after, place)
        workspace.go(place)

    workspace.run("correlate", "Fitting and correlating", work, done, lambda project: project)
