"""The group on screen, shared by the Correlation page's tabs."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from ogive.core.errors import OgiveError
from ogive.gui.background.derived import Derived
from ogive.gui.background.jobs import Job
from ogive.gui.workspace import Workspace
from ogive.project.dependence.edits import replacing
from ogive.project.dependence.recipe import Recipe
from ogive.project.dependence.trials import Trial, try_model
from ogive.project.state import Group, Project


class ShownGroup(QObject):
    picked = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.workspace = workspace
        self.trials = Derived[Trial](workspace, "Matching correlations")
        self.trial: Trial | None = None
        """Of the committed recipe, once it is ready."""
        self._pair = 0, 1
        self._subject: object = None

    def group_in(self, project: Project) -> Group | None:
        return project.find_group(self.workspace.place.part) or next(iter(project.vectors), None)

    @property
    def recipe(self) -> Recipe:
        return self.recipe_in(self.workspace.project)

    def recipe_in(self, project: Project) -> Recipe:
        if (group := self.group_in(project)) is None:
            raise OgiveError("No inputs are correlated yet.")
        return Recipe.of(project, group)

    @property
    def pair(self) -> tuple[int, int]:
        """The selected one, the earlier input first."""
        group = self.group_in(self.workspace.project)
        return self._pair if group and self._pair[1] < len(group.members) else (0, 1)

    def pick(self, first: int, second: int) -> None:
        if first != second and (pair := (min(first, second), max(first, second))) != self._pair:
            self._pair = pair
            self.picked.emit()

    def update_trial(self, recipe: Recipe) -> None:
        seed = self.workspace.project.seed
        if (subject := (recipe.group.members, recipe.marginals)) != self._subject:
            # An earlier trial may stand in during a drag, but never one of other inputs.
            self._subject, self.trials.latest = subject, None
        self.trial = self.trials.get((recipe, seed), lambda job: try_model(recipe, seed, job))

    def set(self, step: str, group: Group) -> bool:
        return self.workspace.edit(step, replacing(group))

    def work_out(
        self,
        step: str,
        label: str,
        work: Callable[[Recipe, Job], Group],
        then: Callable[[Group], None] = lambda _: None,
    ) -> None:
        """An edit that takes a job to compute."""
        recipe, place = self.recipe, self.workspace.place

        def done(group: Group) -> None:
            self.workspace.edit(step, replacing(group), place)
            then(group)

        def basis(project: Project) -> object:
            group = project.find_group(recipe.group.id)
            return group, [
                item.distribution for item in project.inputs if group and item.id in group.members
            ]

        self.workspace.run(
            f"group {recipe.group.id}", label, lambda job: work(recipe, job), done, basis
        )
