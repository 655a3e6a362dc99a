"""Which inputs of categories can be correlated."""

import pytest

from ogive import distribution
from ogive.core.errors import OgiveError
from ogive.project import edits
from ogive.project.dependence.edits import free_inputs, set_autocorrelations, set_members
from ogive.project.state import Project


def test_unordered_categories_are_not_offered_and_are_refused_by_name():
    project = Project()
    for name, labels in (("rush", "ny"), ("kind", "abcd")):
        chances = [1 / len(labels)] * len(labels)
        curve = distribution("categories", labels=list(labels), probabilities=chances)
        project = edits.add_input(project, name, distribution=curve)
    rush, kind = project.inputs
    assert free_inputs(project) == [rush]
    with pytest.raises(OgiveError, match="“kind” has more than two categories"):
        set_members(project, edits.next_id(project), [rush.id, kind.id])
    with pytest.raises(OgiveError, match="no order"):
        set_autocorrelations(project, kind.id, [0.3])
