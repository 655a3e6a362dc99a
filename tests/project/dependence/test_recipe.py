import numpy as np
import pytest

from ogive import OgiveError, distribution
from ogive.core.data.nature import Nature
from ogive.formats.tables.table import Column, Table
from ogive.project import edits
from ogive.project.data.edits import add_dataset
from ogive.project.dependence.recipe import Recipe
from ogive.project.state import DataLink, Group, Project


def test_a_truncated_column_gives_no_correlation():
    values = np.random.default_rng(1).exponential(size=(2, 50)) + 2
    columns = (Column("a", "number", values[0]), Column("b", "number", values[1]))
    project = add_dataset(Project(), "log", Table(columns, np.arange(50)))
    for name, window in (("a", (None, None)), ("b", (2, None))):
        link = DataLink(project.datasets[0].id, name, nature=Nature(window=window))
        curve = distribution("exponential", mean=1)
        project = edits.add_input(project, name, data=link, distribution=curve)
    group = Group("g", tuple(item.id for item in project.inputs), ((1, 0), (0, 1)))
    with pytest.raises(OgiveError, match="recorded only within a range"):
        Recipe.of(project, group).complete_rows  # noqa: B018
