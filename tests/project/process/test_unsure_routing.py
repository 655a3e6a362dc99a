import numpy as np
import pytest
from processes import JACKSON, JACKSON_CURVES, project_of
from scipy import stats

from ogive.core.posterior.belief import Belief
from ogive.core.uncertainty.records import Design
from ogive.project.edits import change_input
from ogive.project.posterior.basis import Basis, posterior_of
from ogive.project.simulation.binding import Machine
from ogive.project.uncertainty import studies


def test_percentages_with_a_worth_keep_their_places_and_can_be_run():
    project = project_of(JACKSON, JACKSON_CURVES, {"cases": 100})
    belief = Belief("nonparametric", None, 50)
    project = change_input(project, project.input("after A").id, belief=belief)
    study = studies.run_study(project, Design(runs=40), None, Machine())
    assert not study.runs.failures and list(study.findings[0].shares) == ["after A"]
    chances = posterior_of(Basis.of(project)).marginals["after A"].parameters["B"]
    expected = stats.beta(30, 20).ppf([0.1, 0.5, 0.9])
    assert np.quantile(chances, [0.1, 0.5, 0.9]) == pytest.approx(expected, abs=0.015)
