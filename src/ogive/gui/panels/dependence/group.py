"""The group on screen, shared by the Correlation page's tabs."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from ogive.core.errors import OgiveError
from ogive.gui.derived import Derived
from ogive.gui.jobs import Job
from ogive.gui.workspace import Workspace
from ogive.project import vectors
from ogive.project.model import Project, Vector
from ogive.project.vector_trials import Trial, try_model
from ogive.project.vectors import Recipe


class Group(QObject):
    picked = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.workspace = workspace
        self.trials = Derived[Trial](workspace, "Matching correlations")
        self.trial: Trial | None = None
        """Of the committed recipe, once it is ready."""
        self._pair = 0, 1
        self._subject: object = None

    def vector_in(self, project: Project) -> Vector | None:
        return project.find_vector(self.workspace.place.part) or next(iter(project.vectors), None)

    @property
    def recipe(self) -> Recipe:
        return self.recipe_in(self.workspace.project)

    def recipe_in(self, project: Project) -> Recipe:
        if (vector := self.vector_in(project)) is None:
            raise OgiveError("No inputs are correlated yet.")
        return Recipe.of(project, vector)

    @property
    def pair(self) -> tuple[int, int]:
        """The selected one, the earlier input first."""
        vector = self.vector_in(self.workspace.project)
        return self._pair if vector and self._pair[1] < len(vector.members) else (0, 1)

    def pick(self, first: int, second: int) -> None:
        if first != second and (pair := (min(first, second), max(first, second))) != self._pair:
            self._pair = pair
            self.picked.emit()

    def update_trial(self, recipe: Recipe) -> None:
        seed = self.workspace.project.seed
        if (subject := (recipe.vector.members, recipe.marginals)) != self._subject:
            # An earlier trial may stand in during a drag, but never one of other inputs.
            self._subject, self.trials.latest = subject, None
        self.trial = self.trials.get((recipe, seed), lambda job: try_model(recipe, seed, job))

    def set(self, step: str, vector: Vector) -> bool:
        return self.workspace.edit(step, vectors.replacing(vector))

    def work_out(
        self,
        step: str,
        label: str,
        work: Callable[[Recipe, Job], Vector],
        then: Callable[[Vector], None] = lambda _: None,
    ) -> None:
        """An edit that takes a job to compute."""
        recipe, place = self.recipe, self.workspace.place

        def done(vector: Vector) -> None:
            self.workspace.edit(step, vectors.replacing(vector), place)
            then(vector)

        def basis(project: Project) -> object:
            vector = project.find_vector(recipe.vector.id)
            return vector, [
                item.distribution for item in project.inputs if vector and item.id in vector.members
            ]

        self.workspace.run(
            f"vector {recipe.vector.id}", label, lambda job: work(recipe, job), done, basis
        )
