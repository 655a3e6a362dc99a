"""Making an arrival process from a column."""

from dataclasses import replace

from ogive.gui.document import Place
from ogive.gui.workspace import Workspace
from ogive.project import edits
from ogive.project.state import Project


def model_arrivals(
    workspace: Workspace, dataset: str, column: str, counts: str | None = None, unit: str = ""
) -> None:
    before = workspace.document.committed

    def work(_: object) -> Project:
        from ogive.project.arrivals.settings import add_from_data

        return add_from_data(before, dataset, column, counts, unit)

    def done(after: Project) -> None:
        place = Place("arrivals", part=edits.next_id(before))
        workspace.edit(
            "model arrivals",
            lambda now: replace(
                now, arrivals=(*now.arrivals, after.arrivals[-1]), ids_used=after.ids_used
            ),
            place,
        )
        workspace.go(place)

    workspace.run(
        "arrivals",
        "Reading the arrivals",
        work,
        done,
        lambda project: (project.ids_used, project.datasets),
    )


def counts_beside(project: Project, dataset: str, column: str) -> str | None:
    """The column of counts, if the table is plainly one of counts per interval."""
    found = project.find_dataset(dataset)
    others = [c for c in (found.table.columns if found else ()) if c.name != column]
    named = [
        c.name
        for c in others
        if c.kind == "number" and c.name.casefold() in ("count", "counts", "arrivals", "calls", "n")
    ]
    return named[0] if len(named) == 1 else None
