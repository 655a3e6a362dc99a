"""Exporting a study's runs to another simulator, and importing what it found."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from ogive.core.errors import OgiveError
from ogive.formats.tables.read import read_table
from ogive.gui.background.model_runs import model_digest
from ogive.gui.widgets import dialogs
from ogive.gui.workspace import Workspace
from ogive.project.state import Study
from ogive.project.uncertainty import round_trip
from ogive.views.uncertainty.states import discarding_message, exported_message


def export_runs(parent: QWidget, workspace: Workspace) -> None:
    """Any refusal or question comes before the user is asked for a file."""
    project, export = workspace.project, partial(_export, parent, workspace)

    def planned(study: Study) -> None:
        if lost := round_trip.runs_lost(workspace.project, study):
            workspace.say(discarding_message(lost, export))
        else:
            export()

    work = partial(round_trip.planned_export, project)
    workspace.run("round trip", "Planning the runs", work, planned, model_digest)


def _export(parent: QWidget, workspace: Workspace) -> None:
    def done(exported: tuple[Study, int]) -> None:
        study, variates = exported
        workspace.edit("export the runs", lambda project: replace(project, study=study))
        workspace.say(exported_message(study, str(path), variates))

    if path := dialogs.save_path(parent, "Export the runs", "runs.csv", "CSV (*.csv)"):
        project = workspace.project
        workspace.run(
            "round trip",
            "Exporting the runs",
            lambda job: (
                round_trip.export_runs(project, path, job),
                round_trip.exported_values(project),
            ),
            done,
            model_digest,
        )


def import_outputs(parent: QWidget, workspace: Workspace) -> None:
    def done(study: Study) -> None:
        workspace.go(workspace.place._replace(page="uncertainty", tab="result"))
        workspace.edit("import the outputs", lambda project: replace(project, study=study))

    try:
        round_trip.exported_study(workspace.project)
    except OgiveError as error:
        workspace.complain(error)
        return
    if path := dialogs.open_path(parent, "Import the outputs", f"Tables ({dialogs.DATA_PATTERNS})"):
        project = workspace.project
        workspace.run(
            "round trip",
            "Importing the outputs",
            # An output such as "finish time" is 9.32, not 9:32.
            lambda job: round_trip.import_outputs(project, read_table(path, no_guess="times"), job),
            done,
            model_digest,
        )
